#include "price/currency/sums.h"

namespace ratebook {

CurrencySets::Id CurrencySets::idOf(const ValueSet& names) {
  const std::vector<Interval>& all = names.intervals();
  if (all.size() == 1 && all[0].low.isOpen() && all[0].high.isOpen()) return kAny;
  for (Id at = 0; at < sets_.size(); ++at) {
    if (compareSets(sets_[at], names, Collation::CodePoint) == 0) return at + 1;
  }
  sets_.push_back(names);
  return static_cast<Id>(sets_.size());
}

Value CurrencySets::only(Id id) const {
  return id != kAny && isOneValue(sets_[id - 1]) ? sets_[id - 1].intervals()[0].low.value : Value();
}

Status CurrencySets::narrow(Id& sum, Id added, const Currencies& currencies, std::string_view action) {
  if (sum == kAny) sum = added;
  if (added == kAny || added == sum) return {};
  const ValueSet shared = sets_[sum - 1].intersection(sets_[added - 1]);
  if (shared.intervals().empty()) return currencies.mixed(sets_[sum - 1], sets_[added - 1], action);
  sum = idOf(shared);
  return {};
}

int minorDecimals(const Value& currency) {
  // Each code is followed by its decimals.
  constexpr std::string_view kUnusual =
      "BIF0CLP0DJF0GNF0ISK0JPY0KMF0KRW0PYG0RWF0UGX0UYI0VND0VUV0XAF0XOF0XPF0"
      "BHD3IQD3JOD3KWD3LYD3OMR3TND3CLF4UYW4";
  std::string code = currency.text;
  for (char& letter : code) letter = static_cast<char>(letter & ~0x20);
  const size_t at = code.size() == 3 ? kUnusual.find(code) : std::string_view::npos;
  return at % 4 == 0 ? kUnusual[at + 3] - '0' : 2;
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
