#pragma once

#include <vector>

#include "price/choices.h"
#include "price/ranking.h"

// Counts, for every choice of a condition at once, the candidates that it would leave, and keeps the
// cheapest. It is a group-by in which a row may fall in many groups, since a band, a rule or any admits many
// choices.
//
// A row does not count for a choice if a leader outranks it: a row that surely applies once that choice is
// made. Take fibre at 49.90 for any country and at 44.90 for AT, with only the country unknown. Both rows
// admit AT. But the second leads there and is more specific, so AT has one candidate, at 44.90. DE has the
// one at 49.90.
namespace ratebook {

// Rows in one currency, with their amounts. Base rows come first.
struct PricedRows {
  CurrencyCode currency;
  std::vector<Row> rows;
  std::vector<int64_t> amounts;

  Offer offer(size_t at) const { return {amounts[at], rows[at]}; }
};

// One total for each choice. Each of `leaders` leads the choices that it admits.
std::vector<ChoiceTotal> countCandidates(const PriceTable& prices, const Ranking& ranking,
                                         ConditionIndex condition, const std::vector<PricedRows>& groups,
                                         std::vector<Row> leaders);

}  // namespace ratebook
