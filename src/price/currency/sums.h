#pragma once

#include <optional>

#include "price/currency/currencies.h"

// Which amounts may be added up. Each of these is shown every row that goes into a sum.
namespace ratebook {

// The currencies that all the amounts of a quote could be in. Each amount narrows them, and one must be left.
// They are kept by name, so the rows need not come from one table.
class QuoteCurrency {
 public:
  // `row` is the price of a purchase with these facts.
  Status add(const PriceTable& prices, const Facts& facts, Row row);

 private:
  std::optional<ValueSet> possible_;  // Nothing until an amount is added.
};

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
