#include "price/from_price/win_search.h"

#include <algorithm>
#include <cassert>
#include <utility>

#include "base/shortcuts.h"

namespace ratebook {

WinSearch::WinSearch(Lookup& lookup, ConditionIndex condition, const ChoiceCells& cells,
                     const NightSearch& nights)
    : lookup_(lookup),
      prices_(lookup.prices()),
      condition_(condition),
      cells_(cells),
      nights_(nights),
      unknown_(lookup.unknown() & ~bitOf(condition)),
      purchaseSearch_(prices_, unknown_) {}

WinSearch::~WinSearch() {
  forEachCondition(unknown_ | bitOf(condition_), [&](ConditionIndex index) { lookup_.set(index, nullptr); });
}

SearchOutcome WinSearch::find(Row row, uint32_t choice) {
  assert(cells_.spanAround(row, choice).has(choice));
  if (row != row_) {
    row_ = row;
    trySample();
  }
  if (!hasPurchases_) return SearchOutcome::None;
  if ((!contested_.has(choice) || lost_.has(choice)) && takeShortcut(true))
    return lost_.has(choice) ? SearchOutcome::None : SearchOutcome::Found;
  // Search once against the rivals of all the row's choices together. If a purchase escapes them all, the row
  // wins for every choice, and no choice needs a search of its own.
  if (!std::exchange(searchedAllChoices_, true) && takeShortcut(true) &&
      search(RivalFilters::of(prices_, condition_, row_, RivalFilters::Passing::Overlap), choice) ==
          SearchOutcome::Found) {
    contested_ = {};
    return SearchOutcome::Found;
  }
  if (lostInSearch_.has(choice) && takeShortcut(true)) return SearchOutcome::None;
  const Condition& condition = prices_.conditions()[condition_];
  const Collation collation = prices_.table().field(condition.typedField()).collation;
  const Interval& chosen = cells_.list().choices[choice];
  const FactTest test(prices_.table(), condition, ValueSet::between(chosen.low, chosen.high, collation));
  return search(&test, choice);
}

std::vector<Row> WinSearch::rivals() {
  std::vector<Row> rows = lookup_.match();
  std::erase_if(rows, [&](Row other) { return !lookup_.ranking().outranks(other, row_); });
  return rows;
}

// Steps 1 and 2, for all the row's choices in one look-up. Most rows need no more.
void WinSearch::trySample() {
  hasPurchases_ = true;
  searchedAllChoices_ = false;
  forEachCondition(unknown_, [&](ConditionIndex index) {
    lookup_.set(index, RivalFilters::of(prices_, index, row_, RivalFilters::Passing::Sample));
    hasPurchases_ = hasPurchases_ && lookup_.test(index) != nullptr;
  });
  if (!hasPurchases_) return;
  lookup_.set(condition_, RivalFilters::of(prices_, condition_, row_, RivalFilters::Passing::Overlap));
  contested_ = lost_ = {};
  lostInSearch_ = {};
  for (const Row rival : rivals()) {
    bool takesAll = true;
    forEachCondition(unknown_, [&](ConditionIndex index) {
      const uint64_t cell = cellKeyOf(prices_, index, rival);
      takesAll = takesAll && (cell == kAnyCell || cell == cellKeyOf(prices_, index, row_));
    });
    cells_.forEachSpan(rival, [&](Span span) {
      contested_.add(span.begin, span.end);
      if (takesAll) lost_.add(span.begin, span.end);
    });
  }
  // The sample's date need not fall on its weekday, so it proves no win.
  if (nights_.appliesTo(row_)) contested_.add(0, static_cast<uint32_t>(cells_.list().choices.size()));
  contested_.seal();
  lost_.seal();
}

// Step 3, against the rivals that pass `chosen`, a test that `choice` meets.
SearchOutcome WinSearch::search(const FactTest* chosen, uint32_t choice) {
  const bool byNight = nights_.appliesTo(row_);
  forEachCondition(unknown_, [&](ConditionIndex index) {
    // Where the row says any, only null is tried, since that fact leaves it the fewest rivals. The weekday of
    // a night is the exception: it cannot be null.
    const bool any =
        cellKeyOf(prices_, index, row_) == kAnyCell && !(byNight && index == prices_.schema().stays->weekday);
    lookup_.set(index,
                RivalFilters::of(prices_, index, row_,
                                 any ? RivalFilters::Passing::Sample : RivalFilters::Passing::Overlap));
  });
  lookup_.set(condition_, chosen);
  const std::vector<Row> better = rivals();
  const SearchOutcome outcome = byNight ? nights_.find(purchaseSearch_, row_, better)
                                        : purchaseSearch_.find(purchasesOf(prices_, row_), better).outcome;
  if (outcome != SearchOutcome::None) return outcome;
  lostInSearch_ = {0, UINT32_MAX};
  for (const Row rival : better) {
    const Span admitted = cells_.spanAround(rival, choice);
    lostInSearch_ = {std::max(lostInSearch_.begin, admitted.begin),
                     std::min(lostInSearch_.end, admitted.end)};
  }
  return SearchOutcome::None;
}

}  // namespace ratebook
