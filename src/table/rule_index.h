#pragma once

#include <cassert>
#include <vector>

#include "table/rule.h"
#include "table/sorted_values.h"

namespace ratebook {

// Whether two intervals share a value of `field`, or one is a single value that lies in the other.
bool intervalsMeet(const Interval& left, const Interval& right, const Field& field);

// Finds the rules of a stored column that admit a value, without visiting the others: an interval tree.
class RuleIndex {
 public:
  RuleIndex() = default;
  RuleIndex(RuleIndex&&) = default;
  RuleIndex& operator=(RuleIndex&&) = default;

  // False if a cell is not a rule.
  [[nodiscard]] bool load(const SortedValues& cells, const Field& field);

  const ValueSet& admitted(Code code) const {
    assert(code != kNullCode && code <= admitted_.size());
    return admitted_[code - 1];
  }
  void addCodesMeeting(const Interval& wanted, const Field& field, CodeSet& codes) const;

 private:
  // Entries are sorted by their low ends. The middle one of a span is the root of that span's subtree.
  struct Entry {
    const Interval* interval;
    const Cut* subtreeHigh;
    Code code;
  };

  const Cut* linkSubtree(Span span, Collation collation);
  void search(Span span, const Interval& wanted, const Field& field, CodeSet& codes) const;

  std::vector<ValueSet> admitted_;
  std::vector<Entry> entries_;
};

}  // namespace ratebook
