// The steps of a Checkout that go by the nights of a stay.
#include "book/night_pricer.h"
#include "book/total/checkout.h"

namespace ratebook {

bool Checkout::goesByRuns(const PlannedTable& table) const {
  return table.terms().per == Per::Unit && lines_[0].scope.isStay && (keepsNights_ || table.varies.byNight);
}

// Without a pricer, every night has the arrival's base row until the base says otherwise.
void Checkout::splitNights() {
  const auto nights = static_cast<uint32_t>(lines_[0].quantity.units);
  runs_.clear();
  for (uint32_t night = 0; night < nights; ++night) {
    const Row base = pricer_ != nullptr ? pricer_->rowOf(offset_ + night) : lines_[0].scope.base;
    if (night > 0 && joinsNights_ && base != kNoRow && base == runs_.back().base) {
      ++runs_.back().length;
    } else {
      runs_.push_back({night, 1, base});
    }
  }
  ofRuns_.resize(runs_.size() * plan_.stepCount());
}

Status Checkout::takeBaseFromPricer() {
  const PlannedTable& base = plan_.base();
  const auto nights = static_cast<uint32_t>(lines_[0].quantity.units);
  RB_LET(units, rounded(worths_[0].money(pricer_->total(offset_, nights))));
  note(0, 0, units);
  lines_[0].scope.base = pricer_->rowOf(offset_);
  if (finder_.namesCurrency(base)) {
    RB_TRY(finder_.addCurrencyOf(base, kNoRow));
    for (uint32_t night = 0; night < nights; ++night)
      RB_TRY(finder_.addCurrencyOf(base, pricer_->rowOf(offset_ + night)));
  }
  if (!hasRuns_) return {};
  splitNights();
  for (size_t run = 0; run < runs_.size(); ++run)
    ofRuns_[run] = worths_[0].money(pricer_->total(offset_ + runs_[run].first, runs_[run].length));
  return {};
}

// Its own part of the steps per unit, and an equal share of the others for each of its nights.
Fraction Checkout::sumOfRun(size_t run, StepMask steps) const {
  if (!keepsNights_) return {};
  const Int128 others = sum(0, steps & ~plan_.perUnit);
  Fraction total =
      others == 0 ? Fraction() : Fraction::ratio(others * runs_[run].length, lines_[0].quantity.units);
  forEachStep(steps & plan_.perUnit,
              [&](uint32_t step) { total = total + ofRuns_[step * runs_.size() + run]; });
  return total;
}

Portion Checkout::portionOfRun(size_t run, const PlannedTable& table) const {
  const auto& [first, length, base] = runs_[run];
  Portion portion{lines_[0].scope, length, sumOfRun(run, table.basis), &lines_[0].quantity, first, length};
  portion.scope.night += static_cast<int32_t>(first);
  portion.scope.base = base;
  return portion;
}

Status Checkout::stepForNights(uint32_t step) {
  const PlannedTable& table = plan_.step(step);
  const StepKind kind = table.terms().kind;
  if (step == 0) splitNights();
  Worth& worth = worths_[step];
  worth.startLine();
  Fraction total;
  bool applies = false;
  for (size_t run = 0; run < runs_.size(); ++run) {
    Portion portion = portionOfRun(run, table);
    Fraction& change = ofRuns_[step * runs_.size() + run];
    RB_LET(fits, worth.of(portion, change));
    if (!fits) continue;
    change =
        changeBy(kind, change, table.running == table.basis ? portion.basis : sumOfRun(run, table.running));
    applies = applies || counts(kind, change);
    total = total + change;
    if (step == 0) runs_[run].base = worth.last();
  }
  if (step == 0) lines_[0].scope.base = runs_[0].base;
  if (!applies) return {};
  // The nights' running totals are not rounded, so they may add up to a little more than the line's.
  if (kind == StepKind::Discount) total = changeBy<Fraction>(kind, -total, sum(0, table.running));
  RB_LET(units, rounded(total));
  note(step, 0, units);
  noteRows(step, 0);
  return {};
}

Result<bool> Checkout::worthOfStep(uint32_t step, Row resource, int scale, int basis, Fraction& worth) {
  setScale(scale);
  const Line& stay = lines_[0];
  Portion portion{stay.scope, Fraction(stay.quantity), basis, &stay.quantity};
  portion.scope.resource = resource;
  worths_[step].startLine();
  return worths_[step].of(portion, worth);
}

}  // namespace ratebook
