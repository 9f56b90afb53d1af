#pragma once

#include <optional>
#include <vector>

#include "price/lookup.h"
#include "price/tally.h"
#include "price/weekdays.h"

namespace ratebook {

// For a configurator: the candidates that each choice of a condition would leave, given the other facts.
class Options {
 public:
  // Takes the facts as they were stated, and fills in the weekday itself. `prices`, and what `dayOf` calls,
  // must outlive it.
  Options(const PriceTable& prices, Facts facts, DayOf dayOf);

  // One total for each of the condition's ChoiceList::choices.
  std::vector<ChoiceTotal> totals(ConditionIndex condition);

 private:
  // Rows that say any on every unknown condition but one, and so surely apply once that one is chosen.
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
  Contenders survey();
  std::vector<ChoiceTotal> totalsOf(const Contenders& contenders, ConditionIndex condition);

  const PriceTable& prices_;
  DayOf dayOf_;
  Facts facts_;
  bool weekdayFollowsDate_;
  Lookup lookup_;
  ConditionMask given_ = 0;
  std::optional<Contenders> withAllFacts_;
};

}  // namespace ratebook
