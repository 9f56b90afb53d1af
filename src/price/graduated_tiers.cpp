#include "price/graduated_tiers.h"

#include <algorithm>

namespace ratebook {

namespace {

// The quantities from `from` to the next stretch. One row wins them all, or none has a single price.
struct Stretch {
  Number from;
  bool included;  // Whether `from` itself is one of them.
  Row row;
  // Whether it is only the space between two units of a numbered list: from 100 to 101, or from 0 to 1.
  bool betweenUnits = false;
};

int decimalsOf(Number number) { return Decimal::of(number).decimals; }

ValueSet quantitiesOf(const Lookup& lookup, ConditionIndex quantity, Row row) {
  return lookup.prices().conditions()[quantity].admitted(lookup.prices().table(), row);
}

std::vector<Stretch> stretchesOf(Lookup& lookup, ConditionIndex quantity) {
  std::set<Number> ends = bandEndsOf(lookup, quantity).positive;
  ends.insert(0);
  std::vector<Stretch> stretches;
  Number reached = 0;
  for (const Number end : ends) {
    for (const bool included : {true, false}) {
      const Number probe = end + (included ? 0 : 1);
      if (probe <= reached) continue;
      reached = probe;
      lookup.set(quantity, Fact{Value::ofScaled(probe)});
      const Row row = lookup.run().ok() && lookup.candidates().size() == 1 ? lookup.candidates()[0] : kNoRow;
      if (stretches.empty() || stretches.back().row != row) stretches.push_back({end, included, row});
    }
  }
  return stretches;
}

// Whether a row wins here only because no band has started yet, as a price for any quantity does. The first
// band of a tariff is no fallback: it ends at `next`, or a row with the same other cells takes over there.
bool isFallback(Lookup& lookup, ConditionIndex quantity, Row row, const Stretch& next) {
  const PriceTable& prices = lookup.prices();
  if (cellKeyOf(prices, quantity, row) == kAnyCell) return true;
  const Value end = Value::ofScaled(next.from);
  const ValueSet quantities = quantitiesOf(lookup, quantity, row);
  if (compareCuts(quantities.intervals().back().high, Cut::below(end), Collation::CodePoint) <= 0)
    return false;
  if (quantities.intervals().size() > 1) return true;
  lookup.set(quantity, Fact{end});
  const std::vector<Row>& rows = lookup.match();
  return std::none_of(rows.begin(), rows.end(), [&](Row other) {
    return other != row && cellKeyOf(prices, quantity, other) != kAnyCell &&
           sameCells(prices, ~bitOf(quantity), row, other);
  });
}

void markSpacesBetweenUnits(Lookup& lookup, ConditionIndex quantity, std::vector<Stretch>& stretches) {
  // Units never grow. Once bands have met at 0.50 and 0.51, a hole from 1.00 to 2.00 is a real gap.
  Number widest = kOne;
  for (size_t at = 0; at + 1 < stretches.size(); ++at) {
    Stretch& stretch = stretches[at];
    const Stretch& next = stretches[at + 1];
    const Number width = next.from - stretch.from;
    stretch.betweenUnits =
        !stretch.included && next.included && width <= widest &&
        width == unitOf(std::max(decimalsOf(stretch.from), decimalsOf(next.from))) &&
        (at > 0 || stretch.row == kNoRow || isFallback(lookup, quantity, stretch.row, next));
    if (stretch.betweenUnits) widest = width;
  }
}

bool includesUpperEnd(const ValueSet& quantities) {
  return std::any_of(quantities.intervals().begin(), quantities.intervals().end(),
                     [](const Interval& interval) {
                       return interval.low.side == Cut::Side::Above || interval.high.side == Cut::Side::Above;
                     });
}

// Whether two bands meet as "<100" and ">=100" do. They then meet at 100, even if other rows are numbered.
bool meetAsMeasures(const Lookup& lookup, ConditionIndex quantity, Row before, const Stretch& next) {
  return before != kNoRow && next.row != kNoRow &&
         !quantitiesOf(lookup, quantity, before).has(Value::ofScaled(next.from)) &&
         !includesUpperEnd(quantitiesOf(lookup, quantity, next.row));
}

}  // namespace

BandEnds bandEndsOf(Lookup& lookup, ConditionIndex quantity) {
  lookup.set(quantity, nullptr);
  BandEnds ends;
  for (const Row row : lookup.match()) {
    const ValueSet admitted = quantitiesOf(lookup, quantity, row);
    for (const Interval& interval : admitted.intervals()) {
      ends.includeUpper = ends.includeUpper || interval.high.side == Cut::Side::Above;
      for (const Cut* cut : {&interval.low, &interval.high}) {
        if (!cut->isOpen() && cut->value.number > 0) ends.positive.insert(cut->value.number);
      }
    }
  }
  return ends;
}

std::vector<GraduatedTier> graduatedTiers(Lookup& lookup, ConditionIndex quantity) {
  std::vector<Stretch> stretches = stretchesOf(lookup, quantity);
  markSpacesBetweenUnits(lookup, quantity, stretches);

  bool numbered = lookup.prices().conditions()[quantity].through;
  int decimals = 0;
  for (const auto& [from, included, row, betweenUnits] : stretches) {
    numbered =
        numbered || (row != kNoRow && !betweenUnits && includesUpperEnd(quantitiesOf(lookup, quantity, row)));
    // The end of the last band, such as 9999.99, says nothing about the size of a unit.
    if (from < stretches.back().from || (included && row != kNoRow))
      decimals = std::max(decimals, decimalsOf(from));
  }
  const bool fromOne = stretches[0].betweenUnits && (numbered || decimals == 0);
  numbered = numbered || fromOne;
  const Number unit = unitOf(decimals);

  std::vector<GraduatedTier> tiers;
  for (size_t at = 0; at < stretches.size(); ++at) {
    Number start = stretches[at].from;
    if (numbered && stretches[at].betweenUnits) {
      ++at;  // The space belongs to the tier after it.
    } else if (numbered && stretches[at].included &&
               (fromOne || !meetAsMeasures(lookup, quantity, stretches[at - 1].row, stretches[at]))) {
      // The row names its first unit, as a threshold of 101 does, and that unit starts at 100.
      start -= unitOf(std::max(decimals, decimalsOf(start)));
    }
    const Stretch& stretch = stretches[at];
    const Number width = at + 1 < stretches.size() ? stretches[at + 1].from - stretch.from : 2 * unit;
    // A tier that is left with no quantity gives way to this one.
    if (!tiers.empty() && start <= tiers.back().start) {
      start = tiers.back().start;
      tiers.pop_back();
    }
    tiers.push_back({start, stretch.from + (stretch.included ? 0 : width > unit ? unit : (width + 1) / 2)});
  }
  return tiers;
}

}  // namespace ratebook
