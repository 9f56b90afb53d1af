#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ratebook/value.h"

// What a book's tables are. These are plain values.
namespace ratebook {

// How the rows that fit a purchase are ranked. docs/prices.md explains each.
RATEBOOK_ENUM(Step, Priority, Specific, Lowest, First);

// Equals and Rules read one column. Threshold reads a lower end, and Range an upper end or both.
RATEBOOK_ENUM(ConditionKind, Equals, Rules, Threshold, Range);

// A condition's position in the declared order, and a set of them, a bit each.
using ConditionIndex = uint32_t;
using ConditionMask = uint64_t;
constexpr ConditionIndex kNoCondition = UINT32_MAX;

// What one fact of a purchase is matched against.
struct ConditionSchema {
  std::string name;
  ConditionKind kind = ConditionKind::Equals;
  FieldIndex first = kNoField;  // The only column, or a range's lower end, which it may lack.
  FieldIndex upper = kNoField;  // A range's upper end.
  bool through = false;         // Whether the upper end is included.

  // A column whose type the facts have.
  FieldIndex typedField() const { return first != kNoField ? first : upper; }
};

// The conditions that a search for stays fills in for each night.
struct StayConditions {
  ConditionIndex resource = kNoCondition;
  ConditionIndex date = kNoCondition;
  ConditionIndex weekday = kNoCondition;  // It may be none,
  ConditionIndex nights = kNoCondition;   // and so may this.
};

// What a look-up came to.
RATEBOOK_ENUM(Outcome, Found, None, Incomplete, Ambiguous);

}  // namespace ratebook
