#include "table/table.h"

#include <algorithm>

#include "base/shortcuts.h"

namespace ratebook {

namespace {

// Filtering a set of this many rows by a few bitmaps costs about as much as visiting one run.
constexpr float kRowsPerRunVisit = 512;
constexpr float kFewRuns = 64;
constexpr Code kMostCountedCodes = 1 << 17;

}  // namespace

Table::Table(std::shared_ptr<const BaseTable> base)
    : overlay_(std::make_shared<Overlay>(std::move(base))), rowEnd_(overlay_->rows()) {
  for (const Column& column : overlay_->columns()) decimals_.push_back(column.base().decimals);
}

Table::Table(const Table& other) = default;
Table& Table::operator=(const Table& other) = default;
Table::~Table() = default;

FieldIndex Table::fieldNamed(std::string_view name) const {
  for (FieldIndex index = 0; index < fieldCount(); ++index) {
    if (field(index).name == name && !field(index).hidden) return index;
  }
  return kNoField;
}

RowSet Table::liveRows() const {
  RowSet rows(rowEnd_, true);
  dead_.removeFrom(rows);
  return rows;
}

std::vector<uint32_t> Table::liveCounts(FieldIndex field) const {
  const Code codes = column(field).dictionary().size();
  if (codes > kMostCountedCodes) return countCodes(column(field), liveRows());
  if (!counts_) counts_ = std::make_shared<std::vector<std::vector<uint32_t>>>(fieldCount());
  std::vector<uint32_t>& counts = (*counts_)[field];
  if (counts.empty()) counts = countCodes(column(field), liveRows());
  counts.resize(codes);
  return counts;
}

std::vector<uint32_t> Table::liveUses(FieldIndex field) const {
  if (!takeShortcut(true) || rowEnd_ != base().rows || deadBase_ > 0) return liveCounts(field);
  const BaseColumn& stored = column(field).base();
  std::vector<uint32_t> uses(stored.values.size(), 1);
  uses[kNullCode] = stored.hasNull ? 1 : 0;
  uses.resize(column(field).dictionary().size());
  return uses;
}

Row Table::find(const Value& id) const {
  const Code code = ids().dictionary().find(id);
  if (code == kNoCode || code == kNullCode) return kNoRow;
  for (Row row = overlay_->latestWithId(code); row != kNoRow; row = overlay_->earlierWithId(row)) {
    if (row < rowEnd_ && isLive(row)) return row;
  }
  if (!ids().dictionary().inBase(code)) return kNoRow;
  const Row row = ids().base().sortedRows()[code - 1];
  return isLive(row) ? row : kNoRow;
}

Cells Table::cells(Row row) const {
  Cells values;
  values.reserve(fieldCount());
  for (const Column& column : overlay_->columns()) values.push_back(column.value(row));
  return values;
}

void Table::match(SortPredicates predicates, std::vector<Row>& rows) const {
  rows.clear();
  const RunIndex& runs = base().runs;
  const auto narrowsToOne = [](const Predicate* predicate) {
    return predicate != nullptr && predicate->baseCodes <= 1;
  };
  if (takeShortcut(std::all_of(predicates.begin(), predicates.begin() + static_cast<ptrdiff_t>(runs.depth()),
                               narrowsToOne) ||
                   runs.cost(predicates) <= kFewRuns + static_cast<float>(rowEnd_) / kRowsPerRunVisit)) {
    runs.match(predicates, rows);
    overlay_->match(predicates, rowEnd_, rows);
    if (size() < rowEnd_) std::erase_if(rows, [&](Row row) { return dead_.has(row); });
    return;
  }
  RowSet passing = liveRows();
  filterByAll({predicates.begin(), predicates.end()}, passing);
  passing.appendTo(rows);
}

}  // namespace ratebook
