#include "price/lookup.h"

#include <algorithm>
#include <cassert>

namespace ratebook {

Lookup::Lookup(const PriceTable& prices, bool complete)
    : prices_(prices),
      ranking_(prices, tests_),
      complete_(complete),
      tests_(prices.conditions().size()),
      predicates_(prices.table().base().sortFields.size()) {
  for (ConditionIndex condition = 0; condition < tests_.size(); ++condition) unknown_ |= bitOf(condition);
}

void Lookup::set(ConditionIndex condition, const Fact& fact) {
  givenTests_.resize(tests_.size());
  givenTests_[condition] = FactTest::of(prices_.table(), prices_.conditions()[condition], fact);
  set(condition, &givenTests_[condition]);
}

void Lookup::set(const Facts& facts) {
  assert(facts.size() == tests_.size());
  for (ConditionIndex condition = 0; condition < tests_.size(); ++condition) {
    if (facts[condition]) {
      set(condition, *facts[condition]);
    } else {
      leaveOut(condition);
    }
  }
}

void Lookup::leaveOut(ConditionIndex condition) {
  const Currencies& currencies = ranking_.currencyGroups().currencies();
  const bool implied = currencies.isImplied(condition);
  if (!implied && !complete_) return set(condition, nullptr);
  if (leftOutTests_.empty()) leftOutTests_.resize(tests_.size());
  std::optional<FactTest>& test = leftOutTests_[condition];
  if (!test) {
    const Condition& described = prices_.conditions()[condition];
    test = implied ? FactTest(prices_.table(), described, currencies.impliedFact())
                   : FactTest::of(prices_.table(), described, {});
  }
  set(condition, &*test);
}

const std::vector<Row>& Lookup::match() {
  prices_.table().match(predicates_, rows_);
  forEachCondition(confirmed_, [&](ConditionIndex index) {
    std::erase_if(rows_, [&](Row row) {
      return !tests_[index]->confirm(prices_.table(), prices_.conditions()[index], row);
    });
  });
  return rows_;
}

void Lookup::filter(RowSet& rows) const {
  for (ConditionIndex index = 0; index < tests_.size(); ++index) {
    if (tests_[index] != nullptr) tests_[index]->filter(prices_.table(), prices_.conditions()[index], rows);
  }
}

Status Lookup::run() {
  hasRun_ = true;
  match();
  leaders_.clear();
  if (rows_.size() > 1) dropOutranked();
  open_ = 0;
  forEachCondition(unknown_, [&](ConditionIndex index) {
    const auto saysAny = [&](Row row) { return prices_.conditions()[index].isAny(prices_.table(), row); };
    if (!std::all_of(rows_.begin(), rows_.end(), saysAny)) open_ |= bitOf(index);
  });
  return rows_.size() > 1 && ranking_.comparesAmounts() ? checkCurrencies() : Status();
}

void Lookup::dropOutranked() {
  const Table& table = prices_.table();
  std::vector<const Condition*> unknown;
  forEachCondition(unknown_, [&](ConditionIndex index) { unknown.push_back(&prices_.conditions()[index]); });
  if (!std::all_of(unknown.begin(), unknown.end(),
                   [&](const Condition* condition) { return condition->mayBeAny(table); }))
    return;
  for (const Row row : rows_) {
    const auto saysAny = [&](const Condition* condition) { return condition->isAny(table, row); };
    if (std::all_of(unknown.begin(), unknown.end(), saysAny)) leaders_.add(ranking_, row);
  }
  if (!leaders_.empty())
    std::erase_if(rows_, [&](Row row) { return leaders_.outranking(ranking_, row) != kNoRow; });
}

// Fails if two candidates are level until their amounts are compared, and those may not be.
Status Lookup::checkCurrencies() const {
  const CurrencyGroups& groups = ranking_.currencyGroups();
  if (groups.hasOneGroup()) return {};
  std::vector<Row> named = rows_;
  std::erase_if(named, [&](Row row) { return groups.groupOf(row) == kAnyCurrency; });
  const auto differ = [&](Row left, Row right) { return !groups.mayCompare(left, right); };
  if (std::adjacent_find(named.begin(), named.end(), differ) == named.end()) return {};
  sortRows(named, [&](Row left, Row right) { return ranking_.compareBeforeAmount(left, right) < 0; });
  for (size_t at = 1; at < named.size(); ++at) {
    if (ranking_.judge(named[at - 1], named[at]).mixedCurrencies)
      return groups.cannotCompare(named[at - 1], named[at]);
  }
  return {};
}

Outcome Lookup::outcome() const {
  assert(hasRun_);
  if (rows_.size() <= 1) return rows_.empty() ? Outcome::None : Outcome::Found;
  return open_ != 0 ? Outcome::Incomplete : Outcome::Ambiguous;
}

}  // namespace ratebook
