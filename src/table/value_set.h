#pragma once

#include <optional>
#include <vector>

#include "table/value.h"

namespace ratebook {

int compareCuts(const Cut& left, const Cut& right, Collation collation);

// The values that a filter, a rule or a range admits.
class ValueSet {
 public:
  explicit ValueSet(Collation collation = Collation::CodePoint) : collation_(collation) {}
  static ValueSet between(const Cut& low, const Cut& high, Collation collation);
  static ValueSet of(std::vector<Value> values, Collation collation);
  // The union of intervals that may overlap, in any order.
  static ValueSet covering(const std::vector<Interval>& intervals, Collation collation);
  // Every value, and null.
  static ValueSet everything(Collation collation);

  bool isEmpty() const { return !hasNull_ && intervals_.empty(); }
  bool hasNull() const { return hasNull_; }
  // Ascending, not empty, and apart from each other.
  const std::vector<Interval>& intervals() const { return intervals_; }
  bool has(const Value& value) const;

  ValueSet complement() const;
  ValueSet intersection(const ValueSet& other) const;
  ValueSet withoutNull() const;

 private:
  void append(const Cut& low, const Cut& high);

  std::vector<Interval> intervals_;
  Collation collation_;
  bool hasNull_ = false;
};

// Some order of sets, null aside.
int compareSets(const ValueSet& left, const ValueSet& right, Collation collation);

}  // namespace ratebook
