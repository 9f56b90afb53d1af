#include "price/currency/currencies.h"

#include <cassert>
#include <set>

#include "base/json.h"

namespace ratebook {

namespace {

// For a message: one of `own`, and if possible one that `other` lacks.
std::string shownCurrency(const ValueSet& own, const ValueSet& other) {
  const ValueSet onlyOwn = own.intersection(other.complement());
  const std::vector<Interval>& named = (onlyOwn.intervals().empty() ? own : onlyOwn).intervals();
  if (named.empty() || !named[0].isPoint()) return "that a rule admits";
  const Value& value = named[0].low.value;
  return value.kind == Value::Kind::Text ? shown(value.text) : digitsOf(value.whole());
}

}  // namespace

LiveCurrencies::LiveCurrencies(const PriceTable& prices) {
  const FieldIndex field = prices.schema().currency.field;
  if (field == kNoField) return;
  const Column& column = prices.table().column(field);
  const std::vector<uint32_t> uses = prices.usesOf(field);
  hasAny = uses[kNullCode] > 0;
  for (const Code code : column.dictionary().sortedCodes()) {
    if (uses[code] > 0) codes.push_back(code);
  }
  if (!column.field().holdsRules()) return;
  const auto before = [&](Code left, Code right) {
    return compareSets(column.admitted(left), column.admitted(right), column.field().collation) < 0;
  };
  std::set<Code, decltype(before)> distinct(before);
  sharedCodes.resize(uses.size());
  for (const Code code : codes) sharedCodes[code] = *distinct.insert(code).first;
  codes.assign(distinct.begin(), distinct.end());
}

Currencies::Currencies(const PriceTable& prices)
    : prices_(&prices),
      column_(prices.schema().currency.field == kNoField
                  ? nullptr
                  : &prices.table().column(prices.schema().currency.field)),
      condition_(prices.schema().currency.condition) {}

const LiveCurrencies& Currencies::live() const {
  std::shared_ptr<const LiveCurrencies>& cached = prices_->currencyCache();
  if (!cached) cached = std::make_shared<LiveCurrencies>(*prices_);
  return *cached;
}

ValueSet Currencies::impliedFact() const {
  assert(isImplied(condition_));
  return namesOf(inUse()[0]);
}

ValueSet Currencies::namesOf(CurrencyCode code) const {
  assert(code != kMixedCurrencies);
  if (column_ == nullptr) return ValueSet::everything(Collation::CodePoint);
  const Field& field = column_->field();
  if (code == kAnyCurrency) return ValueSet::everything(field.collation);
  if (field.holdsRules()) return column_->admitted(code);
  return ValueSet::of({column_->dictionary().value(code)}, field.collation);
}

ValueSet Currencies::ofPurchase(const Facts& facts) const {
  if (!hasCondition()) return namesOf(kAnyCurrency);
  if (isLeftOut(facts)) return isImplied(condition_) ? impliedFact() : namesOf(kAnyCurrency);
  return ofFact(*facts[condition_]);
}

ValueSet Currencies::ofFact(const Fact& fact) const {
  const ValueSet stated = ValueSet::of(fact, column_->field().collation);
  return stated.intervals().empty() ? namesOf(kAnyCurrency) : stated;
}

Status Currencies::mixed(const ValueSet& left, const ValueSet& right, std::string_view action) const {
  return fail(ErrorCode::InvalidQuery,
              {"Amounts in the currencies ", shownCurrency(left, right), " and ", shownCurrency(right, left),
               " cannot be ", action, ". ",
               hasCondition() ? "Give one currency as a fact."
                              : "Make the currency a condition, and give one as a fact."});
}

Status CurrencyGroups::cannotCompare(Row left, Row right) const {
  assert(!mayCompare(left, right));
  return currencies_.mixed(currencies_.namesOf(groupOf(left)), currencies_.namesOf(groupOf(right)),
                           "compared to find the lowest or highest");
}

}  // namespace ratebook
