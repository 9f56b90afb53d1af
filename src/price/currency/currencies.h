#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include "price/price_table.h"

// Ratebook converts nothing, so it never compares or adds amounts in two currencies. This folder decides what
// that means: column.h finds the currency column, this file reads it and says which amounts may be compared,
// and sums.h says which may be added.
namespace ratebook {

// What a row's currency cell says, as a number that means something within one version of one table.
using CurrencyCode = Code;
// The row names no currency, so its amount goes with any other.
constexpr CurrencyCode kAnyCurrency = kNullCode;
// Not of a row, but of some rows whose amounts do not go together.
constexpr CurrencyCode kMixedCurrencies = kNoCode;

inline bool currenciesAgree(CurrencyCode left, CurrencyCode right) {
  return left == right || left == kAnyCurrency || right == kAnyCurrency;
}
// The currency of two rows, or sets of rows, taken together.
inline CurrencyCode jointCurrency(CurrencyCode left, CurrencyCode right) {
  return currenciesAgree(left, right) ? std::max(left, right) : kMixedCurrencies;
}

// The currencies that the live rows of one version of a table name.
struct LiveCurrencies {
  explicit LiveCurrencies(const PriceTable& prices);

  // One code for each. Rules that admit the same currencies, as `EUR` and `{ in: ['EUR'] }` do, share one.
  std::vector<CurrencyCode> codes;
  // For a rule column, by the code of a live cell: its entry in `codes`.
  std::vector<CurrencyCode> sharedCodes;
  bool hasAny = false;  // Whether a row names none.
};

// What currencies the rows and purchases of a table are in. It is cheap to make.
class Currencies {
 public:
  // `prices` must outlive it, unchanged.
  explicit Currencies(const PriceTable& prices);

  bool hasColumn() const { return column_ != nullptr; }
  // Whether two rows may differ in what they say of it.
  bool mayDiffer() const { return hasColumn() && (inUse().size() > 1 || live().hasAny); }
  // Whether the currency is a condition, and whether it is this one.
  bool hasCondition() const { return condition_ != kNoCondition; }
  bool isCondition(ConditionIndex condition) const { return condition == condition_; }
  // Whether a purchase with these facts could name its currency, and does not.
  bool isLeftOut(const Facts& facts) const { return hasCondition() && !facts[condition_]; }
  // Whether this condition's fact goes without saying: it is the currency, and the rows name only one.
  bool isImplied(ConditionIndex condition) const { return isCondition(condition) && inUse().size() == 1; }
  ValueSet impliedFact() const;

  // Those that live rows name.
  const std::vector<CurrencyCode>& inUse() const { return live().codes; }
  CurrencyCode ofRow(Row row) const {
    if (column_ == nullptr) return kAnyCurrency;
    return column_->field().holdsRules() ? live().sharedCodes[column_->code(row)] : column_->code(row);
  }
  // The currencies that a code stands for: several for a rule such as `EUR|CHF`, and all for kAnyCurrency.
  ValueSet namesOf(CurrencyCode code) const;
  // Those that a purchase with these facts may be in, even if its row says any.
  ValueSet ofPurchase(const Facts& facts) const;
  ValueSet ofFact(const Fact& fact) const;

  // The error for amounts in two currencies. `action` says what could not be done with them.
  Status mixed(const ValueSet& left, const ValueSet& right, std::string_view action) const;

 private:
  const LiveCurrencies& live() const;

  const PriceTable* prices_;
  const Column* column_;  // Null if the table has none.
  ConditionIndex condition_;
};

// Which amounts may be compared, among the rows that fit a purchase: those in one group, and those in the
// group kAnyCurrency with all. Rows are grouped by their currency cell. But if the purchase is in one
// currency, so is every row that fits it, whether its cell is `EUR`, `EUR|CHF` or any.
class CurrencyGroups {
 public:
  explicit CurrencyGroups(const PriceTable& prices) : currencies_(prices) {}

  const Currencies& currencies() const { return currencies_; }

  // Call it whenever a fact of the purchase changes. Null is a fact that is not known.
  void noteFact(ConditionIndex condition, const FactTest* test) {
    if (currencies_.isCondition(condition)) factIsOne_ = test != nullptr && test->isSingle();
  }
  // For a caller that only compares rows which share a purchase, whatever the fact of the currency is. It
  // does nothing unless the currency is a condition.
  void assumeOne(bool assumed) { assumedOne_ = assumed && currencies_.hasCondition(); }

  bool hasOneGroup() const { return purchaseIsInOne() || currencies_.inUse().size() < 2; }
  CurrencyCode groupOf(Row row) const { return purchaseIsInOne() ? kAnyCurrency : currencies_.ofRow(row); }
  bool mayCompare(Row left, Row right) const { return currenciesAgree(groupOf(left), groupOf(right)); }
  // The error for two rows that may not be compared, when only their amounts could decide between them.
  Status cannotCompare(Row left, Row right) const;

 private:
  bool purchaseIsInOne() const { return factIsOne_ || assumedOne_; }

  Currencies currencies_;
  bool factIsOne_ = false;
  bool assumedOne_ = false;
};

}  // namespace ratebook
