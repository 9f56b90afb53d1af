#include "table/base_table.h"

#include <atomic>

#include "base/limits.h"

namespace ratebook {

namespace {

constexpr uint32_t kHiddenFields = 1;

bool holdsIds(const BaseColumn& column) {
  const Field& field = column.field;
  return field.type == FieldType::String && !field.holdsRules() && field.collation == Collation::Ids &&
         !column.hasNull && column.values.size() == column.rows + 1;
}

}  // namespace

uint64_t nextSerial() {
  static std::atomic<uint64_t> last = 0;
  return ++last;
}

Result<std::shared_ptr<const BaseTable>> BaseTable::read(std::shared_ptr<const void> owner,
                                                         std::string_view section) {
  auto table = std::make_shared<BaseTable>();
  table->owner = std::move(owner);
  table->section = section;
  table->serial = nextSerial();

  Reader in(section);
  // Every row has an id of its own, so the section's size bounds the rows, and with them the work here.
  table->rows = in.index(limits::kRows + 1);
  in.expect(table->rows / 2 <= section.size());
  const uint32_t fields = in.count(limits::kFields + kHiddenFields);
  table->idField = in.index(fields);
  table->sortFields.resize(in.count(limits::kConditions * 2));
  for (FieldIndex& field : table->sortFields) field = in.index(fields);
  for (uint32_t i = 0; i < fields && in.ok(); ++i)
    table->columns.push_back(BaseColumn::read(in, table->rows));
  if (!in.ok()) return corrupt("a column cannot be read");
  if (!holdsIds(table->columns[table->idField])) return corrupt("a table has no valid ids");
  table->runs = RunIndex::read(in, table->rows, table->sortFields.size());
  if (!in.finished()) return corrupt("a table's index cannot be read");
  return std::shared_ptr<const BaseTable>(table);
}

}  // namespace ratebook
