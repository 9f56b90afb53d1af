#include "price/witness.h"

#include <algorithm>
#include <map>

#include "price/cell_tests.h"
#include "query/facets.h"

namespace ratebook {

namespace {

// Every search may visit each row this often, so that one tangle does not spoil the plain searches after it.
constexpr int64_t kStepsPerRow = 64;
constexpr int64_t kMostSharedStepsInSearch = 5'000'000;

// Cuts the facts of a condition into `places`, each of which a row matches wholly or not at all.
Axis axisOf(const PriceTable& prices, ConditionIndex index, const ValueSet& facts,
            const std::vector<Row>& rows, const Sieve* sieve, std::vector<Interval>& places) {
  const Table& table = prices.table();
  const Condition& condition = prices.conditions()[index];
  const Field& field = table.field(condition.typedField());
  // Rows share cells, so each distinct cell is read once.
  std::map<uint64_t, uint32_t> numberOfCell;
  std::vector<ValueSet> cells;
  std::vector<uint32_t> cellOfRow;
  cellOfRow.reserve(rows.size());
  for (const Row row : rows) {
    const auto [entry, isNew] = numberOfCell.try_emplace(cellOf(prices, index, row), cells.size());
    if (isNew) cells.push_back(condition.admitted(table, row).intersection(facts));
    cellOfRow.push_back(entry->second);
  }

  std::vector<Cut> cuts;
  const auto cutAtEnds = [&](const ValueSet& values) {
    for (const Interval& interval : values.intervals()) {
      cuts.push_back(interval.low);
      cuts.push_back(interval.high);
    }
  };
  cutAtEnds(facts);
  for (const ValueSet& cell : cells) cutAtEnds(cell);
  const std::vector<Interval> bands = bandsBetween(cuts, field, condition.precision(table));
  for (const Interval& interval : facts.intervals()) {
    for (Span span = choicesWithin(bands, interval, field.collation); span.begin < span.end; ++span.begin)
      places.push_back(bands[span.begin]);
  }
  if (sieve != nullptr)
    std::erase_if(places, [&](const Interval& place) { return !sieve->holdsWanted(place); });

  Axis axis{static_cast<uint32_t>(places.size()), {}, {}};
  std::vector<Span> spansOfCell;
  for (const ValueSet& cell : cells) {
    CodeSet covered;
    for (const Interval& interval : cell.intervals()) {
      const Span span = choicesWithin(places, interval, field.collation);
      covered.add(span.begin, span.end);
    }
    covered.seal();
    const auto first = static_cast<uint32_t>(axis.spans.size());
    axis.spans.insert(axis.spans.end(), covered.spans().begin(), covered.spans().end());
    spansOfCell.push_back({first, static_cast<uint32_t>(axis.spans.size())});
  }
  axis.spansOfBox.reserve(rows.size());
  for (const uint32_t cell : cellOfRow) axis.spansOfBox.push_back(spansOfCell[cell]);
  return axis;
}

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
                                      condition.precision(prices.table())))
      return value;
  }
  return std::nullopt;
}

Witness WitnessSearch::find(const Region& region, std::vector<Row> avoided, const Sieve* sieve) {
  Witness witness{Found::Yes, std::vector<Value>(region.size())};
  std::vector<ConditionIndex> open;
  for (ConditionIndex index = 0; index < region.size(); ++index) {
    if ((searched_ & bitOf(index)) == 0) continue;
    const std::optional<Value> fact = exampleOf(prices_, index, region[index]);
    if (!fact) return {};
    witness.facts[index] = *fact;
    if ((sieve != nullptr && sieve->condition == index) || (!fact->isNull() && !isOneValue(region[index]))) {
      open.push_back(index);
      continue;
    }
    // It is the only fact, or null, which no other can improve on.
    const Condition& condition = prices_.conditions()[index];
    std::erase_if(avoided, [&](Row row) { return !condition.admitted(prices_.table(), row).has(*fact); });
  }
  if (!avoided.empty() || sieve != nullptr)
    witness.found = searchGrid(region, open, avoided, sieve, witness.facts);
  return witness;
}

Found WitnessSearch::searchGrid(const Region& region, const std::vector<ConditionIndex>& conditions,
                                const std::vector<Row>& avoided, const Sieve* sieve,
                                std::vector<Value>& facts) {
  std::vector<Axis> axes;
  std::vector<std::vector<Interval>> places(conditions.size());
  int64_t own = 0;
  for (size_t at = 0; at < conditions.size(); ++at) {
    const bool sieved = sieve != nullptr && sieve->condition == conditions[at];
    axes.push_back(axisOf(prices_, conditions[at], region[conditions[at]], avoided, sieved ? sieve : nullptr,
                          places[at]));
    // Without a sieve, it is text so close to its bounds that no example was found.
    if (places[at].empty()) return sieved ? Found::No : Found::Unknown;
    own += kStepsPerRow * static_cast<int64_t>(avoided.size() + axes[at].spans.size());
  }
  const int64_t borrowed = std::min(sharedSteps_, kMostSharedStepsInSearch);
  int64_t steps = own + borrowed;
  BoxCover cover(axes, static_cast<uint32_t>(avoided.size()));
  const Found found = cover.findFreePoint(steps);
  sharedSteps_ -= borrowed - std::clamp<int64_t>(steps, 0, borrowed);
  for (size_t at = 0; found == Found::Yes && at < conditions.size(); ++at) {
    const Condition& condition = prices_.conditions()[conditions[at]];
    facts[conditions[at]] = *places[at][cover.point()[at]].example(
        prices_.table().field(condition.typedField()), condition.precision(prices_.table()));
  }
  return found;
}

}  // namespace ratebook
