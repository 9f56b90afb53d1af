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

std::optional<Value> exampleOf(const PriceTable& prices, ConditionIndex index, const ValueSet& values) {
  if (values.hasNull()) return Value();
  const Condition& condition = prices.conditions()[index];
  for (const Interval& interval : values.intervals()) {
    if (auto value = interval.example(prices.table().field(condition.typedField()),
                                      condition.decimals(prices.table())))
      return value;
  }
  return std::nullopt;
}

std::optional<std::vector<Value>> WitnessSearch::find(Region region, std::vector<Row> avoided) {
  stepsLeft_ = kStepsPerSearch;
  return search(std::move(region), avoided, 0);
}

// Tries one point. If a row covers it, the rest of the region is cut into the parts outside that row, one
// for each condition. The last part is searched by this loop, so a long line of bands needs no deep
// recursion.
std::optional<std::vector<Value>> WitnessSearch::search(Region region, std::span<Row> avoided, int depth) {
  const std::vector<Condition>& conditions = prices_.conditions();
  for (;;) {
    std::vector<Value> point;
    for (ConditionIndex index = 0; index < region.size(); ++index) {
      auto value = searches(index) ? exampleOf(prices_, index, region[index]) : Value();
      if (!value) return std::nullopt;
      point.push_back(std::move(*value));
    }
    const auto covering = std::find_if(avoided.begin(), avoided.end(), [&](Row row) {
      --stepsLeft_;
      for (ConditionIndex index = 0; index < conditions.size(); ++index) {
        if (searches(index) && !conditions[index].admitted(prices_.table(), row).has(point[index]))
          return false;
      }
      return true;
    });
    if (covering == avoided.end()) return point;
    if (stepsLeft_ < 0 || depth > kDeepest) {
      gaveUp_ = true;
      return std::nullopt;
    }
    // What is left lies outside that row, so it need not be tried again.
    std::swap(avoided.front(), *covering);
    const Row row = avoided.front();
    avoided = avoided.subspan(1);
    std::optional<Region> part;
    for (ConditionIndex index = 0; index < conditions.size(); ++index) {
      if (!searches(index)) continue;
      const ValueSet covered = conditions[index].admitted(prices_.table(), row);
      ValueSet outside = region[index].intersection(covered.complement());
      if (exampleOf(prices_, index, outside)) {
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
