#include "price/bands.h"

#include <algorithm>
#include <set>

#include "price/cell_tests.h"

namespace ratebook {

namespace {

// The quantities from one point to the next stretch, which all have the same single price or none.
struct Stretch {
  Number from;
  bool included;
  Row row;
  // Between 100 and 101, or below a first band from 1, lies no unit of a numbered list.
  bool seam = false;
};

int decimalsOf(Number number) { return Decimal::of(number).decimals; }

ValueSet quantitiesOf(const Lookup& lookup, ConditionIndex quantity, Row row) {
  return lookup.prices().conditions()[quantity].admitted(lookup.prices().table(), row);
}

std::vector<Stretch> stretchesOf(Lookup& lookup, ConditionIndex quantity) {
  lookup.set(quantity, nullptr);
  std::set<Number> ends{0};
  for (const Row row : lookup.match()) {
    const ValueSet admitted = quantitiesOf(lookup, quantity, row);
    for (const Interval& interval : admitted.intervals()) {
      for (const Cut* cut : {&interval.low, &interval.high}) {
        if (!cut->isOpen() && cut->value.number > 0) ends.insert(cut->value.number);
      }
    }
  }

  std::vector<Stretch> stretches;
  Number reached = 0;
  for (const Number end : ends) {
    for (const bool included : {true, false}) {
      const Number probe = end + (included ? 0 : 1);
      if (probe <= reached) continue;
      reached = probe;
      lookup.set(quantity, Fact{Value::ofNumber(probe)});
      const Row row = lookup.run().ok() && lookup.candidates().size() == 1 ? lookup.candidates()[0] : kNoRow;
      if (stretches.empty() || stretches.back().row != row) stretches.push_back({end, included, row});
    }
  }
  return stretches;
}

// Whether a row only fills what the next stretch leaves, and is no band that its own list ends there.
bool isFallback(Lookup& lookup, ConditionIndex quantity, Row row, const Stretch& next) {
  const PriceTable& prices = lookup.prices();
  if (cellOf(prices, quantity, row) == 0) return true;
  const Value end = Value::ofNumber(next.from);
  const ValueSet quantities = quantitiesOf(lookup, quantity, row);
  if (compareCuts(quantities.intervals().back().high, Cut::below(end), Collation::CodePoint) <= 0)
    return false;
  if (quantities.intervals().size() > 1) return true;
  lookup.set(quantity, Fact{end});
  const std::vector<Row>& rows = lookup.match();
  return std::none_of(rows.begin(), rows.end(), [&](Row other) {
    return other != row && cellOf(prices, quantity, other) != 0 &&
           sameCells(prices, ~bitOf(quantity), row, other);
  });
}

void markSeams(Lookup& lookup, ConditionIndex quantity, std::vector<Stretch>& stretches) {
  Number widest = kOne;  // After 0.50 and 0.51, there is a gap between 1.00 and 2.00.
  for (size_t at = 0; at + 1 < stretches.size(); ++at) {
    Stretch& stretch = stretches[at];
    const Stretch& next = stretches[at + 1];
    const Number width = next.from - stretch.from;
    stretch.seam = !stretch.included && next.included && width <= widest &&
                   width == unitOf(std::max(decimalsOf(stretch.from), decimalsOf(next.from))) &&
                   (at > 0 || stretch.row == kNoRow || isFallback(lookup, quantity, stretch.row, next));
    if (stretch.seam) widest = width;
  }
}

bool includesUpperEnd(const ValueSet& quantities) {
  return std::any_of(quantities.intervals().begin(), quantities.intervals().end(),
                     [](const Interval& interval) {
                       return interval.low.side == Cut::Side::Above || interval.high.side == Cut::Side::Above;
                     });
}

// As "<100" and ">=100" do, whatever other rows are like.
bool meetAsMeasures(const Lookup& lookup, ConditionIndex quantity, Row before, const Stretch& next) {
  return before != kNoRow && next.row != kNoRow &&
         !quantitiesOf(lookup, quantity, before).has(Value::ofNumber(next.from)) &&
         !includesUpperEnd(quantitiesOf(lookup, quantity, next.row));
}

}  // namespace

std::vector<Band> graduatedBands(Lookup& lookup, ConditionIndex quantity) {
  std::vector<Stretch> stretches = stretchesOf(lookup, quantity);
  markSeams(lookup, quantity, stretches);

  bool numbered = lookup.prices().conditions()[quantity].through;
  int decimals = 0;
  for (const auto& [from, included, row, seam] : stretches) {
    numbered = numbered || (row != kNoRow && !seam && includesUpperEnd(quantitiesOf(lookup, quantity, row)));
    // The end of the last band, such as 9999.99, says nothing about the size of a unit.
    if (from < stretches.back().from || (included && row != kNoRow))
      decimals = std::max(decimals, decimalsOf(from));
  }
  const bool fromOne = stretches[0].seam && (numbered || decimals == 0);
  numbered = numbered || fromOne;
  const Number unit = unitOf(decimals);

  std::vector<Band> bands;
  for (size_t at = 0; at < stretches.size(); ++at) {
    Number start = stretches[at].from;
    if (numbered && stretches[at].seam) {
      ++at;
    } else if (numbered && stretches[at].included &&
               (fromOne || !meetAsMeasures(lookup, quantity, stretches[at - 1].row, stretches[at]))) {
      start -= unitOf(std::max(decimals, decimalsOf(start)));
    }
    const Stretch& stretch = stretches[at];
    const Number width = at + 1 < stretches.size() ? stretches[at + 1].from - stretch.from : 2 * unit;
    if (!bands.empty() && start <= bands.back().start) {
      start = bands.back().start;
      bands.pop_back();
    }
    bands.push_back({start, stretch.from + (stretch.included ? 0 : width > unit ? unit : (width + 1) / 2)});
  }
  return bands;
}

}  // namespace ratebook
