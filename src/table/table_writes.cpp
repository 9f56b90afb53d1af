#include <algorithm>
#include <cassert>

#include "base/json.h"
#include "base/limits.h"
#include "table/table.h"

namespace ratebook {

namespace {

// Rebuilding costs time in proportion to the rows kept, so it waits for a fixed share of them to change.
constexpr uint32_t kLeastChangesToTidy = 512;
constexpr uint32_t kBaseRowsPerChange = 8;

bool holdsDecimals(const Field& field) { return field.type == FieldType::Decimal && !field.holdsRules(); }
bool fits(Number largest, int decimals) { return fitsInt64(largest / unitOf(decimals)); }

Number largestKnown(const Column& column) {
  const auto [low, high] = column.dictionary().extent();
  return std::max(-low, high);
}

// The largest value in the rows that a write leaves as they are.
Number largestKept(const Table& table, FieldIndex field, const std::vector<Cells>& written) {
  RowSet kept = table.liveRows();
  for (const Cells& cells : written) {
    if (const Row row = table.find(cells[table.idField()]); row != kNoRow) kept.remove(row);
  }
  const std::vector<uint32_t> counts = countCodes(table.column(field), kept);
  Number largest = 0;
  for (Code code = 1; code < counts.size(); ++code) {
    if (counts[code] > 0)
      largest = std::max(largest, magnitude(table.column(field).dictionary().number(code)));
  }
  return largest;
}

// Whether a value that no row has any more is too large for its column's decimals. Readers count on all of a
// dictionary fitting.
bool hasOutgrownValue(const Table& table) {
  for (FieldIndex field = 0; field < table.fieldCount(); ++field) {
    if (holdsDecimals(table.field(field)) && !fits(largestKnown(table.column(field)), table.decimals(field)))
      return true;
  }
  return false;
}

}  // namespace

Status Table::admits(const std::vector<Cells>& rows) const {
  if (size() + rows.size() > limits::kRows) {
    return fail(ErrorCode::LimitExceeded, {"A table holds ", digitsOf(limits::kRows), " rows at most."});
  }
  for (FieldIndex index = 0; index < fieldCount(); ++index) {
    if (!holdsDecimals(field(index))) continue;
    Number largest = 0;
    int widest = decimals(index);
    for (const Cells& cells : rows) {
      largest = std::max(largest, magnitude(cells[index].number));
      widest = std::max<int>(widest, cells[index].decimals);
    }
    // A dictionary keeps the values of dead and abandoned rows, so it can only say yes.
    if (fits(largest, widest) &&
        (fits(largestKnown(column(index)), widest) || fits(largestKept(*this, index, rows), widest)))
      continue;
    return fail(ErrorCode::InvalidInput,
                {"The largest value of ", shown(field(index).name), " does not fit 64 bits with ",
                 digitsOf(widest), " decimals. Use fewer decimals."});
  }
  return {};
}

void Table::countUse(Row row, int change) {
  if (!counts_) return;
  auto& counted = unshared(counts_);
  for (FieldIndex field = 0; field < fieldCount(); ++field) {
    if (counted[field].empty()) continue;
    counted[field].resize(column(field).dictionary().size());
    counted[field][column(field).code(row)] += static_cast<uint32_t>(change);
  }
}

Row Table::put(const Cells& cells) {
  if (const Row replaced = find(cells[idField()]); replaced != kNoRow) erase(replaced);
  // Rows past this version's end were appended by a write that was then abandoned.
  for (; rowEnd_ < overlay_->rows(); ++deadAppended_) dead_.add(rowEnd_++);
  const Row row = overlay_->append(cells);
  rowEnd_ = row + 1;
  countUse(row, 1);
  for (FieldIndex index = 0; index < fieldCount(); ++index) {
    if (field(index).type == FieldType::Decimal)
      decimals_[index] = std::max(decimals_[index], cells[index].decimals);
  }
  return row;
}

void Table::erase(Row row) {
  assert(row < rowEnd_ && isLive(row));
  dead_.add(row);
  ++(row < base().rows ? deadBase_ : deadAppended_);
  countUse(row, -1);
}

void Table::tidy() {
  const uint32_t liveAppended = rowEnd_ - base().rows - deadAppended_;
  const uint32_t wasted = overlay_->rows() - base().rows - liveAppended;
  if (std::max(liveAppended, deadBase_) > kLeastChangesToTidy + base().rows / kBaseRowsPerChange ||
      hasOutgrownValue(*this)) {
    if (auto fresh = compacted(); fresh.ok()) *this = Table(*fresh);
  } else if (wasted > kLeastChangesToTidy + liveAppended) {
    rebuildOverlay();
  }
}

void Table::rebuildOverlay() {
  Table fresh(overlay_->sharedBase());
  fresh.decimals_ = decimals_;
  RowSet dead(rowEnd_, true);
  const RowSet live = liveRows();
  dead.subtract(live);
  dead.forEach(0, base().rows, [&](Row row) { fresh.erase(row); });
  live.forEach(base().rows, rowEnd_,
               [&](Row row) { fresh.rowEnd_ = fresh.overlay_->append(cells(row)) + 1; });
  *this = fresh;
}

Result<std::shared_ptr<const BaseTable>> Table::compacted() const {
  bool unchanged = rowEnd_ == base().rows && deadBase_ == 0;
  for (FieldIndex index = 0; index < fieldCount(); ++index)
    unchanged = unchanged && decimals_[index] == column(index).base().decimals;
  if (unchanged) return overlay_->sharedBase();
  TableDraft draft = emptyDraft();
  addTo(draft, liveRows());
  return buildTable(std::move(draft));
}

TableDraft Table::emptyDraft() const {
  TableDraft draft{0, {}, idField(), base().sortFields};
  for (FieldIndex index = 0; index < fieldCount(); ++index)
    draft.columns.emplace_back(field(index), decimals_[index]);
  return draft;
}

void Table::addTo(TableDraft& draft, const RowSet& rows) const {
  std::vector<Row> listed;
  rows.appendTo(listed);
  addTo(draft, listed);
}

void Table::addTo(TableDraft& draft, const std::vector<Row>& rows) const {
  for (FieldIndex index = 0; index < fieldCount(); ++index) {
    const Column& source = column(index);
    ColumnDraft& target = draft.columns[index];
    const auto add = [&](Code code) {
      TextScratch scratch;
      if (code == kNullCode || !source.field().storesText())
        return target.add(source.dictionary().value(code));
      return target.addText(source.dictionary().text(code, scratch));
    };
    // Few rows bring their own values. Otherwise it is quicker to take the whole dictionary, in its order.
    std::vector<uint32_t> indexOf(source.dictionary().size() / 2 <= rows.size() ? source.dictionary().size()
                                                                                : 0);
    for (Code code = 1; code < indexOf.size(); ++code) indexOf[code] = add(code);
    target.cells.resize(draft.rows + rows.size());
    uint32_t* cell = target.cells.data() + draft.rows;
    for (const Row row : rows) *cell++ = indexOf.empty() ? add(source.code(row)) : indexOf[source.code(row)];
  }
  draft.rows += static_cast<Row>(rows.size());
}

}  // namespace ratebook
