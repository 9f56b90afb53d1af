#include "price/from_price/night_search.h"

#include <cassert>

namespace ratebook {

NightSearch::NightSearch(const PriceTable& prices, ConditionMask unknown, DayOf dayOf)
    : prices_(prices), dayOf_(dayOf) {
  const auto& stays = prices.schema().stays;
  weekdayFollowsDate_ = stays && stays->weekday != kNoCondition && (unknown & bitOf(stays->date)) != 0 &&
                        (unknown & bitOf(stays->weekday)) != 0;
}

bool NightSearch::appliesTo(Row row) const {
  return weekdayFollowsDate_ &&
         !prices_.conditions()[prices_.schema().stays->date].isAny(prices_.table(), row);
}

SearchOutcome NightSearch::find(PurchaseSearch& purchaseSearch, Row row,
                                const std::vector<Row>& avoided) const {
  assert(appliesTo(row));
  const StayConditions& stays = *prices_.schema().stays;
  PurchaseSet purchases = purchasesOf(prices_, row);
  const ValueSet admitted = purchases[stays.weekday];
  const Collation collation =
      prices_.table().field(prices_.conditions()[stays.weekday].typedField()).collation;
  SearchOutcome result = SearchOutcome::None;
  for (size_t weekday = 0; weekday < kWeekdays.size() && result != SearchOutcome::Found; ++weekday) {
    const Value name = Value::ofText(kWeekdays[weekday]);
    if (!admitted.has(name)) continue;
    purchases[stays.weekday] = ValueSet::of({name}, collation);
    const auto holds = [&](const Interval& dates) {
      return weekdaysIn(prices_, dates, dayOf_).test(weekday);
    };
    const FactFilter filter{stays.date, holds};
    if (const SearchOutcome outcome = purchaseSearch.find(purchases, avoided, &filter).outcome;
        outcome != SearchOutcome::None)
      result = outcome;
  }
  return result;
}

}  // namespace ratebook
