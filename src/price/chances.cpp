#include "price/chances.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "base/shortcuts.h"

namespace ratebook {

Chances::Chances(Lookup& lookup, ConditionIndex condition, const ChoiceCells& cells, const Nights& nights)
    : lookup_(lookup),
      prices_(lookup.prices()),
      condition_(condition),
      cells_(cells),
      nights_(nights),
      unknown_(lookup.unknown() & ~bitOf(condition)),
      witnesses_(prices_, unknown_) {}

Chances::~Chances() {
  forEachCondition(unknown_ | bitOf(condition_), [&](ConditionIndex index) { lookup_.set(index, nullptr); });
}

Found Chances::canWin(Row row, uint32_t choice) {
  assert(cells_.spanAround(row, choice).has(choice));
  if (row != row_) {
    row_ = row;
    trySample();
  }
  if (!possible_) return Found::No;
  if ((!contested_.has(choice) || lost_.has(choice)) && takeShortcut(true))
    return lost_.has(choice) ? Found::No : Found::Yes;
  // A purchase that escapes the rivals of all its choices settles those at once.
  if (!std::exchange(searchedAll_, true) && takeShortcut(true) &&
      search(CellTests::of(prices_, condition_, row_, CellTests::Passing::Overlap), choice) == Found::Yes) {
    contested_ = {};
    return Found::Yes;
  }
  if (lostInSearch_.has(choice) && takeShortcut(true)) return Found::No;
  const Condition& condition = prices_.conditions()[condition_];
  const Collation collation = prices_.table().field(condition.typedField()).collation;
  const Interval& chosen = cells_.list().choices[choice];
  const FactTest test(prices_.table(), condition, ValueSet::between(chosen.low, chosen.high, collation));
  return search(&test, choice);
}

std::vector<Row> Chances::rivals() {
  std::vector<Row> rows = lookup_.match();
  std::erase_if(rows, [&](Row other) { return !lookup_.ranking().outranks(other, row_); });
  return rows;
}

// One look-up settles most rows for all their choices.
void Chances::trySample() {
  possible_ = true;
  searchedAll_ = false;
  forEachCondition(unknown_, [&](ConditionIndex index) {
    lookup_.set(index, CellTests::of(prices_, index, row_, CellTests::Passing::Sample));
    possible_ = possible_ && lookup_.test(index) != nullptr;
  });
  if (!possible_) return;
  lookup_.set(condition_, CellTests::of(prices_, condition_, row_, CellTests::Passing::Overlap));
  contested_ = lost_ = {};
  lostInSearch_ = {};
  for (const Row rival : rivals()) {
    bool takesAll = true;
    forEachCondition(unknown_, [&](ConditionIndex index) {
      const uint64_t cell = cellOf(prices_, index, rival);
      takesAll = takesAll && (cell == 0 || cell == cellOf(prices_, index, row_));
    });
    cells_.forEachSpan(rival, [&](Span span) {
      contested_.add(span.begin, span.end);
      if (takesAll) lost_.add(span.begin, span.end);
    });
  }
  if (nights_.bind(row_)) contested_.add(0, static_cast<uint32_t>(cells_.list().choices.size()));
  contested_.seal();
  lost_.seal();
}

Found Chances::search(const FactTest* chosen, uint32_t choice) {
  const bool byNight = nights_.bind(row_);
  forEachCondition(unknown_, [&](ConditionIndex index) {
    // Where the row says any, null is the fact that leaves it the fewest rivals. But a night has a weekday.
    const bool any =
        cellOf(prices_, index, row_) == 0 && !(byNight && index == prices_.schema().stays->weekday);
    lookup_.set(index, CellTests::of(prices_, index, row_,
                                     any ? CellTests::Passing::Sample : CellTests::Passing::Overlap));
  });
  lookup_.set(condition_, chosen);
  const std::vector<Row> better = rivals();
  const Found found = byNight ? nights_.search(witnesses_, row_, better)
                              : witnesses_.find(regionOf(prices_, row_), better).found;
  if (found != Found::No) return found;
  lostInSearch_ = {0, UINT32_MAX};
  for (const Row rival : better) {
    const Span admitted = cells_.spanAround(rival, choice);
    lostInSearch_ = {std::max(lostInSearch_.begin, admitted.begin),
                     std::min(lostInSearch_.end, admitted.end)};
  }
  return Found::No;
}

}  // namespace ratebook
