#pragma once

#include <optional>
#include <span>
#include <vector>

#include "price/price_table.h"

namespace ratebook {

// A set of purchases: for each condition, the facts that it may have.
using Region = std::vector<ValueSet>;

Region regionOf(const PriceTable& prices, Row row);

// Searches a region for facts that none of some rows match.
class WitnessSearch {
 public:
  explicit WitnessSearch(const PriceTable& prices) : prices_(prices) {}

  std::optional<std::vector<Value>> find(Region region, const std::vector<Row>& avoided);
  // Whether a search was cut short; overlapping rules can make one take exponential time.
  bool gaveUp() const { return gaveUp_; }

 private:
  std::optional<Value> example(ConditionIndex index, const ValueSet& values) const;
  std::optional<std::vector<Value>> search(Region region, const std::vector<Row>& avoided, int depth);

  const PriceTable& prices_;
  int64_t stepsLeft_ = 0;
  bool gaveUp_ = false;
};

}  // namespace ratebook
