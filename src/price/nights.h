#pragma once

#include <vector>

#include "price/weekdays.h"
#include "price/witness.h"

namespace ratebook {

// In a book whose `stays` has a weekday, a weekday that is left out follows from the date. So while both are
// unknown they do not vary freely: a Friday price for Monday to Wednesday is the price of no night.
class Nights {
 public:
  Nights(const PriceTable& prices, ConditionMask unknown, DayOf dayOf);

  // Whether the weekday follows from a date that is unknown.
  bool tied() const { return tied_; }
  // Whether that narrows a row's purchases. One that says any date also has those with no date.
  bool bind(Row row) const;
  // Whether some night of a bound row matches none of `avoided`.
  Found search(WitnessSearch& witnesses, Row row, const std::vector<Row>& avoided) const;

 private:
  const PriceTable& prices_;
  DayOf dayOf_;
  bool tied_ = false;
};

}  // namespace ratebook
