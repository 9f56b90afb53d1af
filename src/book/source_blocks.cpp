#include "book/source_blocks.h"

#include <algorithm>
#include <set>

#include "book/changes.h"
#include "table/table_draft.h"

namespace ratebook {

namespace {

using namespace reservation;

std::optional<Cells> blockIn(const Table& reservations, const Value& id) {
  const Row row = reservations.find(id);
  if (row == kNoRow || !isBlock(reservations, row)) return std::nullopt;
  return reservations.cells(row);
}

bool samePlace(const std::optional<Cells>& left, const std::optional<Cells>& right) {
  if (!left || !right) return !left && !right;
  return std::equal(left->begin(), left->begin() + kSeats, right->begin(),
                    [](const Value& a, const Value& b) { return compareValues(a, b) == 0; });
}

// The ids at which the book may differ from the source.
std::set<std::string> suspectIds(const Contents& book) {
  std::set<std::string> ids;
  const TableDifference difference = differenceOf(book.at(kReservations));
  for (const Row row : difference.upserted) ids.insert(book.calendar().reservations().ids().value(row).text);
  ids.insert(difference.removed.begin(), difference.removed.end());
  for (Row row = 0; book.displaced && row < book.displaced->rowEnd(); ++row)
    ids.insert(book.displaced->ids().value(row).text);
  return ids;
}

}  // namespace

std::optional<Cells> sourceBlock(const Contents& book, const Value& id) {
  if (book.displaced && book.displaced->find(id) != kNoRow) return blockIn(*book.displaced, id);
  return blockIn(book.at(kReservations).original(), id);
}

Result<std::shared_ptr<const BaseTable>> displacedBlocks(const Contents& book) {
  const Table& reservations = book.calendar().reservations();
  TableDraft draft{0, {}, kId, reservations.base().sortFields};
  for (FieldIndex field = 0; field < reservations.fieldCount(); ++field)
    draft.columns.emplace_back(reservations.field(field));
  for (const std::string& text : suspectIds(book)) {
    const Value id = Value::ofText(text);
    const std::optional<Cells> said = sourceBlock(book, id);
    std::optional<Cells> held = blockIn(reservations, id);
    if (samePlace(said, held)) continue;
    if (held) markBlock(*held, false);
    const Cells& cells = said ? *said : *held;
    for (size_t field = 0; field < cells.size(); ++field)
      draft.columns[field].cells.push_back(draft.columns[field].add(cells[field]));
    ++draft.rows;
  }
  if (draft.rows == 0) return std::shared_ptr<const BaseTable>();
  return buildTable(std::move(draft));
}

}  // namespace ratebook
