#include "book/total/linear_steps.h"

#include <algorithm>
#include <array>

#include "base/limits.h"

namespace ratebook {

namespace {

using Filled = FactSource::Filled;

// Within these, no sum of 64 steps times a rate or a bottom overflows.
constexpr int64_t kMostFactor = int64_t{1} << 21;
constexpr int64_t kMostAmount = int64_t{1} << 34;

}  // namespace

bool LinearSteps::suit(const Checkout& checkout) {
  const Plan& plan = checkout.plan();
  for (uint32_t step = 1; step < plan.stepCount(); ++step) {
    const PlannedTable& table = plan.step(step);
    if (table.varies.byNight || table.pool != kNoSlot ||
        (table.terms().match == RowsTaken::Largest && !table.prices().holdsOnlyMoney()))
      return false;
    for (const Slot slot : table.reads) {
      if (plan.facts[slot].filled == Filled::Subtotal) return false;
    }
  }
  return !checkout.hasRuns() && !checkout.hasGates() && !Currencies(plan.base().prices()).mayDiffer();
}

LinearSteps::Linear LinearSteps::Linear::of(const Fraction& rate, const Fraction& fixed) {
  const auto isSmall = [](const Fraction& each, int64_t most) {
    return !each.isLost() && each.bottom() < kMostFactor && magnitude(each.top()) < most;
  };
  if (!isSmall(rate, kMostFactor) || !isSmall(fixed, kMostAmount)) return {0, 0, kUnusual};
  const int64_t top = static_cast<int64_t>(rate.top()) * static_cast<int64_t>(fixed.bottom());
  const int64_t bottom = static_cast<int64_t>(rate.bottom()) * static_cast<int64_t>(fixed.bottom());
  if (std::max({top, -top, bottom}) >= kMostFactor) return {0, 0, kUnusual};
  return {static_cast<int64_t>(fixed.top()) * static_cast<int64_t>(rate.bottom()), static_cast<int32_t>(top),
          static_cast<int32_t>(bottom)};
}

void LinearSteps::prepare(Step& step, const PlannedTable& table, const Table& resources) const {
  const Terms& terms = table.terms();
  const Scope& scope = checkout_->lines()[0].scope;
  bool readsNights = terms.per == Per::Unit || terms.isGraduated();
  std::vector<uint64_t> dependsOn{static_cast<uint64_t>(scale_), currency_};
  step.column = nullptr;
  for (const Slot slot : table.reads) {
    const FactSource& fact = checkout_->plan().facts[slot];
    readsNights = readsNights || fact.filled == Filled::Quantity || fact.filled == Filled::Nights;
    dependsOn.push_back(scope.given[slot] == nullptr ? 0 : scope.given[slot]->serial);
    if (fact.filled != Filled::Resource && fact.resourceField == kNoField) continue;
    // A step that reads two of the resource's cells is kept by its id.
    const bool byId = fact.filled == Filled::Resource || step.column != nullptr;
    step.column = byId ? &resources.ids() : &resources.column(fact.resourceField);
  }
  dependsOn.push_back(readsNights ? static_cast<uint64_t>(scope.quantity->units) : 0);
  if (dependsOn == step.dependsOn) return;
  step = {terms.kind,
          table.basis,
          table.running,
          terms.included,
          step.column,
          std::move(dependsOn),
          std::vector<Linear>(step.column == nullptr ? 1 : step.column->dictionary().size()),
          {}};
}

void LinearSteps::begin(Checkout& checkout, const Table& resources) {
  checkout_ = &checkout;
  scale_ = checkout.scale();
  currency_ = checkout.finder().currency();
  const Plan& plan = checkout.plan();
  if (steps_.empty()) steps_ = std::vector<Step>(plan.stepCount());
  steps_[0].current = Linear::of(checkout.baseUnit(), 0);
  for (uint32_t step = 1; step < plan.stepCount(); ++step) prepare(steps_[step], plan.step(step), resources);
}

LinearSteps::Linear LinearSteps::measure(uint32_t step, Row resource) const {
  std::array<Fraction, 2> worths;
  const bool isFixed = checkout_->plan().step(step).prices().holdsOnlyMoney();
  for (int basis = 0; basis <= (isFixed ? 0 : 1); ++basis) {
    checkout_->finder().setCurrency(currency_);
    const Result<bool> fits = checkout_->worthOfStep(step, resource, scale_, basis, worths[basis]);
    if (!fits.ok() || checkout_->finder().currency() != currency_) return {0, 0, Linear::kUnusual};
    if (!*fits) return {0, 0, Linear::kNoRow};
  }
  return Linear::of(isFixed ? Fraction() : worths[1] - worths[0], worths[0]);
}

bool LinearSteps::turnTo(Row resource) {
  for (uint32_t at = 1; at < steps_.size(); ++at) {
    Step& step = steps_[at];
    Linear& kept = step.byCode[step.column == nullptr ? 0 : step.column->code(resource)];
    if (kept.bottom == Linear::kUnknown) kept = measure(at, resource);
    if (kept.bottom == Linear::kUnusual) return false;
    step.current = kept;
  }
  return steps_[0].current.bottom > 0;
}

bool LinearSteps::total(Int128 nightlySum, Int128& total) const {
  if (magnitude(nightlySum) >= kMostAmount) return false;
  std::array<int64_t, limits::kAdjustments + 1>
      amounts;  // NOLINT(*-member-init): each is set before it is read
  int64_t running = 0;
  size_t at = 0;
  for (const Step& step : steps_) {
    const auto& [fixed, rate, bottom] = step.current;
    int64_t& amount = amounts[at++] = 0;
    if (bottom == Linear::kNoRow || step.included) continue;
    int64_t basis = at == 1 ? static_cast<int64_t>(nightlySum) : running;
    if (step.basis != step.running) {
      basis = 0;
      forEachStep(step.basis, [&](uint32_t earlier) { basis += amounts[earlier]; });
    }
    amount = changeBy(step.kind, rate * basis + fixed, running * bottom);
    if (bottom > 1) amount = (amount + (amount < 0 ? -bottom : bottom) / 2) / bottom;  // Half up.
    if (amount >= kMostAmount || amount <= -kMostAmount) return false;
    running += amount;
  }
  total = running;
  return true;
}

}  // namespace ratebook
