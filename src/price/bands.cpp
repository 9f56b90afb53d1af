#include "price/bands.h"

#include <algorithm>

#include "base/sort.h"
#include "price/cell_tests.h"

namespace ratebook {

namespace {

// The quantities from one point to the next stretch, which all have the same single price or none.
struct Stretch {
  Number from;
  bool included;
  Row row;
};

int decimalsOf(Number number) { return Decimal::of(number).decimals; }

std::vector<Stretch> stretchesOf(Lookup& lookup, ConditionIndex quantity) {
  const PriceTable& prices = lookup.prices();
  lookup.set(quantity, nullptr);
  std::vector<Number> ends{0};
  for (const Row row : lookup.match()) {
    const ValueSet admitted = prices.conditions()[quantity].admitted(prices.table(), row);
    for (const Interval& interval : admitted.intervals()) {
      for (const Cut* cut : {&interval.low, &interval.high}) {
        if (!cut->isOpen() && cut->value.number > 0) ends.push_back(cut->value.number);
      }
    }
  }
  std::vector<uint32_t> order = sequence(ends.size());
  sortBy(order, [&](uint32_t a, uint32_t b) { return ends[a] < ends[b]; });

  std::vector<Stretch> stretches;
  Number reached = 0;
  for (const uint32_t at : order) {
    for (const bool included : {true, false}) {
      const Number probe = ends[at] + (included ? 0 : 1);
      if (probe <= reached) continue;
      reached = probe;
      lookup.set(quantity, Fact{Value::ofNumber(probe)});
      const Row row = lookup.run().ok() && lookup.candidates().size() == 1 ? lookup.candidates()[0] : kNoRow;
      if (stretches.empty() || stretches.back().row != row) stretches.push_back({ends[at], included, row});
    }
  }
  return stretches;
}

// Whether a row is from a more general list than the next one, and so only fills what that leaves.
bool isFallback(const Lookup& lookup, ConditionIndex quantity, Row row, Row next) {
  return !sameCells(lookup.prices(), ~bitOf(quantity), row, next) && lookup.ranking().outranks(next, row);
}

bool includesUpperEnd(const PriceTable& prices, ConditionIndex quantity, Row row) {
  const ValueSet admitted = prices.conditions()[quantity].admitted(prices.table(), row);
  return std::any_of(admitted.intervals().begin(), admitted.intervals().end(), [](const Interval& interval) {
    return interval.low.side == Cut::Side::Above || interval.high.side == Cut::Side::Above;
  });
}

}  // namespace

std::vector<Band> graduatedBands(Lookup& lookup, ConditionIndex quantity) {
  const std::vector<Stretch> stretches = stretchesOf(lookup, quantity);
  // Between 100 and 101, or below a first band from 1, lies no unit of a numbered list.
  const auto isSeam = [&](size_t at) {
    if (at + 1 == stretches.size()) return false;
    const Stretch& seam = stretches[at];
    const Stretch& next = stretches[at + 1];
    return !seam.included && next.included &&
           next.from - seam.from == unitOf(std::max(decimalsOf(seam.from), decimalsOf(next.from))) &&
           (at > 0 || seam.row == kNoRow || next.row == kNoRow ||
            isFallback(lookup, quantity, seam.row, next.row));
  };

  bool numbered = false;
  int decimals = 0;
  for (size_t at = 0; at < stretches.size(); ++at) {
    const auto& [from, included, row] = stretches[at];
    numbered = numbered || (row != kNoRow && !isSeam(at) && includesUpperEnd(lookup.prices(), quantity, row));
    // The end of the last band, such as 9999.99, says nothing about the size of a unit.
    if (at + 1 < stretches.size() || (included && row != kNoRow))
      decimals = std::max(decimals, decimalsOf(from));
  }
  numbered = numbered || (decimals == 0 && isSeam(0));
  const Number unit = unitOf(decimals);

  std::vector<Band> bands;
  for (size_t at = 0; at < stretches.size(); ++at) {
    Number start = stretches[at].from;
    if (numbered && isSeam(at)) {
      ++at;
    } else if (numbered && stretches[at].included) {
      start -= unitOf(std::max(decimals, decimalsOf(start)));
    }
    const auto& [from, included, row] = stretches[at];
    const bool holdsUnit = at + 1 == stretches.size() || from + unit < stretches[at + 1].from;
    if (!bands.empty() && start <= bands.back().start) {
      start = bands.back().start;
      bands.pop_back();
    }
    bands.push_back({start, from + (included ? 0 : holdsUnit ? unit : 1)});
  }
  return bands;
}

}  // namespace ratebook
