#pragma once

#include <vector>

#include "query/filter.h"

namespace ratebook {

// For a rule column: the values that the rules with `liveUses` name, and the bands that they compare with,
// in order.
std::vector<Interval> ruleChoices(const Table& table, FieldIndex field,
                                  const std::vector<uint32_t>& liveUses);

// The decimals that a fact has in a search for purchases: those of its column, but at least one in a column
// of decimals, where 5.5 lies between 5 and 6 even if every cell is whole.
int precisionOf(const Table& table, FieldIndex field);

// The stretches between neighbouring `cuts`, in order, that hold a value of `field`.
std::vector<Interval> bandsBetween(std::vector<Cut> cuts, const Field& field, int decimals);

// The indexes of the `choices`, which are ordered, that lie within `interval`.
Span choicesWithin(const std::vector<Interval>& choices, const Interval& interval, Collation collation);

struct FacetCount {
  Interval value;  // A single value, which may be null, or for a rule column a band.
  uint32_t count;
};

// Visits every value that a live row has, in order and null last, with how many of `rows` have it.
void countFacet(const Table& table, FieldIndex field, const RowSet& rows,
                FunctionRef<void(const FacetCount&)> visit);

}  // namespace ratebook
