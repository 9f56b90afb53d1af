#pragma once

#include <cassert>
#include <vector>

#include "price/ranking.h"
#include "ratebook/prices.h"

namespace ratebook {

// Finds prices. Set the facts, then run it; it can be set and run again, and then allocates nothing.
class Lookup {
 public:
  // `prices` must outlive it, unchanged. With `complete`, a fact that is left out is null.
  Lookup(const PriceTable& prices, bool complete);
  Lookup(const Lookup&) = delete;

  const PriceTable& prices() const { return prices_; }
  const Ranking& ranking() const { return ranking_; }

  // `test` must outlive its use. Null makes the fact unknown.
  void set(ConditionIndex condition, const FactTest* test) {
    tests_[condition] = test;
    unknown_ = test == nullptr ? unknown_ | bitOf(condition) : unknown_ & ~bitOf(condition);
    confirmed_ = test != nullptr && test->needsConfirming() ? confirmed_ | bitOf(condition)
                                                            : confirmed_ & ~bitOf(condition);
    ranking_.currencyGroups().noteFact(condition, test);
    const Condition& described = prices_.conditions()[condition];
    const auto& levels = prices_.levelsOf(condition);
    if (described.first != kNoField)
      predicates_[levels[0]] = test == nullptr ? nullptr : &test->predicates.front();
    if (described.upper != kNoField)
      predicates_[levels[1]] = test == nullptr ? nullptr : &test->predicates.back();
  }
  void set(ConditionIndex condition, const Fact& fact);
  void set(const Facts& facts);
  // Unknown, or null if facts are complete; but the currency, if the table holds only one.
  void leaveOut(ConditionIndex condition);

  // See CurrencyGroups::assumeOne.
  void assumeOneCurrency(bool assumed) { ranking_.currencyGroups().assumeOne(assumed); }

  const FactTest* test(ConditionIndex condition) const { return tests_[condition]; }
  ConditionMask unknown() const { return unknown_; }

  // The live rows that no fact contradicts.
  const std::vector<Row>& match();
  // The same, as a filter on `rows`.
  void filter(RowSet& rows) const;
  // Matches, then drops the outranked rows. Fails if it would have to compare amounts in two currencies.
  Status run();

  // After run:
  Outcome outcome() const;
  const std::vector<Row>& candidates() const { return rows_; }
  // The unknown conditions on which a candidate does not say any.
  ConditionMask open() const { return open_; }
  const Leaders& leaders() const {
    assert(hasRun_);
    return leaders_;
  }

 private:
  void dropOutranked();
  Status checkCurrencies() const;

  const PriceTable& prices_;
  Ranking ranking_;
  bool complete_;
  bool hasRun_ = false;
  std::vector<const FactTest*> tests_;
  std::vector<FactTest> givenTests_;
  std::vector<std::optional<FactTest>> leftOutTests_;
  std::vector<const Predicate*> predicates_;
  ConditionMask unknown_ = 0;
  ConditionMask confirmed_ = 0;  // The conditions whose tests need confirming.
  ConditionMask open_ = 0;
  std::vector<Row> rows_;
  Leaders leaders_;
};

// Visits the conditions in a mask, in declared order.
template <typename Visit>
void forEachCondition(ConditionMask mask, const Visit& visit) {
  for (; mask != 0; mask &= mask - 1) visit(static_cast<ConditionIndex>(std::countr_zero(mask)));
}

}  // namespace ratebook
