#include "book/changes.h"

#include <set>

#include "base/json.h"
#include "book/numbering.h"
#include "calendar/booking.h"

namespace ratebook {

namespace {

using Changes = TableChanges<Cells>;

// Clears the way first: a cancelled or moved reservation may have made room for another in the same set.
Status releaseReservations(Contents& book, Changes& changes) {
  const Table& reservations = book.calendar().reservations();
  const std::set<std::string> moved(changes.moved.begin(), changes.moved.end());
  for (const Cells& cells : changes.upserted) {
    const Value& id = cells[reservation::kId];
    if (!moved.contains(id.text)) continue;
    const Row row = reservations.find(id);
    if (row == kNoRow) {
      Json details;
      details.beginObject().key("id").string(id.text).endObject();
      return fail(
          ErrorCode::Conflict,
          {"Reservation ", shown(id.text), " was moved, but this book no longer has it. Reserve it again."},
          std::string(details.view()));
    }
    if (!sameCells(reservations, row, cells)) changes.removed.push_back(id.text);
  }
  book.remove(kReservations, changes.removed);
  return {};
}

Status place(Contents& book, const Cells& cells) {
  RB_LET(existing, decideNew(book.calendar(), book.resources(), cells));
  if (existing == kNoRow) book.calendar().put(book.resources(), cells);
  // Each placement visits the untidied reservations of its resource.
  book.calendar().tidy();
  return {};
}

// A change set does not say whether a reservation was made before its resource changed or after, so either
// will do. One that the new rules accept beside all the others can come last, and must: placed early, it
// could take the seat of one that only the old rules allow. This marks those, so the order in the set does
// not matter.
std::vector<bool> canComeLast(Contents trial, const std::vector<Cells>& resources,
                              const std::vector<Cells>& reservations) {
  std::vector<bool> last(reservations.size(), true);
  if (resources.empty() || reservations.empty()) return last;
  for (const Cells& cells : resources) trial.resources().put(cells);
  Calendar& calendar = trial.calendar();
  if (!calendar.reservations().admits(reservations).ok()) return last;
  for (const Cells& cells : reservations) {
    calendar.put(trial.resources(), cells);
    calendar.tidy();
  }
  for (size_t at = 0; at < last.size(); ++at) {
    const Row row = calendar.reservations().find(reservations[at][reservation::kId]);
    last[at] = decide(calendar, trial.resources(), reservations[at], row).ok();
  }
  return last;
}

Status replayCalendar(Contents& book, const Changes& resources, Changes& reservations) {
  RB_TRY(book.resources().admits(resources.upserted));
  std::vector<const Cells*> waiting;
  if (book.hasCalendar()) {
    for (const Cells& cells : resources.upserted)
      RB_TRY(book.calendar().schema().rules.check(book.resources(), cells));
    RB_TRY(releaseReservations(book, reservations));
    const std::vector<Cells>& rows = reservations.upserted;
    const std::vector<bool> last = canComeLast(book, resources.upserted, rows);
    for (size_t at = 0; at < last.size(); ++at) {
      if (last[at] || !place(book, rows[at]).ok()) waiting.push_back(&rows[at]);
    }
  }
  // Not Contents::upsert: the set itself holds the block of a new resource, unless that was cancelled.
  for (const Cells& cells : resources.upserted) book.resources().put(cells);
  for (const Cells* cells : waiting) RB_TRY(place(book, *cells));
  book.remove(kResources, resources.removed);
  return {};
}

Status replay(Contents& book, ChangeSet& set) {
  for (const Changes& changes : set) {
    if (!changes.origin.empty()) RB_TRY(matchOrigin(*book.find(numberedBy(changes.table)), changes.origin));
  }
  Changes resources;
  Changes reservations;
  for (Changes& changes : set) {
    if (changes.table == kResources) {
      resources = std::move(changes);
    } else if (changes.table == kReservations) {
      reservations = std::move(changes);
    } else {
      book.remove(changes.table, changes.removed);
      RB_TRY(book.upsert(changes.table, std::move(changes.upserted)));
    }
  }
  return book.find(kResources) == nullptr ? Status() : replayCalendar(book, resources, reservations);
}

// Whether a row was written as it was before. 10 and 10% differ only in a hidden cell, and a band is the same
// whichever ends it yields.
bool isUnchanged(const Table& before, Row earlier, const Table& now, Row row) {
  for (FieldIndex index = 0; index < now.fieldCount(); ++index) {
    const Field& field = now.field(index);
    const auto written = [&](const Table& table, Row at) {
      Value cell = table.column(index).value(at);
      return field.holdsRules() && !cell.isNull() ? encodeRule(asWritten(*decodeRule(cell.text, field.type)))
                                                  : cell;
    };
    if (!field.hidden && (compareValues(written(before, earlier), written(now, row)) != 0 ||
                          before.isPercentage(index, earlier) != now.isPercentage(index, row)))
      return false;
  }
  return true;
}

}  // namespace

TableDifference differenceOf(const NamedTable& table) {
  const Table& now = table.table();
  const Table before = table.original();
  // Until the table compacts itself, only appended and dead rows can differ.
  const bool sameBase = &now.base() == &before.base();
  const FieldIndex sourceOrder = table.prices() != nullptr ? table.prices()->schema().sourceOrder : kNoField;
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
    if (addedLater || earlier == kNoRow || !isUnchanged(before, earlier, now, row))
      difference.upserted.push_back(row);
  }
  for (Row row = 0; row < before.rowEnd(); ++row) {
    if (!(sameBase && now.isLive(row)) && now.find(before.ids().value(row)) == kNoRow) removed.push_back(row);
  }
  if (sourceOrder == kNoField) sortByColumn(now.ids(), difference.upserted);
  sortByColumn(before.ids(), removed);
  for (const Row row : removed) difference.removed.push_back(before.ids().value(row).text);
  return difference;
}

Status applyChanges(Contents& book, ChangeSet changes) {
  Contents changed = book;
  RB_TRY(replay(changed, changes));
  book = std::move(changed);
  return {};
}

}  // namespace ratebook
