#pragma once

#include <vector>

#include "price/overlap/purchase_search.h"
#include "price/weekdays.h"

// Looks for a night that a row wins, in a table whose weekday follows from the date.
//
// PurchaseSearch takes every condition to vary freely, but a date has only one weekday. A price of 30.00 for
// Saturdays from Monday the 6th to Wednesday the 8th is the price of no night, and must not become a "from"
// price. The method is a case split: one search for each weekday that the row admits, over only those
// stretches of dates that hold such a day.
namespace ratebook {

class NightSearch {
 public:
  NightSearch(const PriceTable& prices, ConditionMask unknown, DayOf dayOf);

  // Whether the date and the weekday are both unknown, so that the one follows from the other.
  bool weekdayFollowsDate() const { return weekdayFollowsDate_; }
  // Whether a row's purchases are all nights. One that says any date also matches purchases with no date,
  // whose weekday is free.
  bool appliesTo(Row row) const;
  // Looks for a night of such a row that none of `avoided` match.
  SearchOutcome find(PurchaseSearch& purchaseSearch, Row row, const std::vector<Row>& avoided) const;

 private:
  const PriceTable& prices_;
  DayOf dayOf_;
  bool weekdayFollowsDate_ = false;
};

}  // namespace ratebook
