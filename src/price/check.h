#pragma once

#include <vector>

#include "price/price_table.h"

// Finds the faults of a price list before a customer does: purchases for which two rows tie, purchases
// between two bands for which there is no price, and rows of an older list that still beat a newer one.
//
//     id      quantity   amount
//     small   1–100      0.100
//     promo   50–80      0.090
//     large   101–500    0.085
//     bulk    601–       0.050
//
// Here `small` and `promo` tie at 50, and there is a gap at 501. No integer lies between 100 and 101.
//
// Ties come from a self-join on the index: each row looks up the rows that overlap it, and keeps those that
// rank level with it. Gaps come from an interval sweep: rows that agree on all other conditions are taken in
// order of their lower ends, and one that starts beyond the farthest end so far leaves a gap.
//
// A row is outlived where the list of 2026 has a band from 50 and that of 2027 only one from 10: if the
// quantity ranks before the date, 50 still gets the old price. Those come from the self-join too.
//
// All are only suspects, since a better row may hide the tie, or a fallback fill the gap. So PurchaseSearch
// looks for a purchase that no such row matches, and an ordinary look-up confirms the fault before it is
// reported.
namespace ratebook {

struct CheckReport {
  struct Finding {
    std::vector<Row> rows;
    std::vector<Value> facts;  // One for each condition. A look-up with them was run, and shows the fault.
    ConditionIndex condition = kNoCondition;  // The range that has the gap, or the dates.
    Interval gap;
  };

  std::vector<Finding> ties;
  std::vector<Finding> gaps;
  std::vector<Finding> outlived;
  bool truncated = false;
};

// Lists up to `limit` findings of each kind.
CheckReport check(const PriceTable& prices, size_t limit);

}  // namespace ratebook
