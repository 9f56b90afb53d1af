#include "book/total/stay_totals.h"

#include <algorithm>

#include "base/shortcuts.h"

namespace ratebook {

namespace {

// Whether the base is a plain price for each night, and only the resource and the night change its facts.
bool suitsNightPricer(const Plan& plan) {
  const PlannedTable& base = plan.base();
  const Terms& terms = base.terms();
  const StayConditions& stays = *base.prices().schema().stays;
  for (ConditionIndex index = 0; index < base.inputs.size(); ++index) {
    const bool isFilled = index == stays.resource || index == stays.date || index == stays.weekday;
    if (isFilled != plan.variesBy(base.inputs[index], base).atAll()) return false;
  }
  return terms.per == Per::Unit && !terms.isGraduated() && terms.flat == kNoField && terms.times.empty();
}

}  // namespace

Status StayTotals::begin(const OrderFacts& facts) {
  RB_LET(checkout, Checkout::of(book_));
  checkout_ = checkout;
  RB_TRY(checkout->begin(facts, 0, {}, false));
  checkout->setStay(kNoRow, first_, stayNights_);
  RB_TRY(checkout->checkQuantityFacts());
  checkout->finder().expectResources();
  const Plan& plan = checkout->plan();
  const PriceTable& base = book_.prices();
  RB_LET(steady, checkout->finder().steadyFacts(checkout->lines()[0].scope));
  // With several currencies and no fact for them, the list would be empty for a reason that nobody is told.
  const ConditionIndex currency = base.schema().currency.condition;
  if (currency != kNoCondition && !plan.variesBy(plan.base().inputs[currency], plan.base()).atAll())
    RB_TRY(SearchCurrency::of(base, steady));
  if (nights_ == 0 || !suitsNightPricer(plan) || !takeShortcut(true)) return {};

  if (book_.holding && book_.holding->split.table == kPrices)
    RB_TRY(Held(book_, book_.at(kPrices)).facts(steady, true));
  pricer_.emplace(book_, steady, first_, nights_, stayNights_);
  mayBeLinear_ = LinearSteps::suit(*checkout);
  return {};
}

Status StayTotals::turnTo(Row resource) {
  resource_ = resource;
  isLinear_ = linear_ != nullptr && linear_->turnTo(resource);
  return pricer_ ? pricer_->price(resource) : Status();
}

Result<bool> StayTotals::totalFrom(uint32_t start, Int128& total) {
  if (pricer_ && !pricer_->allPriced(start, stayNights_)) return false;
  if (isLinear_ && linear_->total(pricer_->total(start, stayNights_), total)) return true;
  return runCheckout(start, total);
}

Result<bool> StayTotals::runCheckout(uint32_t start, Int128& total) {
  checkout_->setStay(resource_, first_ + start, stayNights_, pricer_ ? &*pricer_ : nullptr, start);
  if (Status status = checkout_->run(); !status.ok()) {
    if (status.error().code != ErrorCode::NoPrice) return status;
    if (callersFault_.ok() && checkout_->finder().blamesCaller()) callersFault_ = std::move(status);
    return false;
  }
  if (decimals_ != checkout_->scale() || currency_ != checkout_->finder().currency())
    RB_TRY(agreeOnCurrency());
  total = checkout_->total();
  if (mayBeLinear_ && linear_ == nullptr && checkout_->isCurrencyOfBase()) {
    if (!checkout_->linearSteps) checkout_->linearSteps = std::make_shared<LinearSteps>();
    linear_ = checkout_->linearSteps.get();
    linear_->begin(*checkout_, book_.resources());
  }
  return true;
}

Status StayTotals::agreeOnCurrency() {
  constexpr std::string_view kAction = "added or compared in one search for stays";
  RowFinder& finder = checkout_->finder();
  RB_TRY(finder.currencySets().narrow(currency_, finder.currency(), Currencies(book_.prices()), kAction));
  if (decimals_.value_or(checkout_->scale()) != checkout_->scale())
    return fail(ErrorCode::InvalidQuery, {"Some totals name no currency, so they cannot be ", kAction, "."});
  decimals_ = checkout_->scale();
  return {};
}

Status StayTotals::finish() { return decimals_ ? Status() : std::move(callersFault_); }

}  // namespace ratebook
