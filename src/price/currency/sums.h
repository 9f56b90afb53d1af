#pragma once

#include "price/currency/currencies.h"

// Which amounts may be added up.
namespace ratebook {

// Numbers the sets of currencies that an amount or a sum may be in, such as EUR, or EUR and CHF for the rule
// `EUR|CHF`. They are kept by name, so the amounts need not come from one table.
class CurrencySets {
 public:
  using Id = uint32_t;
  static constexpr Id kAny = 0;

  Id idOf(const ValueSet& names);
  size_t size() const { return sets_.size(); }
  // Null unless the set has just one.
  Value only(Id id) const;

  // Leaves in `sum` the currencies that `added` has too, and fails if there is none. The rest is for
  // Currencies::mixed.
  Status narrow(Id& sum, Id added, const Currencies& currencies, std::string_view action);

 private:
  std::vector<ValueSet> sets_;  // From the id 1.
};

// The decimals of a currency's minor unit by ISO 4217, or 2.
int minorDecimals(const Value& currency);

// Makes sure that every total of one search for stays is in the same currency, since the totals are compared.
// A search adds far more rows than a quote, so this only compares their codes.
class SearchCurrency {
 public:
  // Fails if the rows name several currencies, and the facts could choose one but do not.
  // `prices` must outlive the result, unchanged.
  static Result<SearchCurrency> of(const PriceTable& prices, const Facts& facts);

  // False if any rows that fit the facts may be added, so that none need be shown.
  bool needsRows() const { return needsRows_; }
  Status add(Row row);

 private:
  SearchCurrency(const Currencies& currencies, bool needsRows)
      : currencies_(currencies), needsRows_(needsRows) {}
  Status mixed(CurrencyCode left, CurrencyCode right) const;

  Currencies currencies_;
  bool needsRows_;
  CurrencyCode seen_ = kAnyCurrency;
};

}  // namespace ratebook
