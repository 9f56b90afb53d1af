#include "calendar/rule_kinds.h"

#include <algorithm>

#include "base/decimal.h"
#include "base/limits.h"
#include "calendar/schedule.h"

namespace ratebook {

namespace {

struct Meaning {
  RuleKind rule;
  Binds binds;
  // Is given a value that is not null.
  bool (*allows)(const Value& value, const Ask& ask, const LocalTime& time);
  // For a rule that is written as text. The others are whole numbers of 0 or more.
  Result<std::string> (*normalText)(std::string_view text) = nullptr;
  bool (*parses)(std::string_view stored) = nullptr;
};

constexpr auto kMeanings = std::to_array<Meaning>({
    {RuleKind::Capacity, Binds::Occupancy,
     [](const Value& seats, const Ask& ask, const LocalTime&) {
       return ask.seats <= std::min(seats.whole(), limits::kSeats);
     }},
    {RuleKind::BufferMinutes, Binds::Occupancy,
     [](const Value&, const Ask&, const LocalTime&) { return true; }},
    {RuleKind::MinNights, Binds::Shortest,
     [](const Value& least, const Ask& ask, const LocalTime& time) {
       return time.nights(ask.period) >= least.whole();
     }},
    {RuleKind::MaxNights, Binds::Longest,
     [](const Value& most, const Ask& ask, const LocalTime& time) {
       return time.nights(ask.period) <= most.whole();
     }},
    {RuleKind::CheckInDays, Binds::Start,
     [](const Value& days, const Ask& ask, const LocalTime& time) {
       return ((parseWeekdays(days.text).value_or(0) >> weekdayOf(time.dayOf(ask.period.from))) & 1) != 0;
     },
     normalWeekdays, [](std::string_view days) { return parseWeekdays(days).has_value(); }},
    {RuleKind::Hours, Binds::OpenTimes,
     [](const Value& text, const Ask& ask, const LocalTime& time) {
       const auto hours = WeeklyHours::parse(text.text);
       return hours && hours->isOpenThroughout(ask.period, time);
     },
     normalHours, [](std::string_view hours) { return WeeklyHours::parse(hours).has_value(); }},
});

static_assert(std::equal(kMeanings.begin(), kMeanings.end(), kEvery<RuleKind>.begin(), kEvery<RuleKind>.end(),
                         [](const Meaning& meaning, RuleKind rule) { return meaning.rule == rule; }),
              "Each rule needs a row, in the order of RuleKind");

const Meaning& meaningOf(RuleKind rule) { return kMeanings[static_cast<size_t>(rule)]; }

}  // namespace

Binds bindingOf(RuleKind rule) { return meaningOf(rule).binds; }

FieldType typeOf(RuleKind rule) {
  return meaningOf(rule).normalText == nullptr ? FieldType::Integer : FieldType::String;
}

std::string_view reasonOf(std::optional<RuleKind> rule) {
  if (!rule) return "booked";
  return rule == RuleKind::BufferMinutes ? "buffer" : nameOf(*rule);
}

bool ruleAllows(RuleKind rule, const Value& value, const Ask& ask, const LocalTime& time) {
  if (ask.whole) return true;
  if (value.isNull()) return rule != RuleKind::Capacity || ask.seats <= 1;
  return meaningOf(rule).allows(value, ask, time);
}

bool isStoredRule(RuleKind rule, const Value& value) {
  if (value.isNull() || !value.suits(typeOf(rule))) return value.isNull();
  if (typeOf(rule) == FieldType::String) return meaningOf(rule).parses(value.text);
  return value.number >= 0 && value.number % kOne == 0 && fitsInt64(value.number / kOne);
}

Result<Value> normalRule(RuleKind rule, const Value& value) {
  if (typeOf(rule) == FieldType::String && !value.isNull()) {
    RB_LET(text, meaningOf(rule).normalText(value.text));
    return Value::ofText(text);
  }
  if (isStoredRule(rule, value)) return value;
  return fail(ErrorCode::InvalidInput, {nameOf(rule), " must be a whole number of 0 or more"});
}

}  // namespace ratebook
