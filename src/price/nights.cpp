#include "price/nights.h"

#include <cassert>

namespace ratebook {

Nights::Nights(const PriceTable& prices, ConditionMask unknown, DayOf dayOf)
    : prices_(prices), dayOf_(dayOf) {
  const auto& stays = prices.schema().stays;
  tied_ = stays && stays->weekday != kNoCondition && (unknown & bitOf(stays->date)) != 0 &&
          (unknown & bitOf(stays->weekday)) != 0;
}

bool Nights::bind(Row row) const {
  return tied_ && !prices_.conditions()[prices_.schema().stays->date].isAny(prices_.table(), row);
}

Found Nights::search(WitnessSearch& witnesses, Row row, const std::vector<Row>& avoided) const {
  assert(bind(row));
  const StayConditions& stays = *prices_.schema().stays;
  Region region = regionOf(prices_, row);
  const ValueSet admitted = region[stays.weekday];
  const Collation collation =
      prices_.table().field(prices_.conditions()[stays.weekday].typedField()).collation;
  Found result = Found::No;
  for (size_t weekday = 0; weekday < kWeekdays.size() && result != Found::Yes; ++weekday) {
    const Value name = Value::ofText(kWeekdays[weekday]);
    if (!admitted.has(name)) continue;
    region[stays.weekday] = ValueSet::of({name}, collation);
    const auto holds = [&](const Interval& dates) {
      return weekdaysIn(prices_, dates, dayOf_).test(weekday);
    };
    const Sieve sieve{stays.date, holds};
    if (const Found found = witnesses.find(region, avoided, &sieve).found; found != Found::No) result = found;
  }
  return result;
}

}  // namespace ratebook
