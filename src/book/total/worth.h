#pragma once

#include <optional>
#include <vector>

#include "base/fraction.h"
#include "book/total/row_finder.h"

namespace ratebook {

// What one step is worked out for: a line, an order, or some nights of a stay that are alike.
struct Portion {
  Scope scope;
  Fraction units;  // Its quantity.
  Fraction basis;  // What a percentage is of.
  // The quantity that chooses the band. Graduated tiers price the stretch of it from `first`, `length` long,
  // or all of it.
  const Decimal* band = nullptr;
  uint32_t first = 0;
  uint32_t length = 0;
};

// Says what the rows of one step come to, in the total's smallest unit, before the step's kind is applied:
//
//     (a percentage of the basis, or the amount for each unit or once) × times + flat
class Worth {
 public:
  // All four must outlive it.
  Worth(const Contents& book, const Plan& plan, const PlannedTable& table, RowFinder& finder);

  void setScale(int scale);
  // Starts a line. Within one, a row's flat counts once.
  void startLine() { used_.clear(); }
  // False if no row fits.
  Result<bool> of(Portion& portion, Fraction& worth);
  // The rows that counted since startLine, each once. The last to count is `last`.
  const std::vector<Row>& used() const { return used_; }
  Row last() const { return last_; }

  Fraction money(Int128 units) const { return Fraction(units) * unit_; }

 private:
  Result<bool> graduated(Portion& portion, Fraction& worth);
  Status valueOf(Row row, Portion& portion, Fraction& value);
  Status readTimes(Row row, Portion& portion);
  Fraction flatOf(Row row) const;
  void use(Row row);

  const Contents& book_;
  const PlannedTable& table_;
  const PriceTable& prices_;
  const Terms& terms_;
  RowFinder& finder_;
  const FactSource* timesSource_;
  bool isBase_;
  bool multiplies_;
  Fraction percent_;  // One of the amount's last decimal, as a percentage,
  Fraction unit_;     // and as money.
  Fraction whole_;    // One whole unit of money.
  uint64_t timesKey_ = 0;
  Fraction times_;
  std::vector<Row> used_;
  Row last_ = kNoRow;
};

// What a step of this kind adds to the running total, if its rows are worth so much.
template <typename Amount>
Amount changeBy(StepKind kind, const Amount& worth, const Amount& running) {
  if (kind == StepKind::Discount) return -atMost(atLeastZero(worth), atLeastZero(running));
  if (kind == StepKind::Minimum) return atLeastZero(worth - running);
  if (kind == StepKind::Maximum) return -atLeastZero(running - worth);
  return worth;
}
// A minimum or maximum that changes nothing does not apply.
inline bool counts(StepKind kind, const Fraction& change) {
  return (kind != StepKind::Minimum && kind != StepKind::Maximum) || !change.isZero();
}

}  // namespace ratebook
