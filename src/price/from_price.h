#pragma once

#include <vector>

#include "price/lookup.h"
#include "price/nights.h"
#include "price/tally.h"

namespace ratebook {

// The cheapest candidate of a choice may lose whatever the unknown facts turn out to be, as a base price does
// to its season's. This replaces each such row by the cheapest that wins some purchase, or by none.
// Where the search gives up on a row, that row stays, and its total is marked as a lower bound.
// `lookup` holds the known facts, with `condition` unknown, and is left so.
void settleFromPrices(Lookup& lookup, ConditionIndex condition, const std::vector<PricedRows>& groups,
                      DayOf dayOf, std::vector<ChoiceTotal>& totals);

}  // namespace ratebook
