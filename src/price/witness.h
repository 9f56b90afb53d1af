#pragma once

#include <optional>
#include <vector>

#include "base/function_ref.h"
#include "price/box_cover.h"
#include "price/price_table.h"

namespace ratebook {

// A set of purchases: for each condition, the facts that it may have.
using Region = std::vector<ValueSet>;

Region regionOf(const PriceTable& prices, Row row);
// One of these facts, if a purchase can have any. Null comes first: it is the fact that the fewest rows
// match.
std::optional<Value> exampleOf(const PriceTable& prices, ConditionIndex index, const ValueSet& values);

struct Witness {
  Found found = Found::No;   // Unknown if overlapping rules are too tangled to search in bounded time.
  std::vector<Value> facts;  // With Yes: one for each condition.
};

// Narrows a search to those stretches of one condition's facts that hold a wanted one. The witness's fact is
// then any of its stretch.
struct Sieve {
  ConditionIndex condition;
  FunctionRef<bool(const Interval&)> holdsWanted;
};

// Searches regions for facts that none of some rows match. The searches of one object share a limit on their
// work, beyond what reading the rows takes.
class WitnessSearch {
 public:
  // Every row is taken to match the conditions outside `searched`, whose facts come back null.
  explicit WitnessSearch(const PriceTable& prices, ConditionMask searched = ~ConditionMask{0})
      : prices_(prices), searched_(searched) {}

  Witness find(const Region& region, std::vector<Row> avoided, const Sieve* sieve = nullptr);

 private:
  static constexpr int64_t kSharedSteps = 20'000'000;

  Found searchGrid(const Region& region, const std::vector<ConditionIndex>& conditions,
                   const std::vector<Row>& avoided, const Sieve* sieve, std::vector<Value>& facts);

  const PriceTable& prices_;
  ConditionMask searched_;
  int64_t sharedSteps_ = kSharedSteps;
};

}  // namespace ratebook
