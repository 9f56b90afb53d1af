#include "price/currency/sums.h"

namespace ratebook {

Status QuoteCurrency::add(const PriceTable& prices, const Facts& facts, Row row) {
  const Currencies currencies(prices);
  if (!possible_) possible_ = currencies.namesOf(kAnyCurrency);
  const ValueSet own = currencies.ofPurchase(facts).intersection(currencies.namesOf(currencies.ofRow(row)));
  ValueSet shared = possible_->intersection(own);
  if (shared.intervals().empty()) return currencies.mixed(*possible_, own, "added in one quote");
  possible_ = std::move(shared);
  return {};
}

Result<SearchCurrency> SearchCurrency::of(const PriceTable& prices, const Facts& facts) {
  const Currencies currencies(prices);
  const std::vector<CurrencyCode>& inUse = currencies.inUse();
  const SearchCurrency search(currencies, inUse.size() > 1 && !isOneValue(currencies.ofPurchase(facts)));
  if (search.needsRows() && currencies.isLeftOut(facts)) return search.mixed(inUse[0], inUse[1]);
  return search;
}

Status SearchCurrency::add(Row row) {
  if (!needsRows_) return {};
  const CurrencyCode own = currencies_.ofRow(row);
  if (!currenciesAgree(seen_, own)) return mixed(seen_, own);
  seen_ = jointCurrency(seen_, own);
  return {};
}

Status SearchCurrency::mixed(CurrencyCode left, CurrencyCode right) const {
  return currencies_.mixed(currencies_.namesOf(left), currencies_.namesOf(right),
                           "added or compared in one search for stays");
}

}  // namespace ratebook
