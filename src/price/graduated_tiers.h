#pragma once

#include <set>
#include <vector>

#include "price/lookup.h"

// A graduated price charges each part of a quantity at the rate of its own tier. This works out where the
// tiers start, which is not always where their rows do, because people write the same tariff in two ways:
//
//     measured from zero       numbered by unit
//     0 to under 100   0.100   1 through 100     0.100
//     100 to under 500 0.085   101 through 500   0.085
//
// In both, the tiers start at 0 and 100, and 105 units cost 100 × 0.100 + 5 × 0.085 = 10.425.
//
// The method is a sweep over the breakpoints. Look up the winner at each end of each row's band and just
// above it, and join neighbours with the same winner into stretches. So only rows that win have a say. The
// list is numbered if it includes its upper ends or starts at 1. Then unit 101 is the quantity from 100 to
// 101, so its tier starts one unit before its row, and the hole between 100 and 101 is no gap.
namespace ratebook {

// It lasts until the next one starts.
struct GraduatedTier {
  Number start;   // How much of a quantity comes before it.
  Number sample;  // A quantity that finds its price, or shows that it has none.
};

// Where the rows that fit the other facts start and end.
struct BandEnds {
  std::set<Number> positive;
  bool includeUpper = false;  // Whether any row includes an upper end.
};

// It leaves the fact of `quantity` unknown.
BandEnds bandEndsOf(Lookup& lookup, ConditionIndex quantity);

// The tiers from zero up, for the facts that `lookup` holds. It changes the fact of `quantity`.
std::vector<GraduatedTier> graduatedTiers(Lookup& lookup, ConditionIndex quantity);

}  // namespace ratebook
