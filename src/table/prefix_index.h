#pragma once

#include <string>
#include <vector>

#include "table/dictionary.h"
#include "table/prefixes.h"

// Finds the cells of a column that hold a prefix of a fact.
//
// Every member of every cell is in one hash table. For 442079460000 it tries 4, 44, 442 and so on, but only
// the sizes that some member has.
namespace ratebook {

class PrefixIndex {
 public:
  // Takes in the values that it has not seen. `cells` is the same at every call. One that cannot be read has
  // no members.
  void update(const Dictionary& cells);

  // Visits each member that takes the fact, with its cell and its length.
  void forEachTaking(const Dictionary& cells, const Dialled& fact,
                     FunctionRef<void(Code, uint32_t)> visit) const;
  // Adds the cells that take some fact in an interval of Prefix::facts.
  void addCodesMeeting(const Dictionary& cells, const Interval& facts, CodeSet& codes) const;

  // Of a cell's longest member. The null code has none.
  uint32_t longest(Code code) const { return lengths_[code] & ~kMixed; }
  // Whether the members of a cell, or of any, differ in length.
  bool isMixed(Code code) const { return (lengths_[code] & kMixed) != 0; }
  bool hasMixed() const { return hasMixed_; }

  struct Start {
    std::string fact;  // Prefix::first.
    Code code;
  };
  // Of every member, in order.
  const std::vector<Start>& starts(const Dictionary& cells) const;

 private:
  static constexpr uint32_t kMixed = 1U << 31;

  struct Slot {
    uint64_t key = 0;  // See PackedStarts.
    Code code = kNullCode;
    uint8_t digitsAfter = 0;
    uint8_t outward = 0;
  };

  size_t placeOf(uint64_t key) const;
  void insert(const Slot& slot);

  std::vector<Slot> slots_;
  size_t used_ = 0;
  std::vector<uint32_t> keySizes_;  // Those that there are, from the largest.
  std::vector<uint32_t> lengths_{0};
  bool hasMixed_ = false;
  mutable std::vector<Start> starts_;
};

// The facts that a cell takes, as Prefix::facts has them.
ValueSet factsOfPrefixes(std::string_view cell);

}  // namespace ratebook
