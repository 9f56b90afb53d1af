#include "book/changes.h"

#include "base/json.h"
#include "book/numbering.h"
#include "calendar/booking.h"

namespace ratebook {

namespace {

// Clears the way first: a cancelled or moved reservation may have made room for another in the same set.
Status releaseReservations(Book& book, ChangeSet& changes) {
  auto& [upserted, removed, origin] = changes[TableName::Reservations];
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

// A change set does not say whether a reservation was made before its resource changed or after, so either
// will do. One that the new rules accept beside all the others can come last, and must: placed early, it
// could take the seat of one that only the old rules allow. This marks those, so the order in the set does
// not matter.
std::vector<bool> canComeLast(Book trial, const std::vector<Cells>& resources,
                              const std::vector<Cells>& reservations) {
  std::vector<bool> last(reservations.size(), true);
  if (resources.empty() || reservations.empty()) return last;
  for (const Cells& cells : resources) trial.resources->put(cells);
  Calendar& calendar = *trial.calendar;
  if (!calendar.reservations().admits(reservations).ok()) return last;
  for (const Cells& cells : reservations) {
    calendar.put(*trial.resources, cells);
    calendar.tidy();
  }
  for (size_t at = 0; at < last.size(); ++at) {
    const Row row = calendar.reservations().find(reservations[at][reservation::kId]);
    last[at] = decide(calendar, *trial.resources, reservations[at], row).ok();
  }
  return last;
}

Status replay(Book& book, ChangeSet& changes) {
  for (const TableName name : kAllTables) {
    if (!changes[name].origin.empty()) RB_TRY(matchOrigin(book, numberedBy(name), changes[name].origin));
  }
  if (book.prices) {
    book.remove(TableName::Prices, changes[TableName::Prices].removed);
    RB_TRY(book.upsert(TableName::Prices, std::move(changes[TableName::Prices].upserted)));
  }
  if (!book.resources) return {};
  const std::vector<Cells>& resources = changes[TableName::Resources].upserted;
  const std::vector<Cells>& reservations = changes[TableName::Reservations].upserted;
  RB_TRY(book.resources->admits(resources));
  std::vector<const Cells*> waiting;
  if (book.calendar) {
    for (const Cells& cells : resources) RB_TRY(book.calendar->schema().rules.check(*book.resources, cells));
    RB_TRY(releaseReservations(book, changes));
    const std::vector<bool> last = canComeLast(book, resources, reservations);
    for (size_t at = 0; at < last.size(); ++at) {
      if (last[at] || !place(book, reservations[at]).ok()) waiting.push_back(&reservations[at]);
    }
  }
  // Not Book::upsert: the set itself holds the block of a new resource, unless that was cancelled.
  for (const Cells& cells : resources) book.resources->put(cells);
  for (const Cells* cells : waiting) RB_TRY(place(book, *cells));
  book.remove(TableName::Resources, changes[TableName::Resources].removed);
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
