#include "table/stored/table_writer.h"

#include <algorithm>

#include "table/stored/numbers.h"

namespace ratebook {

namespace {

// Below this cost, a column is not worth the search for a key.
constexpr uint64_t kLeastCostToKey = 64;

// A column's code for each code of `key`, or nothing if two rows with one key differ.
std::vector<Code> codesByKey(const BaseColumn& key, const BaseColumn& column) {
  std::vector<Code> codes(key.values.size(), kNoCode);
  for (Row row = 0; row < column.rows; ++row) {
    const auto code = static_cast<Code>(column.codes[row]);
    const Code before = std::exchange(codes[static_cast<Code>(key.codes[row])], code);
    if (before != kNoCode && before != code) return {};
  }
  for (Code& code : codes) code = code == kNoCode ? kNullCode : code;
  return codes;
}

// A key has at least as many values as the columns that follow from it, so those with the most come first.
std::vector<FieldIndex> keysFirst(const BaseTable& table) {
  std::vector<FieldIndex> order;
  for (FieldIndex field = 0; field < table.columns.size(); ++field) {
    const auto hasFewer = [&](FieldIndex other) {
      return table.columns[other].values.size() < table.columns[field].values.size();
    };
    order.insert(std::find_if(order.begin(), order.end(), hasFewer), field);
  }
  return order;
}

}  // namespace

void writeTableHead(Row rows, size_t fields, FieldIndex idField, const std::vector<FieldIndex>& sortFields,
                    Buffer& out) {
  out.u32(rows);
  out.u32(static_cast<uint32_t>(fields));
  out.u32(idField);
  out.u32(static_cast<uint32_t>(sortFields.size()));
  for (const FieldIndex field : sortFields) out.u32(field);
}

// A column that follows from another can be stored once for each value of that key. A station's name then
// costs one code a station, and not one a row. With the id as the key, the codes stand in the order of the
// source, where times often rise in small steps.
void TableWriter::writeCodes(const BaseTable& table, std::span<const FieldIndex> written,
                             const BaseColumn& column, Buffer& out) {
  const StoredNumbers byRow(table.rows, column.codes);
  std::vector<Code> codes;
  size_t key = written.size();
  while (codes.empty() && key > 0 && byRow.cost() >= kLeastCostToKey)
    codes = codesByKey(table.columns[written[--key]], column);
  const auto codeAt = [&](uint32_t at) { return codes[at]; };
  const StoredNumbers byKey(static_cast<uint32_t>(codes.size()), codeAt);
  // Reading by a key takes the memory twice, and jumps about in it.
  const bool keyed = !codes.empty() && byKey.cost() + table.rows / 32 < byRow.cost() / 8 * 7;
  out.u32(keyed ? written[key] : kNoField);
  room_ += keyed ? byKey.write(out) + Packed::bytesFor(table.rows, Packed::widthOf(table.rows, column.codes))
                 : byRow.write(out);
}

void TableWriter::write(const BaseTable& table, const TextPattern& ids, Buffer& out) {
  writeTableHead(table.rows, table.columns.size(), table.idField, table.sortFields, out);
  std::vector<FieldIndex> order = keysFirst(table);
  std::vector<uint32_t> made = idsMadeBy(ids, table);
  const FieldIndex madeField = made.empty() ? kNoField : table.idField;
  if (madeField != kNoField) {
    std::erase(order, madeField);
    order.push_back(madeField);
  }
  for (size_t at = 0; at < order.size(); ++at) {
    const BaseColumn& column = table.columns[order[at]];
    out.u32(order[at]);
    storeField(out, column.field);
    out.u8(column.decimals);
    std::optional<ShortTexts> texts;
    if (order[at] == madeField) {
      texts.emplace(column.values, ids, std::exchange(made, {}));
    } else if (!column.values.holdsNumbers()) {
      texts.emplace(column.values, earlier_);
    }
    room_ += column.values.write(texts && texts->isWorthIt() ? &*texts : nullptr, out);
    texts.reset();
    writeCodes(table, {order.data(), at}, column, out);
    if (column.field.storesText()) earlier_.push_back(column.values);
  }
}

void writeInFormatOne(const BaseTable& table, Buffer& out) {
  writeTableHead(table.rows, table.columns.size(), table.idField, table.sortFields, out);
  for (const BaseColumn& column : table.columns) {
    storeField(out, column.field);
    out.u8(column.decimals);
    column.values.writePlain(out);
    Packed::write(table.rows, column.codes, out);
    out.u8(column.isIndexable() ? 1 : 0);
    if (!column.isIndexable()) continue;
    for (const Bitmap& bitmap : column.makeBitmaps()) {
      Buffer bytes;
      bitmap.write(bytes);
      out.text(bytes.view());
    }
  }
  table.runs.write(out);
}

}  // namespace ratebook
