#include "calendar/booking.h"

#include <algorithm>

#include "base/json.h"

namespace ratebook {

namespace {

using namespace reservation;

constexpr size_t kNamedConflicts = 3;

std::string causeOf(const Refusal& refusal, const Calendar& calendar, const Table& resources, Row resource) {
  std::string inTheWay;
  for (size_t at = 0; at < std::min(refusal.conflicts.size(), kNamedConflicts); ++at) {
    inTheWay +=
        joined({at > 0 ? ", " : "", shown(calendar.reservations().ids().value(refusal.conflicts[at]).text)});
  }
  if (refusal.conflicts.size() > kNamedConflicts) inTheWay += " and more";
  if (!refusal.rule) return joined({"it is booked by ", inTheWay});
  const Value value = calendar.schema().rules.value(*refusal.rule, resources, resource);
  const std::string setting =
      value.kind == Value::Kind::Text ? shown(value.text) : digitsOf(value.isNull() ? 1 : value.whole());
  if (refusal.rule == RuleKind::BufferMinutes)
    return joined({"it needs ", setting, " minutes between reservations, and is booked by ", inTheWay});
  return joined({"its rule ", nameOf(*refusal.rule), " is ", setting});
}

Status unavailable(const Refusal& refusal, const Calendar& calendar, const Table& resources, Row resource,
                   const Cells& cells) {
  Json details;
  details.beginObject().key("id").string(cells[kId].text);
  details.key("reason").string(reasonOf(refusal.rule));
  details.key("conflicts").beginArray();
  for (const Row row : refusal.conflicts) details.string(calendar.reservations().ids().value(row).text);
  details.endArray().endObject();
  return fail(ErrorCode::Unavailable,
              {"Reservation ", shown(cells[kId].text), " cannot have ", shown(cells[kResource].text),
               " from ", instantText(cells[kFrom].whole()), " to ", instantText(cells[kTo].whole()), ": ",
               causeOf(refusal, calendar, resources, resource), ". Choose another time or resource."},
              std::string(details.view()));
}

}  // namespace

Result<Row> resourceRow(const Table& resources, const Value& id) {
  const Row row = resources.find(id);
  if (row == kNoRow)
    return fail(ErrorCode::UnknownResource,
                {"There is no resource ", shown(id.text), ". Use an id from the resources table."});
  return row;
}

bool sameCells(const Table& table, Row row, const Cells& cells) {
  for (FieldIndex field = 0; field < table.fieldCount(); ++field) {
    if (!table.field(field).hidden && compareValues(table.column(field).value(row), cells[field]) != 0)
      return false;
  }
  return true;
}

Status decide(const Calendar& calendar, const Table& resources, const Cells& cells, Row replaced) {
  const Ask ask = askOf(cells);
  RB_LET(resource, resourceRow(resources, cells[kResource]));
  RB_TRY(calendar.validate(ask));
  RB_TRY(calendar.reservations().admits({cells}));
  const auto refusal = calendar.refusal(resources, resource, ask, replaced);
  return refusal ? unavailable(*refusal, calendar, resources, resource, cells) : Status();
}

Result<Row> decideNew(const Calendar& calendar, const Table& resources, const Cells& cells) {
  const Row existing = calendar.reservations().find(cells[kId]);
  if (existing == kNoRow) {
    RB_TRY(decide(calendar, resources, cells));
  } else if (!sameCells(calendar.reservations(), existing, cells)) {
    Json details;
    details.beginObject().key("id").string(cells[kId].text).endObject();
    return fail(ErrorCode::Conflict,
                {"The id ", shown(cells[kId].text),
                 " belongs to another reservation. Use a new id, or move that one."},
                std::string(details.view()));
  }
  return existing;
}

Result<Cells> decideMove(const Calendar& calendar, const Table& resources, const Cells& changes) {
  const Row row = calendar.reservations().find(changes[kId]);
  if (row == kNoRow)
    return fail(ErrorCode::InvalidQuery,
                {"There is no reservation ", shown(changes[kId].text), " to move. Reserve it first."});
  const Cells before = calendar.reservations().cells(row);
  Cells cells = before;
  for (const FieldIndex field : {kResource, kFrom, kTo, kSeats}) {
    if (!changes[field].isNull()) cells[field] = changes[field];
  }
  // Staying put is always allowed, even for an imported reservation that the rules would refuse.
  if (sameCells(calendar.reservations(), row, cells)) return before;
  if (!changes[kSeats].isNull()) markBlock(cells, false);
  if (isBlock(cells)) {
    RB_LET(resource, resourceRow(resources, cells[kResource]));
    cells[kSeats] = Value::ofWhole(calendar.schema().rules.capacity(resources, resource));
  }
  RB_TRY(decide(calendar, resources, cells, row));
  return cells;
}

Cells blockOf(const Calendar& calendar, const Table& resources, Row resource) {
  const Period bounds = calendar.schema().bounds;
  Cells cells(calendar.reservations().fieldCount());
  cells[kResource] = resources.ids().value(resource);
  Buffer id;
  id.append(joined({"days:", cells[kResource].text, ":"}));
  writeDate(id, calendar.time().dayOf(bounds.from));
  id.append('/');
  writeDate(id, calendar.time().dayOf(bounds.to - 1) + 1);
  cells[kId] = Value::ofText(id.view());
  cells[kFrom] = Value::ofWhole(bounds.from);
  cells[kTo] = Value::ofWhole(bounds.to);
  cells[kSeats] = Value::ofWhole(calendar.schema().rules.capacity(resources, resource));
  markBlock(cells, true);
  return cells;
}

}  // namespace ratebook
