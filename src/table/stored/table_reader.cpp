#include "table/stored/table_reader.h"

#include "base/limits.h"
#include "table/stored/numbers.h"
#include "table/stored/texts.h"

namespace ratebook {

namespace {

constexpr uint32_t kHiddenFields = 2;

bool holdsIds(const BaseColumn& column) {
  const Field& field = column.field;
  return field.type == FieldType::String && !field.holdsRules() && field.collation == Collation::Ids &&
         !column.hasNull && column.values.size() == column.rows + 1;
}

// Format 1 stores its indexes. Making them again takes less code than checking them.
void skipBitmaps(Reader& in, Code codeCount) {
  for (Code left = in.flag() ? codeCount : 0; left > 0 && in.ok(); --left) in.text();
}

void skipRunIndex(Reader& in) {
  for (uint32_t left = in.count(); left > 0 && in.ok(); --left) in.bytes((uint64_t{in.u32()} + 1) * 8);
}

}  // namespace

Packed TableReader::readCodes(Reader& in, const BaseTable& table) {
  const FieldIndex keyField = format_ < kCodedFormat ? kNoField : in.u32();
  if (keyField == kNoField) return StoredNumbers::read(in, table.rows, room_);
  in.expect(keyField < table.columns.size() && table.columns[keyField].codes.data() != nullptr);
  if (!in.ok()) return {};
  const BaseColumn& key = table.columns[keyField];
  const Packed byKey = StoredNumbers::read(in, key.values.size(), room_);
  return room_.pack(in, table.rows, byKey.width(),
                    [&](Row row) { return byKey[static_cast<Code>(key.codes[row])]; });
}

BaseColumn TableReader::readColumn(Reader& in, const BaseTable& table) {
  BaseColumn column;
  column.rows = table.rows;
  column.field = loadField(in);
  column.decimals = in.choice(uint8_t{kMaxDecimals});
  in.expect(column.decimals == 0 || column.field.type == FieldType::Decimal);
  column.values = SortedValues::read(in, column.field, column.decimals, {earlier_, table}, room_);
  column.codes = readCodes(in, table);
  if (format_ < kCodedFormat) skipBitmaps(in, column.values.size());
  in.expect(in.ok() && column.prepare());
  if (column.field.storesText()) earlier_.push_back(column.values);
  return column;
}

Result<std::shared_ptr<const BaseTable>> TableReader::read(std::string_view section) {
  auto table = std::make_shared<BaseTable>();
  table->owner = owner_;
  table->serial = nextSerial();

  Reader in(section);
  // Every row has an id of its own, so the bytes bound the rows, and with them the work here.
  table->rows = in.index(limits::kRows + 1);
  in.expect(table->rows / 2 <= uint64_t{section.size()} + room_.left());
  const uint32_t fields = in.count(limits::kFields + kHiddenFields);
  table->idField = in.index(fields);
  table->sortFields.resize(in.count(limits::kConditions * 2));
  for (FieldIndex& field : table->sortFields) field = in.index(fields);
  table->columns.resize(fields);
  for (uint32_t at = 0; at < fields && in.ok(); ++at) {
    BaseColumn& column = table->columns[format_ < kCodedFormat ? at : in.index(fields)];
    in.expect(column.codes.data() == nullptr);
    column = readColumn(in, *table);
  }
  if (format_ < kCodedFormat) skipRunIndex(in);
  if (!in.finished()) return corrupt("a column cannot be read");
  if (!holdsIds(table->columns[table->idField])) return corrupt("a table has no valid ids");
  table->runs = RunIndex(table->columns, table->sortFields);
  return std::shared_ptr<const BaseTable>(table);
}

}  // namespace ratebook
