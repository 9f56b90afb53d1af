#pragma once

#include <optional>
#include <vector>

#include "price/counting/candidate_counts.h"
#include "price/lookup.h"
#include "price/weekdays.h"

// For a configurator: how many candidates each choice of a condition would leave, given the other facts, and
// the lowest price that it can lead to.
//
//     plan    country   amount
//     dsl     DE        29.90
//     fibre   any       49.90
//     fibre   AT        44.90
//
// With the country AT, dsl leaves no candidate, and fibre one at 44.90. The country's own choices ignore that
// fact, so that the user can change it: AT leaves two candidates from 44.90, and DE two from 29.90.
//
// A look-up for each choice would be too slow, so this works as faceted search does. It matches the other
// facts once, and drops the rows that a row which surely applies outranks. One pass over the rest counts all
// the choices (counting/candidate_counts.h). Then it proves that each choice's cheapest row can win
// (from_price/from_price.h).
namespace ratebook {

class Options {
 public:
  // Takes the facts as they were stated, and fills in the weekday itself. `prices`, and what `dayOf` calls,
  // must outlive it.
  Options(const PriceTable& prices, Facts facts, DayOf dayOf);

  // One total for each of the condition's ChoiceList::choices.
  std::vector<ChoiceTotal> totals(ConditionIndex condition);
  // Replaces the counts of totals that came from a copy with even prefixes.
  void recount(ConditionIndex condition, std::vector<ChoiceTotal>& others);

 private:
  // Rows that say any on every unknown condition but one, and so surely apply once that one is chosen. Each
  // comes with that condition, or with kNoCondition if it surely applies already.
  using NearlySure = std::vector<std::pair<ConditionIndex, Row>>;
  // The rows that fit the known facts and can still win.
  struct Contenders {
    std::vector<PricedRows> groups;
    NearlySure nearlySure;
  };

  std::vector<ChoiceTotal> dateTotals() const;
  std::vector<ChoiceTotal> dateTotalsOn(std::optional<Fact> weekday) const;
  std::vector<ChoiceTotal> totalsGivenOtherFacts(ConditionIndex condition);
  NearlySure findNearlySure(const std::vector<Row>& rows) const;
  Contenders findContenders();
  std::vector<ChoiceTotal> totalsOf(const Contenders& contenders, ConditionIndex condition);

  const PriceTable& prices_;
  DayOf dayOf_;
  Facts facts_;
  bool weekdayFollowsDate_;
  Lookup lookup_;
  ConditionMask given_ = 0;
  std::optional<Contenders> withAllFacts_;  // Shared by the conditions that have no fact to ignore.
};

}  // namespace ratebook
