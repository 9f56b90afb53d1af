#include "price/witness.h"

#include <algorithm>

namespace ratebook {

namespace {

constexpr int64_t kStepsPerSearch = 200'000;
constexpr int kDeepest = 200;

}  // namespace

Region regionOf(const PriceTable& prices, Row row) {
  Region region;
  for (const Condition& condition : prices.conditions())
    region.push_back(condition.admitted(prices.table(), row));
  return region;
}

// Null comes first: it is the fact that the fewest rows match.
std::optional<Value> WitnessSearch::example(ConditionIndex index, const ValueSet& values) const {
  if (values.hasNull()) return Value();
  const Condition& condition = prices_.conditions()[index];
  for (const Interval& interval : values.intervals()) {
    if (auto value = interval.example(prices_.table().field(condition.typedField()),
                                      condition.decimals(prices_.table())))
      return value;
  }
  return std::nullopt;
}

std::optional<std::vector<Value>> WitnessSearch::find(Region region, const std::vector<Row>& avoided) {
  stepsLeft_ = kStepsPerSearch;
  return search(std::move(region), avoided, 0);
}

// Tries one point. If a row covers it, the rest of the region is cut into the parts outside that row, one
// for each condition. The last part is searched by this loop, so a long line of bands needs no deep
// recursion.
std::optional<std::vector<Value>> WitnessSearch::search(Region region, const std::vector<Row>& avoided,
                                                        int depth) {
  const std::vector<Condition>& conditions = prices_.conditions();
  for (;;) {
    std::vector<Value> point;
    for (ConditionIndex index = 0; index < region.size(); ++index) {
      auto value = example(index, region[index]);
      if (!value) return std::nullopt;
      point.push_back(std::move(*value));
    }
    const auto covering = std::find_if(avoided.begin(), avoided.end(), [&](Row row) {
      --stepsLeft_;
      for (ConditionIndex index = 0; index < conditions.size(); ++index) {
        if (!conditions[index].admitted(prices_.table(), row).has(point[index])) return false;
      }
      return true;
    });
    if (covering == avoided.end()) return point;
    if (stepsLeft_ < 0 || depth > kDeepest) {
      gaveUp_ = true;
      return std::nullopt;
    }
    std::optional<Region> part;
    for (ConditionIndex index = 0; index < conditions.size(); ++index) {
      const ValueSet covered = conditions[index].admitted(prices_.table(), *covering);
      ValueSet outside = region[index].intersection(covered.complement());
      if (example(index, outside)) {
        if (auto found = part ? search(std::move(*part), avoided, depth + 1) : std::nullopt) return found;
        part = region;
        (*part)[index] = std::move(outside);
      }
      region[index] = region[index].intersection(covered);
    }
    if (!part) return std::nullopt;
    region = std::move(*part);
  }
}

}  // namespace ratebook
