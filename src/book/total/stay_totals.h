#pragma once

#include <optional>

#include "book/night_pricer.h"
#include "book/total/linear_steps.h"

namespace ratebook {

// Gives the full totals of one search's stays. Where it can, it leaves the base to a NightPricer,
// and the other steps to LinearSteps.
class StayTotals {
 public:
  // The nights are as for NightPricer. `book` and `facts` must outlive it, unchanged.
  StayTotals(const Contents& book, Day first, uint32_t nights, uint32_t stayNights)
      : book_(book), first_(first), nights_(nights), stayNights_(stayNights) {}
  Status begin(const OrderFacts& facts);

  Status turnTo(Row resource);
  // The total from the night at `start`. False if there is none.
  Result<bool> totalFrom(uint32_t start, Int128& total);
  // Fails if no stay had a total, and the caller's facts or a tie are why.
  Status finish();

  int decimals() const { return decimals_.value_or(2); }

 private:
  Result<bool> runCheckout(uint32_t start, Int128& total);
  Status agreeOnCurrency();

  const Contents& book_;
  Day first_;
  uint32_t nights_;
  uint32_t stayNights_;
  Checkout* checkout_ = nullptr;
  std::optional<NightPricer> pricer_;
  bool mayBeLinear_ = false;
  LinearSteps* linear_ = nullptr;  // Once one stay has shown the currency.
  bool isLinear_ = false;          // For this resource.
  Row resource_ = kNoRow;
  CurrencySets::Id currency_ = CurrencySets::kAny;
  std::optional<int> decimals_;
  Status callersFault_;
};

}  // namespace ratebook
