// Making, moving and reading single reservations of a Book.
#include "book/source_blocks.h"
#include "calendar/booking.h"
#include "library/arguments.h"
#include "library/inputs.h"
#include "library/results.h"

namespace ratebook {

namespace {

using namespace reservation;

Result<Cells> cellsOf(const Contents& book, const Reservation& given, std::string_view subject,
                      ErrorCode code) {
  if (!book.hasCalendar()) return lacks("calendar");
  const auto& [period, seats, whole] = given.ask;
  NewRow row{Value::ofText(given.id), Value::ofText(given.resource), Value::ofWhole(period.from),
             Value::ofWhole(period.to), Value::ofWhole(seats)};
  row.insert(row.end(), given.extras.begin(), given.extras.end());
  row.resize(std::max(row.size(), visibleFields(book.calendar().reservations()).size()));
  Result<Cells> cells = storedRow(book, book.at(kReservations), std::move(row));
  if (!cells.ok()) return about(subject, code, cells.error());
  markBlock(*cells, whole);
  return cells;
}

// The cells need not be stored in the table.
Reservation reservationOf(const Table& table, Cells cells) {
  Reservation made{std::move(cells[kId].text), std::move(cells[kResource].text), askOf(cells), {}};
  for (FieldIndex field = kSeats + 1; field < cells.size(); ++field) {
    if (table.field(field).hidden) continue;
    Value& extra = made.extras.emplace_back(std::move(cells[field]));
    extra.decimals = static_cast<uint8_t>(std::max<int>(extra.decimals, table.decimals(field)));
  }
  return made;
}

// A reservation that the rules accept.
struct Accepted {
  Cells cells;
  bool isStored;
};

Result<Accepted> accept(const Contents& book, const Reservation& given) {
  RB_LET(cells, cellsOf(book, given, "The reservation", ErrorCode::InvalidQuery));
  RB_TRY(holdsResource(book, given.resource));
  if (given.ask.whole) {
    // Two reservations with the same cells count as the same, so a block must not look like a smaller one.
    RB_LET(resource, resourceRow(book.resources(), cells[kResource]));
    cells[kSeats] = Value::ofWhole(book.calendar().schema().rules.capacity(book.resources(), resource));
  }
  RB_LET(existing, decideNew(book.calendar(), book.resources(), cells));
  if (existing == kNoRow) return Accepted{std::move(cells), false};
  return Accepted{book.calendar().reservations().cells(existing), true};
}

Result<Cells> acceptMove(const Contents& book, std::string_view id, const Move& to) {
  if (!book.hasCalendar()) return lacks("calendar");
  RB_TRY(Held(book, book.at(kReservations)).removal(Value::ofText(id)));
  if (to.resource) RB_TRY(holdsResource(book, *to.resource));
  Cells changes(kSeats + 1);
  changes[kId] = Value::ofText(id);
  if (to.resource) changes[kResource] = Value::ofText(*to.resource);
  for (const auto& [index, given] :
       {std::pair(kFrom, to.from), std::pair(kTo, to.to), std::pair(kSeats, to.seats)}) {
    if (!given) continue;
    changes[index] = Value::ofWhole(*given);
    const Field& field = book.calendar().reservations().field(index);
    if (!field.holds(*given))
      return fail(ErrorCode::InvalidQuery, {"The move: ", notOfType(changes[index], field.type), "."});
  }
  return decideMove(book.calendar(), book.resources(), changes);
}

Status put(Contents& book, const Cells& cells) {
  book.calendar().put(book.resources(), cells);
  return {};
}

}  // namespace

Result<Reservation> Book::tryReserve(const Reservation& reservation) const {
  RB_LET(accepted, accept(*contents_, reservation));
  return reservationOf(contents_->calendar().reservations(), std::move(accepted.cells));
}

Result<Reservation> Book::reserve(const Reservation& reservation) {
  RB_LET(accepted, accept(*contents_, reservation));
  if (!accepted.isStored) RB_TRY(write([&](Contents& book) { return put(book, accepted.cells); }));
  return reservationOf(contents_->calendar().reservations(), std::move(accepted.cells));
}

Result<Reservation> Book::tryMove(std::string_view id, const Move& to) const {
  RB_LET(cells, acceptMove(*contents_, id, to));
  return reservationOf(contents_->calendar().reservations(), std::move(cells));
}

Result<Reservation> Book::move(std::string_view id, const Move& to) {
  RB_LET(cells, acceptMove(*contents_, id, to));
  RB_TRY(write([&](Contents& book) { return put(book, cells); }));
  return reservationOf(contents_->calendar().reservations(), std::move(cells));
}

Result<std::optional<Reservation>> Book::reservation(std::string_view id, Whose whose) const {
  if (!contents_->hasCalendar()) return lacks("calendar");
  const NamedTable& named = contents_->at(kReservations);
  const Table table = whose == Whose::Book ? named.table() : named.original();
  std::optional<Cells> cells;
  if (whose == Whose::Source) {
    cells = sourceBlock(*contents_, Value::ofText(id));
  } else if (const Row row = table.find(Value::ofText(id)); row != kNoRow) {
    cells = table.cells(row);
  }
  return cells ? std::optional(reservationOf(table, std::move(*cells))) : std::nullopt;
}

Status Book::overwrite(const std::vector<std::string>& removed, const std::vector<Reservation>& stored) {
  if (!contents_->hasCalendar()) return lacks("calendar");
  std::vector<Cells> rows;
  for (const Reservation& each : stored) {
    RB_LET(cells, cellsOf(*contents_, each, "A stored reservation", ErrorCode::InvalidInput));
    rows.push_back(std::move(cells));
  }
  RB_TRY(contents_->calendar().reservations().admits(rows));
  return write([&](Contents& book) {
    book.remove(kReservations, removed);
    for (const Cells& cells : rows) RB_TRY(put(book, cells));
    return Status();
  });
}

}  // namespace ratebook
