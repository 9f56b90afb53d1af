#include "calendar/rules.h"

#include <algorithm>

#include "base/json.h"
#include "base/limits.h"
#include "calendar/schedule.h"

namespace ratebook {

namespace {

FieldType typeOf(RuleKind kind) {
  return kind >= RuleKind::CheckInDays ? FieldType::String : FieldType::Integer;
}

bool isValid(RuleKind kind, const Value& value) {
  if (value.isNull() || !value.suits(typeOf(kind))) return value.isNull();
  if (kind == RuleKind::CheckInDays) return parseWeekdays(value.text).has_value();
  if (kind == RuleKind::Hours) return WeeklyHours::parse(value.text).has_value();
  return value.number >= 0 && value.number % kOne == 0;
}

bool isOpenThroughout(const Value& hoursText, Period period, const LocalTime& time) {
  const auto hours = WeeklyHours::parse(hoursText.text);
  const std::vector<Period> open = hours ? hours->openAround(period, time) : std::vector<Period>();
  return std::any_of(open.begin(), open.end(),
                     [&](const Period& span) { return span.from <= period.from && period.to <= span.to; });
}

}  // namespace

std::string_view nameOf(RuleKind kind) {
  static constexpr std::array<std::string_view, kAllRules.size()> kNames = {
      "capacity", "bufferMinutes", "minNights", "maxNights", "checkInDays", "hours"};
  return kNames[static_cast<size_t>(kind)];
}

bool ruleAllows(RuleKind kind, const Value& value, const Ask& ask, const LocalTime& time) {
  if (ask.whole) return true;
  if (value.isNull()) return kind != RuleKind::Capacity || ask.seats <= 1;
  switch (kind) {
    case RuleKind::Capacity:
      return ask.seats <= std::min(value.whole(), kMostSeats);
    case RuleKind::MinNights:
      return time.nights(ask.period) >= value.whole();
    case RuleKind::MaxNights:
      return time.nights(ask.period) <= value.whole();
    case RuleKind::CheckInDays:
      return ((parseWeekdays(value.text).value_or(0) >> weekdayOf(time.dayOf(ask.period.from))) & 1) != 0;
    case RuleKind::Hours:
      return isOpenThroughout(value, ask.period, time);
    default:
      return true;
  }
}

void CalendarRules::write(Buffer& out) const {
  for (const Source& source : sources_) {
    out.u32(source.field);
    storeValue(out, source.constant);
  }
}

CalendarRules CalendarRules::read(Reader& in, const Table& resources) {
  CalendarRules rules;
  for (const RuleKind kind : kAllRules) {
    Source& source = rules.sources_[static_cast<size_t>(kind)];
    source = {in.u32(), loadValue(in)};
    in.expect(isValid(kind, source.constant));
    if (source.field == kNoField) continue;
    in.expect(source.field < resources.fieldCount() && resources.field(source.field).type == typeOf(kind) &&
              !resources.field(source.field).holdsRules());
  }
  return rules;
}

Value CalendarRules::value(RuleKind kind, const Table& resources, Row resource) const {
  return source(kind).field == kNoField ? source(kind).constant
                                        : resources.column(source(kind).field).value(resource);
}

int64_t CalendarRules::whole(RuleKind kind, const Table& resources, Row resource, int64_t unset,
                             int64_t most) const {
  const Source& from = source(kind);
  if (from.field == kNoField) return from.constant.isNull() ? unset : std::min(from.constant.whole(), most);
  const Column& column = resources.column(from.field);
  return column.code(resource) == kNullCode ? unset : std::clamp<int64_t>(column.whole(resource), 0, most);
}

int64_t CalendarRules::capacity(const Table& resources, Row resource) const {
  return whole(RuleKind::Capacity, resources, resource, 1, kMostSeats);
}

int64_t CalendarRules::bufferMs(const Table& resources, Row resource) const {
  return whole(RuleKind::Buffer, resources, resource, 0, limits::kCalendarDays * kDayMs / kMinuteMs) *
         kMinuteMs;
}

Status CalendarRules::check(const Table& resources, const Cells& resource) const {
  for (const RuleKind kind : kAllRules) {
    const FieldIndex field = source(kind).field;
    if (field == kNoField || isValid(kind, resource[field])) continue;
    return fail(
        ErrorCode::InvalidInput,
        {"Resource ", shown(resource[resources.idField()].text), ": ", shown(resources.field(field).name),
         " holds the rule ", nameOf(kind),
         typeOf(kind) == FieldType::Integer ? ", so it cannot be negative." : ", and its text is not one."});
  }
  return {};
}

void CalendarRules::filter(const Table& resources, const Ask& ask, const LocalTime& time,
                           RowSet& rows) const {
  for (const RuleKind kind : kAllRules) {
    const Source& from = source(kind);
    if (from.field == kNoField) {
      if (!ruleAllows(kind, from.constant, ask, time)) rows = RowSet(rows.size());
      continue;
    }
    const Column& column = resources.column(from.field);
    CodeSet allowing;
    for (Code code = 0; code < column.dictionary().size(); ++code) {
      if (ruleAllows(kind, column.dictionary().value(code), ask, time)) allowing.add(code);
    }
    allowing.seal();
    Predicate(column, std::move(allowing)).filter(rows);
  }
}

}  // namespace ratebook
