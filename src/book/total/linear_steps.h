#pragma once

#include <vector>

#include "book/total/checkout.h"

// A fast path for the totals of a search for stays, which may be a million.
//
// For one resource, most steps are worth a rate times their basis, plus a fixed amount: 10% off is
// basis / 10, and a cleaning fee is 45.00. Asking the Checkout what a step is worth on a basis of 0 and of 1
// gives both. They are kept by the resource's cell that the step reads, such as its city, until the caller's
// facts change. A total is then a few operations on 64-bit integers for each step.
//
// It gives way to the Checkout for whatever is unusual: an error, a large number or another currency.
namespace ratebook {

class LinearSteps {
 public:
  // Whether no step depends on the dates, the base row or the subtotal, and each is linear.
  static bool suit(const Checkout& checkout);

  // For a Checkout that has just run a stay of this search. It must outlive this.
  void begin(Checkout& checkout, const Table& resources);
  // False if the Checkout must work out this resource's stays.
  bool turnTo(Row resource);
  // `nightlySum` is in the units of the base's amounts. False if the Checkout must work it out.
  bool total(Int128 nightlySum, Int128& total) const;

 private:
  // (rate × basis + fixed) / bottom
  struct Linear {
    static constexpr int32_t kUnknown = 0;
    static constexpr int32_t kNoRow = -1;
    static constexpr int32_t kUnusual = -2;

    static Linear of(const Fraction& rate, const Fraction& fixed);

    int64_t fixed = 0;
    int32_t rate = 0;
    int32_t bottom = kUnknown;
  };
  struct Step {
    StepKind kind = StepKind::Base;
    StepMask basis = 0;
    StepMask running = 0;
    bool included = false;
    const Column* column = nullptr;   // Null if it is the same for every resource.
    std::vector<uint64_t> dependsOn;  // What else `byCode` holds for.
    std::vector<Linear> byCode;
    Linear current;
  };

  void prepare(Step& step, const PlannedTable& table, const Table& resources) const;
  Linear measure(uint32_t step, Row resource) const;

  Checkout* checkout_ = nullptr;
  int scale_ = 0;
  CurrencySets::Id currency_ = CurrencySets::kAny;
  std::vector<Step> steps_;
};

}  // namespace ratebook
