#pragma once

#include <optional>
#include <span>
#include <vector>

#include "price/price_table.h"

namespace ratebook {

// A set of purchases: for each condition, the facts that it may have.
using Region = std::vector<ValueSet>;

Region regionOf(const PriceTable& prices, Row row);
// One of these facts, if a purchase can have any. Null comes first: it is the fact that the fewest rows
// match.
std::optional<Value> exampleOf(const PriceTable& prices, ConditionIndex index, const ValueSet& values);

// Searches a region for facts that none of some rows match.
class WitnessSearch {
 public:
  // Every row is taken to match the conditions outside `searched`, whose facts come back null.
  explicit WitnessSearch(const PriceTable& prices, ConditionMask searched = ~ConditionMask{0})
      : prices_(prices), searched_(searched) {}

  std::optional<std::vector<Value>> find(Region region, std::vector<Row> avoided);
  // Whether a search was cut short; overlapping rules can make one take exponential time.
  bool gaveUp() const { return gaveUp_; }

 private:
  bool searches(ConditionIndex index) const { return (searched_ & bitOf(index)) != 0; }
  std::optional<std::vector<Value>> search(Region region, std::span<Row> avoided, int depth);

  const PriceTable& prices_;
  ConditionMask searched_;
  int64_t stepsLeft_ = 0;
  bool gaveUp_ = false;
};

}  // namespace ratebook
