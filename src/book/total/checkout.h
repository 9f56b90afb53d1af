#pragma once

#include <optional>
#include <span>
#include <vector>

#include "book/total/worth.h"

// Works out a total: one loop over the steps, each of which adds a whole number of the smallest unit to each
// line. Take two lines of 10.00 and 30.00, 10% off, 2.99 for delivery and 19% tax:
//
//                 line 1   line 2
//     base          1000     3000    per unit
//     discount      -100     -300    per line, of the running total
//     delivery        75      224    per order, spread by the running totals
//     tax            185      556    per line, of the total before any tax
//
// A stay is one line. Its steps per unit are worked out for each run of nights that are alike, and the exact
// amounts of the runs are kept, since a later percentage may differ from night to night.
namespace ratebook {

class LinearSteps;
class NightPricer;

class Checkout {
 public:
  struct Line {
    Scope scope;
    Decimal quantity;
    StepMask applied = 0;
  };
  // A row that an amount came from.
  struct Source {
    uint32_t line;
    uint32_t step;
    Row row;
  };

  // The book keeps one for each version, so that its look-ups are remembered.
  static Result<Checkout*> of(const Contents& book);
  Checkout(const Contents& book, Plan plan);
  Checkout(const Checkout&) = delete;

  const Plan& plan() const { return plan_; }
  RowFinder& finder() { return finder_; }
  // Whether any adjustment of a stay is worked out night by night.
  bool hasRuns() const { return hasRuns_; }
  bool hasGates() const { return hasGates_; }

  // A total starts with `begin`. Add its lines or set its stay, and then `run` it. The facts must outlive
  // that.
  Status begin(const OrderFacts& facts, size_t lines, const TotalOptions& options, bool namesRows);
  Status addLine(const OrderLine& added);
  // Fails if a fact of the order, or of its last line, would be ignored because the quantity takes its place.
  Status checkQuantityFacts() const;
  // `resource` may be kNoRow, if it is among the facts. A stay can be set and run again and again.
  // With `pricer`, the base has been priced there, from the night at `offset`.
  void setStay(Row resource, Day from, uint32_t nights, const NightPricer* pricer = nullptr,
               uint32_t offset = 0);
  Status run();

  // After run. Amounts are in units of the last decimal.
  int scale() const { return scale_; }
  const std::vector<Line>& lines() const { return lines_; }
  Int128 amount(size_t line, uint32_t step) const { return amounts_[line * plan_.stepCount() + step]; }
  Int128 sum(size_t line, StepMask steps) const;
  Int128 total() const { return subtotal_.units; }
  const std::vector<Source>& sources() const { return sources_; }
  bool isCurrencyOfBase() const { return currencyOfBase_ == finder_.currency(); }

  // For LinearSteps, once a stay has run: what a step would be worth on another resource and basis,
  Result<bool> worthOfStep(uint32_t step, Row resource, int scale, int basis, Fraction& worth);
  // and what one of the base amount's last decimal is.
  Fraction baseUnit() const { return worths_[0].money(1); }
  std::shared_ptr<LinearSteps> linearSteps;

 private:
  // Nights of a stay that have the same facts and rows.
  struct Run {
    uint32_t first;
    uint32_t length;
    Row base;
  };

  // One tax of one line, before it is rounded.
  struct LineTax {
    Fraction rate;
    Fraction exact;
    bool applies = false;
  };

  Status setFacts(const OrderFacts& facts, size_t at);
  void setScale(int scale);
  Status runSteps();
  Status runGates();
  Status poolQuantities(const PlannedTable& table);
  const Decimal* bandOf(size_t line, const PlannedTable& table) const;
  Portion portionOf(size_t line, const PlannedTable& table) const;
  Status stepForLine(uint32_t step, size_t line);
  Status stepForOrder(uint32_t step);
  Result<Int128> rounded(const Fraction& exact) const;
  void note(uint32_t step, size_t line, Int128 amount);
  void noteRows(uint32_t step, size_t line);

  // In nights.cpp.
  bool goesByRuns(const PlannedTable& table) const;
  void splitNights();
  Status takeBaseFromPricer();
  Fraction sumOfRun(size_t run, StepMask steps) const;
  Portion portionOfRun(size_t run, const PlannedTable& table) const;
  Status stepForNights(uint32_t step);

  // In taxes.cpp.
  Status taxStep(uint32_t step);
  Status rateLine(const PlannedTable& first, size_t line);
  Status settleTaxes(const PlannedTable& first, std::span<const uint32_t> lines);

  const Contents& book_;
  Plan plan_;
  RowFinder finder_;
  std::vector<Worth> worths_;  // For each step.
  bool keepsNights_ = false;   // Whether a step per unit needs a night's running total.
  bool hasRuns_ = false;
  bool joinsNights_ = true;  // Whether nights with one base row are alike.
  bool hasGates_ = false;

  TotalOptions options_;
  bool namesRows_ = false;
  int scale_ = -1;
  CurrencySets::Id currencyOfBase_ = CurrencySets::kAny;
  CurrencySets::Id lastCurrency_ = CurrencySets::kAny;
  int currencyScale_ = 2;                // Of that currency.
  std::vector<const GivenFact*> given_;  // By slot: the order's, then each line's.
  std::vector<uint8_t> ofLines_;
  Scope order_;
  Decimal orderQuantity_;
  Decimal subtotal_;
  std::vector<Line> lines_;
  std::vector<Int128> amounts_;
  std::vector<Decimal> pooled_;  // By step, then by line.
  std::vector<Source> sources_;

  const NightPricer* pricer_ = nullptr;
  uint32_t offset_ = 0;
  std::vector<Run> runs_;
  std::vector<Fraction> ofRuns_;  // By step, then by run.

  std::vector<uint32_t> taxGroup_;
  std::vector<LineTax> lineTaxes_;  // By line, then by the group's steps.
  std::vector<Fraction> taxWeights_;
};

// The error for an amount that a result cannot hold.
Status totalOverflows();

}  // namespace ratebook
