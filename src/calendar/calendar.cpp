#include "calendar/calendar.h"

#include <algorithm>
#include <cassert>

#include "base/limits.h"

namespace ratebook {

bool holdsReservations(const BaseTable& table) {
  constexpr std::array kTypes = {FieldType::String, FieldType::String, FieldType::Datetime,
                                 FieldType::Datetime, FieldType::Integer};
  if (table.columns.size() <= kTypes.size() || table.idField != reservation::kId) return false;
  for (size_t field = 0; field < kTypes.size(); ++field) {
    const BaseColumn& column = table.columns[field];
    if (column.field.type != kTypes[field] || column.field.holdsRules() || column.field.hidden ||
        column.hasNull)
      return false;
  }
  const Field& whole = table.columns.back().field;
  return whole.hidden && whole.type == FieldType::Boolean && !whole.holdsRules() &&
         table.sortFields == std::vector{reservation::kResource, reservation::kFrom};
}

void CalendarSchema::write(Buffer& out) const {
  out.i64(bounds.from);
  out.i64(bounds.to);
  out.u8(listedDaysOnly ? 1 : 0);
  rules.writeSlots(out);
  time.write(out);
}

CalendarSchema CalendarSchema::read(Reader& in, const Table& resources) {
  CalendarSchema schema{
      {in.i64(), in.i64()}, in.flag(), CalendarRules::readSlots(in, resources), LocalTime::read(in)};
  const auto [from, to] = schema.bounds;
  in.expect(-kFarthestInstant < from && from < to && to < kFarthestInstant &&
            to - from <= (limits::kCalendarDays + 1) * kDayMs);
  return schema;
}

Result<Calendar> Calendar::open(const Table& resources, std::shared_ptr<const BaseTable> reservations,
                                std::string_view schemaBytes, const std::vector<Setting>& settings) {
  Reader in(schemaBytes);
  auto schema = std::make_shared<CalendarSchema>(CalendarSchema::read(in, resources));
  if (!in.finished() || !holdsReservations(*reservations)) return corrupt("the calendar cannot be read");
  for (const Setting& setting : settings) RB_TRY(schema->rules.set(setting, resources));
  return Calendar(Table(std::move(reservations)), std::move(schema));
}

Status Calendar::validate(const Ask& ask) const {
  const auto [from, to] = ask.period;
  if (std::min(from, to) < -kFarthestInstant || std::max(from, to) > kFarthestInstant)
    return fail(ErrorCode::OutOfBounds,
                {"The time is thousands of years away. Give milliseconds from 1970."});
  if (from >= to) {
    return fail(ErrorCode::InvalidQuery,
                {"\"to\" (", instantText(to), ") must come after \"from\" (", instantText(from), ")."});
  }
  if (ask.seats < 1 && !ask.whole) return fail(ErrorCode::InvalidQuery, {"\"seats\" must be 1 or more."});
  if (from < schema_->bounds.from || to > schema_->bounds.to) {
    return fail(ErrorCode::OutOfBounds,
                {instantText(from), " to ", instantText(to), " is not within the calendar, which runs from ",
                 instantText(schema_->bounds.from), " to ", instantText(schema_->bounds.to),
                 ". Ask within it, or build the snapshot with wider bounds."});
  }
  return {};
}

void Calendar::load(const Table& resources, Row resource, Period period, Occupancy& out) const {
  loader_.load(resources, resource, reservations_, schema_->rules, period, out);
}

std::optional<Refusal> Calendar::refusal(const Table& resources, Row resource, const Ask& ask,
                                         Row ignored) const {
  for (const RuleKind kind : kEvery<RuleKind>) {
    if (!ruleAllows(kind, schema_->rules.value(kind, resources, resource), ask, time()))
      return Refusal{kind, {}};
  }
  Occupancy occupancy;
  load(resources, resource, ask.period, occupancy);
  std::erase_if(occupancy.holds, [&](const Hold& hold) { return hold.row == ignored; });
  if (occupancy.fits(ask, occupancy.buffer)) return std::nullopt;
  Refusal refused{std::nullopt, occupancy.inTheWay(ask, occupancy.buffer)};
  if (occupancy.fits(ask, 0)) refused.rule = RuleKind::BufferMinutes;
  sortByColumn(reservations_.ids(), refused.conflicts);
  return refused;
}

void Calendar::filterFree(const Table& resources, const Ask& ask, RowSet& rows) const {
  schema_->rules.filter(resources, ask, time(), rows);
  const auto loadOne = [&](Row resource, Period period, Occupancy& out) {
    load(resources, resource, period, out);
  };
  if (!*index_ || !(*index_)->covers(resources)) {
    // Versions that share the index have the same reservations, but may rest on other resources.
    if (*index_) index_ = std::make_shared<std::optional<BusyIndex>>();
    index_->emplace(resources, schema_->bounds, time(), loadOne);
  }
  const BusyIndex& index = **index_;
  const RowSet doubtful =
      index.suits(ask.period, rows.count()) ? index.sift(ask.period, rows, loadOne) : rows;
  Occupancy occupancy;
  doubtful.forEach([&](Row resource) {
    load(resources, resource, ask.period, occupancy);
    if (!occupancy.fits(ask, occupancy.buffer)) rows.remove(resource);
  });
}

Row Calendar::put(const Table& resources, const Cells& cells) {
  assert(cells.size() == reservations_.fieldCount());
  if (const Row replaced = reservations_.find(cells[reservation::kId]); replaced != kNoRow)
    erase(resources, replaced);
  const Row row = reservations_.put(cells);
  refreshIndex(resources, row);
  return row;
}

void Calendar::erase(const Table& resources, Row row) {
  reservations_.erase(row);
  refreshIndex(resources, row);
}

void Calendar::refreshIndex(const Table& resources, Row changed) {
  std::optional<BusyIndex>& index = unshared(index_);
  if (index && !index->covers(resources)) index.reset();
  const Row resource =
      index ? resources.find(reservations_.column(reservation::kResource).value(changed)) : kNoRow;
  if (resource == kNoRow) return;
  const Period period{reservations_.column(reservation::kFrom).whole(changed),
                      reservations_.column(reservation::kTo).whole(changed)};
  index->refresh(resource, period.widened(schema_->rules.bufferMs(resources, resource)),
                 [&](Row row, Period near, Occupancy& out) { load(resources, row, near, out); });
}

}  // namespace ratebook
