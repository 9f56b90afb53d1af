#pragma once

#include <vector>

#include "price/cell_tests.h"
#include "price/choices.h"
#include "price/lookup.h"
#include "price/nights.h"
#include "price/witness.h"

namespace ratebook {

// Whether a row wins some purchase that has the known facts and a given choice of one condition.
class Chances {
 public:
  // Borrows `lookup`, which holds the known facts with `condition` unknown, until it is destroyed.
  Chances(Lookup& lookup, ConditionIndex condition, const ChoiceCells& cells, const Nights& nights);
  Chances(const Chances&) = delete;
  ~Chances();

  // The row is one that fits the known facts. Ask about one row's choices together.
  Found canWin(Row row, uint32_t choice);

 private:
  void trySample();
  Found search(const FactTest* chosen, uint32_t choice);
  std::vector<Row> rivals();

  Lookup& lookup_;
  const PriceTable& prices_;
  ConditionIndex condition_;
  const ChoiceCells& cells_;
  const Nights& nights_;
  ConditionMask unknown_;  // Without `condition_`.
  WitnessSearch witnesses_;

  Row row_ = kNoRow;
  bool possible_ = false;  // Whether any purchase fits the row.
  bool searchedAll_ = false;
  CodeSet contested_;  // The choices with which it loses its sample purchase, or that is no night.
  CodeSet lost_;       // Those with which one rival takes all its purchases.
  Span lostInSearch_;  // Those that all the rivals of the last failed search admit.
};

}  // namespace ratebook
