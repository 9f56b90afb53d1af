#include "price/from_price.h"

#include "base/shortcuts.h"
#include "price/chances.h"
#include "price/open_choices.h"

namespace ratebook {

namespace {

constexpr size_t kFirstBatch = 64;

// False where the cheapest candidate is sure to win a purchase.
bool needsProof(const Lookup& lookup, ConditionMask unknown) {
  bool needed = false;
  forEachCondition(unknown, [&](ConditionIndex index) {
    // A rule or a range may admit nothing.
    needed = needed || lookup.ranking().mayPreferDearer() ||
             lookup.prices().conditions()[index].kind != Condition::Kind::Equals;
  });
  return needed;
}

// The cheapest rows beyond `after` that admit an open choice, in order.
std::vector<Row> nextCheapest(const ChoiceCells& cells, const std::vector<PricedRows>& groups,
                              OpenChoices& open, Offer after, size_t limit) {
  const auto byRow = [](Row left, Row right) { return left < right; };
  Least least(limit, byRow);
  for (const PricedRows& group : groups) {
    for (size_t at = 0; at < group.rows.size(); ++at) {
      const Offer offer = group.offer(at);
      const bool tried = offer.amount != after.amount ? offer.amount < after.amount
                                                      : after.row != kNoRow && offer.row <= after.row;
      if (tried || orderedKey(offer.amount) > least.worstKey()) continue;
      bool wanted = false;
      cells.forEachSpan(offer.row, [&](Span span) { wanted = wanted || open.next(span.begin) < span.end; });
      if (wanted) least.offer(orderedKey(offer.amount), offer.row);
    }
  }
  return least.take();
}

}  // namespace

void settleFromPrices(Lookup& lookup, ConditionIndex condition, const std::vector<PricedRows>& groups,
                      std::vector<ChoiceTotal>& totals) {
  const ConditionMask unknown = lookup.unknown() & ~bitOf(condition);
  if (!needsProof(lookup, unknown) && takeShortcut(true)) return;
  const ChoiceCells cells(lookup.prices(), condition);
  Chances chances(lookup, condition, cells);
  OpenChoices open(totals.size());

  std::vector<uint32_t> byRow = sequence(totals.size());
  sortBy(byRow, [&](uint32_t a, uint32_t b) { return totals[a].cheapest.row < totals[b].cheapest.row; });
  for (const uint32_t choice : byRow) {
    ChoiceTotal& total = totals[choice];
    if (!total.comparable() || chances.canWin(total.cheapest.row, choice)) {
      open.close(choice);
    } else {
      total.cheapest = {};
    }
  }

  Offer last{INT64_MIN, kNoRow};
  for (size_t limit = kFirstBatch; open.next(0) < totals.size(); limit *= 2) {
    const std::vector<Row> rows = nextCheapest(cells, groups, open, last, limit);
    for (const Row row : rows) {
      last = {lookup.prices().amount(row), row};
      cells.forEachSpan(row, [&](Span span) {
        open.forEachIn(span, [&](uint32_t choice) {
          if (!chances.canWin(row, choice)) return;
          totals[choice].cheapest = last;
          open.close(choice);
        });
      });
    }
    if (rows.size() < limit) break;
  }
}

}  // namespace ratebook
