#include "book/changes.h"

#include "base/json.h"
#include "base/sort.h"
#include "calendar/booking.h"

namespace ratebook {

namespace {

void sortByColumn(const Column& column, std::vector<Row>& rows) {
  sortBy(rows, [&](Row a, Row b) { return column.dictionary().compare(column.code(a), column.code(b)) < 0; });
}

// Clears the way first: a cancelled or moved reservation may have made room for another in the same set.
Status releaseReservations(Book& book, ChangeSet& changes) {
  auto& [upserted, removed] = changes[TableName::Reservations];
  const Table& reservations = book.calendar->reservations();
  const ValueSet moved = ValueSet::of(changes.moved, Collation::Ids);
  for (const Cells& cells : upserted) {
    const Value& id = cells[reservation::kId];
    if (!moved.has(id)) continue;
    const Row row = reservations.find(id);
    if (row == kNoRow) {
      Json details;
      details.beginObject().key("id").string(id.text).endObject();
      return fail(
          ErrorCode::Conflict,
          {"Reservation ", shown(id.text), " was moved, but this book no longer has it. Reserve it again."},
          std::string(details.view()));
    }
    if (!sameCells(reservations, row, cells)) removed.push_back(id);
  }
  book.remove(TableName::Reservations, removed);
  return {};
}

Status place(Book& book, const Cells& cells) {
  RB_LET(existing, decideNew(*book.calendar, *book.resources, cells));
  if (existing == kNoRow) book.calendar->put(*book.resources, cells);
  // Each placement visits the untidied reservations of its resource.
  book.calendar->tidy();
  return {};
}

Status replay(Book& book, ChangeSet& changes) {
  if (book.prices) {
    book.remove(TableName::Prices, changes[TableName::Prices].removed);
    RB_TRY(book.upsert(TableName::Prices, std::move(changes[TableName::Prices].upserted)));
  }
  if (!book.resources) return {};
  const auto& [resources, removedResources] = changes[TableName::Resources];
  std::vector<const Cells*> waiting;
  if (book.calendar) {
    RB_TRY(releaseReservations(book, changes));
    // A reservation may have been made before its resource's rules changed, or after; either will do.
    for (const Cells& cells : changes[TableName::Reservations].upserted) {
      if (!place(book, cells).ok()) waiting.push_back(&cells);
    }
    for (const Cells& cells : resources) RB_TRY(book.calendar->schema().rules.check(*book.resources, cells));
  }
  // Not Book::upsert: the set itself holds the block of a new resource, unless that was cancelled.
  RB_TRY(book.resources->admits(resources));
  for (const Cells& cells : resources) book.resources->put(cells);
  for (const Cells* cells : waiting) RB_TRY(place(book, *cells));
  book.remove(TableName::Resources, removedResources);
  return {};
}

}  // namespace

TableDifference differenceOf(const Book& book, TableName name) {
  const Table& now = *book.table(name);
  const Table before = book.original(name);
  // Until the table compacts itself, only appended and dead rows can differ.
  const bool sameBase = &now.base() == &before.base();
  const FieldIndex sourceOrder = name == TableName::Prices ? book.prices->schema().sourceOrder : kNoField;
  std::vector<Row> suspects;
  now.liveRows().forEach(sameBase ? now.base().rows : 0, now.rowEnd(),
                         [&](Row row) { suspects.push_back(row); });
  if (sourceOrder != kNoField) sortByColumn(now.column(sourceOrder), suspects);

  TableDifference difference;
  std::vector<Row> removed;
  // Where source order ranks prices, a row that was removed and added again has moved to the end. A replay
  // must remove it too, or it would keep its old place.
  bool addedLater = false;
  for (const Row row : suspects) {
    const Row earlier = before.find(now.ids().value(row));
    if (sourceOrder != kNoField && !addedLater) {
      addedLater = earlier == kNoRow || compareValues(now.column(sourceOrder).value(row),
                                                      before.column(sourceOrder).value(earlier)) != 0;
    }
    if (addedLater && earlier != kNoRow) removed.push_back(earlier);
    if (addedLater || earlier == kNoRow || !sameCells(before, earlier, now.cells(row)))
      difference.upserted.push_back(row);
  }
  for (Row row = 0; row < before.rowEnd(); ++row) {
    if (!(sameBase && now.isLive(row)) && now.find(before.ids().value(row)) == kNoRow) removed.push_back(row);
  }
  if (sourceOrder == kNoField) sortByColumn(now.ids(), difference.upserted);
  sortByColumn(before.ids(), removed);
  for (const Row row : removed) difference.removed.push_back(before.ids().value(row));
  return difference;
}

Status applyChanges(Book& book, ChangeSet changes) {
  Book changed = book;
  RB_TRY(replay(changed, changes));
  book = changed;
  return {};
}

}  // namespace ratebook
