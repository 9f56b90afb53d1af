#pragma once

#include <cassert>
#include <map>
#include <vector>

#include "table/sorted_values.h"
#include "table/value_set.h"

namespace ratebook {

// A column's values by code: the sorted ones of the base, then those that writes added, in order of arrival.
// A code never changes its meaning. The null code has a value() and the lowest rank, but no number or text.
class Dictionary {
 public:
  Dictionary(const SortedValues& base, const Field& field);
  Dictionary(Dictionary&&) = default;

  const SortedValues& base() const { return base_; }
  Code size() const { return base_.size() + static_cast<Code>(added_.size()); }
  bool inBase(Code code) const { return code < base_.size(); }

  Value value(Code code) const;
  Number number(Code code) const { return inBase(code) ? base_.number(code) : added(code).number; }
  // For a column with no decimals.
  [[gnu::always_inline]] int64_t whole(Code code) const {
    return inBase(code) ? base_.units(code) : added(code).whole();
  }
  std::string_view text(Code code, TextScratch& scratch) const {
    return inBase(code) ? base_.text(code, scratch) : added(code).text;
  }

  // Orders as the values do. A base value's rank is even and its own; added values between two base
  // values share the odd rank between theirs.
  [[gnu::always_inline]] uint32_t rank(Code code) const {
    return inBase(code) ? code * 2 : added_[code - base_.size()].rank;
  }
  uint32_t rankOf(const Value& value) const;
  int compare(Code code, const Value& value) const;
  int compare(Code left, Code right) const;
  // Every code but null, in the order of the values.
  std::vector<Code> sortedCodes() const;

  // kNoCode for a value that is not here.
  Code find(const Value& value) const;
  Code findAdded(const Value& value) const;
  Code intern(const Value& value);
  void addCodesIn(const Interval& interval, CodeSet& codes) const;
  // The lowest and the highest number here, or zero where that is further out.
  std::pair<Number, Number> extent() const;

 private:
  struct Before {
    Collation collation;
    bool operator()(const Value& left, const Value& right) const {
      return compareValues(left, right, collation) < 0;
    }
  };
  struct Added {
    const Value* value;  // A key of `addedCodes_`.
    uint32_t rank;
  };

  const Value& added(Code code) const {
    assert(!inBase(code) && code < size());
    return *added_[code - base_.size()].value;
  }
  Code firstAbove(const Cut& cut) const;

  SortedValues base_;
  std::vector<Added> added_;
  std::map<Value, Code, Before> addedCodes_;
  bool storesText_;
};

}  // namespace ratebook
