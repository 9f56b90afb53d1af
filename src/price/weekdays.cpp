#include "price/weekdays.h"

#include <algorithm>
#include <cassert>

namespace ratebook {

namespace {

FieldType typeOfDate(const PriceTable& prices) {
  assert(prices.schema().stays);
  return prices.table().field(prices.conditions()[prices.schema().stays->date].typedField()).type;
}

// The day of a value of the stay's date, or of the value `step` days or milliseconds from it.
Day dayAt(const PriceTable& prices, const Value& value, int step, DayOf dayOf) {
  // A fact may be any number, and a time within a day is a date with a fraction.
  const Number number = std::clamp<Number>(value.number, -kFarthestInstant * kOne, kFarthestInstant * kOne);
  const int64_t whole = static_cast<int64_t>(floorTo(number, kOne) / kOne) + step;
  return typeOfDate(prices) == FieldType::Datetime ? dayOf(whole) : whole;
}

}  // namespace

bool hasWeekday(const Value& date, FieldType type) {
  const bool hasNoYear = type == FieldType::MonthDay && Field{{}, type}.holds(date.whole());
  return !date.isSample && !hasNoYear;
}

bool leavesOutWeekday(const PriceTable& prices, const Facts& facts) {
  const auto& stays = prices.schema().stays;
  return stays && stays->weekday != kNoCondition && !facts[stays->weekday];
}

void fillWeekday(const PriceTable& prices, Facts& facts, DayOf dayOf) {
  if (!leavesOutWeekday(prices, facts)) return;
  const StayConditions& stays = *prices.schema().stays;
  if (facts[stays.date]) facts[stays.weekday] = weekdaysOf(prices, *facts[stays.date], dayOf);
}

std::optional<Fact> weekdaysOf(const PriceTable& prices, const Fact& dates, DayOf dayOf) {
  Weekdays seen;
  Fact names;
  for (const Value& date : dates) {
    if (date.isNull()) continue;
    if (!hasWeekday(date, typeOfDate(prices))) return std::nullopt;
    const size_t weekday = weekdayOf(dayAt(prices, date, 0, dayOf));
    if (!seen[weekday]) names.push_back(Value::ofText(kWeekdays[weekday]));
    seen[weekday] = true;
  }
  if (names.empty()) return std::nullopt;
  return names;
}

Weekdays weekdaysIn(const PriceTable& prices, const Interval& dates, DayOf dayOf) {
  Weekdays weekdays;
  if (dates.low.isOpen() || dates.high.isOpen() || typeOfDate(prices) == FieldType::MonthDay)
    return weekdays.set();
  const Day first = dayAt(prices, dates.low.value, dates.low.side == Cut::Side::Above ? 1 : 0, dayOf);
  const Day last = dayAt(prices, dates.high.value, dates.high.side == Cut::Side::Below ? -1 : 0, dayOf);
  for (Day day = first; day <= last && !weekdays.all(); ++day) weekdays[weekdayOf(day)] = true;
  return weekdays;
}

}  // namespace ratebook
