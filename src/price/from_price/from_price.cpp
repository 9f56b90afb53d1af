#include "price/from_price/from_price.h"

#include <algorithm>
#include <cassert>

#include "base/shortcuts.h"
#include "price/counting/unsettled_choices.h"
#include "price/from_price/win_search.h"

namespace ratebook {

namespace {

// False if the cheapest candidate is sure to win a purchase: no dearer row can outrank it, and it matches
// one.
bool needsProof(const Lookup& lookup, ConditionMask unknown) {
  bool needed = false;
  forEachCondition(unknown, [&](ConditionIndex index) {
    // A rule or a band may admit no fact at all, as `>5` and `<6` together do among integers.
    needed =
        needed || lookup.ranking().mayPreferDearer() || !lookup.prices().conditions()[index].holdsValues();
  });
  return needed;
}

// The rows that admit an unsettled choice, in the table's order.
std::vector<Row> rowsAdmitting(const ChoiceCells& cells, UnsettledChoices& unsettled,
                               const std::vector<PricedRows>& groups) {
  std::vector<Row> rows;
  for (const PricedRows& group : groups) {
    for (const Row row : group.rows) {
      bool admits = false;
      cells.forEachSpan(row, [&](Span span) { admits = admits || unsettled.next(span.begin) < span.end; });
      if (admits) rows.push_back(row);
    }
  }
  return rows;
}

// A row beside `rows[at]` that outranks it and has the same cells for the unknown facts, or kNoRow. Such a
// row beats it for every choice that both admit. The next threshold of a tariff often is one, and finding it
// here saves a look-up.
Row betterNeighbour(const Lookup& lookup, ConditionMask unknown, const std::vector<Row>& rows, size_t at) {
  for (const size_t beside : {at + 1, at - 1}) {
    if (beside < rows.size() && sameCells(lookup.prices(), unknown, rows[beside], rows[at]) &&
        lookup.ranking().outranks(rows[beside], rows[at]) && takeShortcut(true))
      return rows[beside];
  }
  return kNoRow;
}

}  // namespace

void settleFromPrices(Lookup& lookup, ConditionIndex condition, const std::vector<PricedRows>& groups,
                      DayOf dayOf, std::vector<ChoiceTotal>& totals) {
  assert(lookup.test(condition) == nullptr);
  const ConditionMask unknown = lookup.unknown() & ~bitOf(condition);
  const NightSearch nights(lookup.prices(), unknown, dayOf);
  if (!nights.weekdayFollowsDate() && !needsProof(lookup, unknown) && takeShortcut(true)) return;
  const ChoiceCells cells(lookup.prices(), condition);
  WinSearch winSearch(lookup, condition, cells, nights);
  UnsettledChoices unsettled(totals.size());
  // Rows are tried from the cheapest up, so the first that is not known to lose settles a choice.
  const auto settles = [&](Row row, uint32_t choice) {
    const SearchOutcome wins = winSearch.find(row, choice);
    if (wins == SearchOutcome::None) return false;
    totals[choice].cheapest = {lookup.prices().amount(row), row};
    totals[choice].lowerBound = wins == SearchOutcome::GaveUp;
    unsettled.settle(choice);
    return true;
  };

  // First each choice's cheapest candidate. Choices that share one are taken together, as WinSearch prefers.
  std::vector<Keyed> choicesByRow(totals.size());
  for (uint32_t choice = 0; choice < totals.size(); ++choice)
    choicesByRow[choice] = {totals[choice].cheapest.row, choice};
  sortKeyed(choicesByRow);
  for (const Keyed& turn : choicesByRow) {
    const auto choice = static_cast<uint32_t>(turn.item);
    ChoiceTotal& total = totals[choice];
    if (!total.comparable()) {
      unsettled.settle(choice);
    } else if (!settles(total.cheapest.row, choice)) {
      total.cheapest = {};
    }
  }

  // Then all the rows of the choices whose cheapest candidate never wins.
  if (unsettled.next(0) == totals.size()) return;
  const std::vector<Row> rows = rowsAdmitting(cells, unsettled, groups);
  std::vector<Keyed> placesByAmount(rows.size());
  for (uint32_t at = 0; at < rows.size(); ++at) placesByAmount[at] = {lookup.prices().amount(rows[at]), at};
  sortKeyed(placesByAmount);
  for (const Keyed& turn : placesByAmount) {
    const auto at = static_cast<size_t>(turn.item);
    if (unsettled.next(0) == totals.size()) return;
    const Row row = rows[at];
    const Row better = betterNeighbour(lookup, unknown, rows, at);
    cells.forEachSpan(row, [&](Span span) {
      for (uint32_t choice = span.begin; (choice = unsettled.next(choice)) < span.end;) {
        if (const Span taken = better == kNoRow ? Span() : cells.spanAround(better, choice);
            taken.size() > 0) {
          choice = taken.end;
        } else if (!settles(row, choice)) {
          ++choice;
        }
      }
    });
  }
}

}  // namespace ratebook
