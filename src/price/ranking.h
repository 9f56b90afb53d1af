#pragma once

#include <vector>

#include "base/sort.h"
#include "price/currency/currencies.h"

namespace ratebook {

// Orders price rows by the table's `prefer` steps.
class Ranking {
 public:
  struct Verdict {
    int order = 0;                            // Negative if the left row wins.
    Step step = Step::Priority;               // The step that decided.
    ConditionIndex condition = kNoCondition;  // For Specific.
    bool mixedCurrencies = false;             // Lowest could not compare them; `order` is then zero.
  };

  // `prices` must outlive it, unchanged. `tests` must too: it has the fact of each condition, or null.
  Ranking(const PriceTable& prices, const std::vector<const FactTest*>& tests);

  // Which rows Lowest and Highest may compare. That depends on the facts, so Lookup passes each one on.
  CurrencyGroups& currencyGroups() { return currencyGroups_; }
  const CurrencyGroups& currencyGroups() const { return currencyGroups_; }

  Verdict judge(Row left, Row right) const;
  // The same, for the steps before amounts are compared.
  int compareBeforeAmount(Row left, Row right) const { return judge(left, right, beforeAmount_).order; }
  bool outranks(Row left, Row right) const { return judge(left, right).order < 0; }
  bool comparesAmounts() const { return beforeAmount_ < criteria_.size(); }
  // Whether two rows are among those that rank in one line: any two, unless their currencies matter.
  bool inOneOrder(Row left, Row right) const {
    return !comparesAmounts() || currencyGroups_.groupOf(left) == currencyGroups_.groupOf(right);
  }
  bool hasOneOrder() const { return !comparesAmounts() || currencyGroups_.hasOneGroup(); }
  bool mayPreferDearer() const {
    return beforeAmount_ > 0 || (comparesAmounts() && criteria_[0].step == Step::Highest);
  }

  // The best `limit` of `rows`, best first, then by id.
  std::vector<Row> best(std::vector<Row> rows, size_t limit) const;

 private:
  // One comparison. Steps and conditions that cannot tell two rows of this table apart have none.
  struct Criterion {
    Step step;
    ConditionIndex condition;
    const Column* column;  // Null where comparing its codes will not do.
  };

  Verdict judge(Row left, Row right, size_t criteria) const;
  int compareCells(const Criterion& criterion, Row left, Row right) const;

  const PriceTable* prices_;
  const std::vector<const FactTest*>* tests_;
  CurrencyGroups currencyGroups_;
  std::vector<Criterion> criteria_;
  size_t beforeAmount_ = SIZE_MAX;
};

// The best of some rows that surely apply: one or, where amounts decide, one for each currency and for none.
class Leaders {
 public:
  void add(const Ranking& ranking, Row row);
  // The leader that outranks the row, or kNoRow.
  Row outranking(const Ranking& ranking, Row row) const;
  bool empty() const { return rows_.empty(); }
  void clear() { rows_.clear(); }

 private:
  std::vector<Row> rows_;
};

}  // namespace ratebook
