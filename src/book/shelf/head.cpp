#include "book/shelf/head.h"

#include <algorithm>

#include "base/checksum.h"
#include "base/json.h"

namespace ratebook {

namespace {

// Every currency; and of a condition's column, what decides how facts are read: that it has a value at all,
// that a text has a digit, and each decimal that is as long as float noise.
std::vector<ShelfHead::Sample> samplesOf(const PriceTable& prices) {
  const Table& table = prices.table();
  const std::vector<FieldIndex>& ofConditions = table.base().sortFields;
  std::vector<ShelfHead::Sample> samples;
  for (FieldIndex field = 0; field < table.fieldCount(); ++field) {
    const bool isCurrency = field == prices.schema().currency.field;
    if (!isCurrency && std::find(ofConditions.begin(), ofConditions.end(), field) == ofConditions.end())
      continue;
    const std::vector<uint32_t> counts = table.liveCounts(field);
    bool sawDigit = false;
    for (Code code = 1; code < counts.size(); ++code) {
      const Value value = table.column(field).dictionary().value(code);
      const bool firstDigit = hasDigit(value.text) && !std::exchange(sawDigit, true);
      const bool isLong = table.decimals(field) > kMoneyDecimals && isAsLongAsNoise(value.number);
      // The others stand for all values like them, so no book is taken to hold all of their rows.
      if (isCurrency || code == 1 || firstDigit || isLong)
        samples.push_back({{field, value}, isCurrency ? counts[code] : UINT32_MAX});
    }
  }
  return samples;
}

bool canHold(const Table& table, const FieldValue& cell) {
  if (cell.field >= table.fieldCount()) return false;
  const Field& field = table.field(cell.field);
  if (field.holdsRules()) return decodeRule(cell.value.text, field.type).has_value();
  if (field.storesText()) return !cell.value.text.empty();
  const Number unit = unitOf(table.decimals(cell.field));
  return cell.value.kind == Value::Kind::Numeric && cell.value.number % unit == 0 &&
         fitsInt64(cell.value.number / unit) && field.holds(static_cast<int64_t>(cell.value.number / unit));
}

}  // namespace

ShelfHead ShelfHead::of(const Contents& book, const Split& split) {
  ShelfHead head{split, book.calendarId, std::vector<Whole>(book.tables.size())};
  for (size_t at = 0; at < head.tables.size(); ++at) {
    const NamedTable& table = book.tables[at];
    Whole& whole = head.tables[at];
    whole.rows = table.table().size();
    whole.origin = table.origin;
    if (!placementOf(table, split).isSplit()) continue;
    // Its rows are numbered in another way than the snapshot's, or those of a shelf with another split.
    const uint64_t seed = checksum(book.at(split.table).table().field(split.field).name);
    if (!whole.origin.empty())
      whole.origin = digitsOf(static_cast<int64_t>(checksum(whole.origin, seed) >> 1));
    if (table.prices() != nullptr) whole.samples = samplesOf(*table.prices());
  }
  return head;
}

ShelfHead ShelfHead::read(Reader& in, const Contents& common) {
  ShelfHead head{{std::string(in.text()), in.u32()},
                 static_cast<uint64_t>(in.i64()),
                 std::vector<Whole>(common.tables.size())};
  const NamedTable* split = common.find(head.split.table);
  in.expect(split != nullptr && (split->name == kPrices || split->name == kResources) &&
            head.split.field < split->table().fieldCount());
  for (size_t at = 0; at < head.tables.size(); ++at) {
    Whole& whole = head.tables[at];
    whole.rows = in.u32();
    whole.origin = in.text();
    whole.samples = std::vector<Sample>(in.count());
    for (Sample& sample : whole.samples) {
      sample = {{in.u32(), loadValue(in)}, in.u32()};
      in.expect(common.tables[at].prices() != nullptr && canHold(common.tables[at].table(), sample.cell));
    }
  }
  return head;
}

void ShelfHead::write(Buffer& out) const {
  out.text(split.table);
  out.u32(split.field);
  out.i64(static_cast<int64_t>(calendarId));
  for (const Whole& whole : tables) {
    out.u32(whole.rows);
    out.text(whole.origin);
    out.u32(static_cast<uint32_t>(whole.samples.size()));
    for (const auto& [cell, rows] : whole.samples) {
      out.u32(cell.field);
      storeValue(out, cell.value);
      out.u32(rows);
    }
  }
}

}  // namespace ratebook
