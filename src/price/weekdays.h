#pragma once

#include <bitset>
#include <optional>

#include "base/civil.h"
#include "base/function_ref.h"
#include "price/price_table.h"

// A table whose `stays` names a weekday condition takes that fact from the date, unless it is stated.
namespace ratebook {

// The day on which an instant falls in the book's zone.
using DayOf = FunctionRef<Day(Instant)>;
// A bit for each of kWeekdays.
using Weekdays = std::bitset<kWeekdays.size()>;

// False for a fact that stands for a band of days, or for a day of the year with no year.
bool hasWeekday(const Value& date, FieldType type);
// Whether the table has a weekday condition, and these facts leave it out.
bool leavesOutWeekday(const PriceTable& prices, const Facts& facts);
// Gives a weekday that is left out the weekdays of the date. If there is no date, it stays left out.
void fillWeekday(const PriceTable& prices, Facts& facts, DayOf dayOf);

// The weekday fact that follows from a fact of the stay's date. Nothing if that holds no date, or one with no
// weekday.
std::optional<Fact> weekdaysOf(const PriceTable& prices, const Fact& dates, DayOf dayOf);
// The weekdays on which a stay's date can fall, if it lies in `dates`.
Weekdays weekdaysIn(const PriceTable& prices, const Interval& dates, DayOf dayOf);

}  // namespace ratebook
