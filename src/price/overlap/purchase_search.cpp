#include "price/overlap/purchase_search.h"

#include <algorithm>
#include <map>

#include "query/facets.h"

namespace ratebook {

namespace {

// Each search has this many steps of its own for each row, so that an easy one still succeeds after a hard
// one has used up the shared steps.
constexpr int64_t kStepsPerRow = 64;
constexpr int64_t kMostSharedStepsInSearch = 5'000'000;

// Cuts the facts of a condition into `places`, each of which a row matches wholly or not at all.
Axis axisOf(const PriceTable& prices, ConditionIndex index, const ValueSet& facts,
            const std::vector<Row>& rows, const FactFilter* filter, std::vector<Interval>& places) {
  const Table& table = prices.table();
  const Condition& condition = prices.conditions()[index];
  const Field& field = table.field(condition.typedField());
  // Rows share cells, so each distinct cell is read once.
  std::map<uint64_t, uint32_t> numberOfCell;
  std::vector<ValueSet> cells;
  std::vector<uint32_t> cellOfRow;
  cellOfRow.reserve(rows.size());
  for (const Row row : rows) {
    const auto [entry, isNew] = numberOfCell.try_emplace(cellKeyOf(prices, index, row), cells.size());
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
  if (filter != nullptr)
    std::erase_if(places, [&](const Interval& place) { return !filter->holdsWanted(place); });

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

PurchaseSet purchasesOf(const PriceTable& prices, Row row) {
  PurchaseSet purchases;
  for (const Condition& condition : prices.conditions())
    purchases.push_back(condition.admitted(prices.table(), row));
  return purchases;
}

std::optional<Value> exampleFact(const PriceTable& prices, ConditionIndex index, const ValueSet& values) {
  if (values.hasNull()) return Value();
  const Condition& condition = prices.conditions()[index];
  for (const Interval& interval : values.intervals()) {
    if (auto value = interval.example(prices.table().field(condition.typedField()),
                                      condition.precision(prices.table())))
      return value;
  }
  return std::nullopt;
}

ExamplePurchase PurchaseSearch::find(const PurchaseSet& purchases, std::vector<Row> avoided,
                                     const FactFilter* filter) {
  ExamplePurchase example{SearchOutcome::Found, std::vector<Value>(purchases.size())};
  std::vector<ConditionIndex> open;
  for (ConditionIndex index = 0; index < purchases.size(); ++index) {
    if ((searched_ & bitOf(index)) == 0) continue;
    const std::optional<Value> fact = exampleFact(prices_, index, purchases[index]);
    if (!fact) return {};
    example.facts[index] = *fact;
    if ((filter != nullptr && filter->condition == index) ||
        (!fact->isNull() && !isOneValue(purchases[index]))) {
      open.push_back(index);
      continue;
    }
    // This condition needs no axis. Either it has only one fact, or it may be null, and every row that
    // matches null matches all other facts too.
    const Condition& condition = prices_.conditions()[index];
    std::erase_if(avoided, [&](Row row) { return !condition.admitted(prices_.table(), row).has(*fact); });
  }
  if (!avoided.empty() || filter != nullptr)
    example.outcome = searchGrid(purchases, open, avoided, filter, example.facts);
  return example;
}

SearchOutcome PurchaseSearch::searchGrid(const PurchaseSet& purchases,
                                         const std::vector<ConditionIndex>& conditions,
                                         const std::vector<Row>& avoided, const FactFilter* filter,
                                         std::vector<Value>& facts) {
  std::vector<Axis> axes;
  std::vector<std::vector<Interval>> places(conditions.size());
  int64_t own = 0;
  for (size_t at = 0; at < conditions.size(); ++at) {
    const bool filtered = filter != nullptr && filter->condition == conditions[at];
    axes.push_back(axisOf(prices_, conditions[at], purchases[conditions[at]], avoided,
                          filtered ? filter : nullptr, places[at]));
    // With a filter, no piece holds a wanted fact. Without one, the facts are text between bounds so close
    // that no example of it was found, which does not prove that there is none.
    if (places[at].empty()) return filtered ? SearchOutcome::None : SearchOutcome::GaveUp;
    own += kStepsPerRow * static_cast<int64_t>(avoided.size() + axes[at].spans.size());
  }
  const int64_t borrowed = std::min(sharedSteps_, kMostSharedStepsInSearch);
  int64_t steps = own + borrowed;
  BoxCover cover(axes, static_cast<uint32_t>(avoided.size()));
  const SearchOutcome outcome = cover.findFreePoint(steps);
  sharedSteps_ -= borrowed - std::clamp<int64_t>(steps, 0, borrowed);
  for (size_t at = 0; outcome == SearchOutcome::Found && at < conditions.size(); ++at) {
    const Condition& condition = prices_.conditions()[conditions[at]];
    facts[conditions[at]] = *places[at][cover.point()[at]].example(
        prices_.table().field(condition.typedField()), condition.precision(prices_.table()));
  }
  return outcome;
}

}  // namespace ratebook
