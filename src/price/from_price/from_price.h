#pragma once

#include <vector>

#include "price/counting/candidate_counts.h"
#include "price/from_price/night_search.h"
#include "price/lookup.h"

// The "from" price of a choice is the lowest amount that some purchase with that choice can have. That need
// not be its cheapest candidate, which may lose however the unknown facts turn out:
//
//     room     nights   amount   priority
//     double   1–7       80.00
//     double   1–2      110.00   1
//     double   3–7       95.00   1
//
// While the nights are unknown, all three rows are candidates for a double room. But no stay costs 80.00, so
// the room is "from 95.00".
//
// The method is generate and test, cheapest first. Ask of each choice's cheapest candidate whether it wins
// some purchase (win_search.h). It usually does. For the choices that are left, go through their rows in
// order of amount, and stop at the first that wins.
namespace ratebook {

// Replaces the cheapest candidate in each of `totals` by the cheapest that wins some purchase, or by none.
// Where the search gives up on a row, that row is taken, and the total is marked as a lower bound.
// `lookup` holds the known facts, with `condition` unknown, and is left so.
void settleFromPrices(Lookup& lookup, ConditionIndex condition, const std::vector<PricedRows>& groups,
                      DayOf dayOf, std::vector<ChoiceTotal>& totals);

}  // namespace ratebook
