#pragma once

#include <vector>

#include "price/choices.h"
#include "price/ranking.h"

namespace ratebook {

// Rows in one currency, with their amounts. Base rows come first.
struct PricedRows {
  CurrencyCode currency;
  std::vector<Row> rows;
  std::vector<int64_t> amounts;

  Offer offer(size_t at) const { return {amounts[at], rows[at]}; }
};

// For each choice of a condition, the rows that admit it and that no leader of that choice outranks.
// `leaders` are the rows that surely apply once a choice that they admit is made.
std::vector<ChoiceTotal> tally(const PriceTable& prices, const Ranking& ranking, ConditionIndex condition,
                               const std::vector<PricedRows>& groups, std::vector<Row> leaders);

}  // namespace ratebook
