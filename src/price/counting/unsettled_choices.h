#pragma once

#include <cassert>
#include <numeric>
#include <vector>

#include "table/code_set.h"

// The choices whose totals are still being worked out. A row that says any admits thousands of choices, so
// skipping the settled ones must not take a step for each.
//
// It is a disjoint-set forest with path halving. A settled choice points to a later one, and following the
// pointers shortens them. With 3, 4 and 5 settled, next(3) is 6, and leaves 3 pointing to 5.
namespace ratebook {

class UnsettledChoices {
 public:
  explicit UnsettledChoices(size_t choices) : onward_(choices + 1) {
    std::iota(onward_.begin(), onward_.end(), 0);
  }

  // The first unsettled choice from this one on, or the number of choices.
  uint32_t next(uint32_t choice) {
    while (onward_[choice] != choice) choice = onward_[choice] = onward_[onward_[choice]];
    return choice;
  }
  void settle(uint32_t choice) {
    assert(onward_[choice] == choice && choice + 1 < onward_.size());
    ++onward_[choice];
  }
  template <typename Visit>
  void forEachIn(Span span, const Visit& visit) {
    for (uint32_t choice = span.begin; (choice = next(choice)) < span.end; ++choice) visit(choice);
  }

 private:
  std::vector<uint32_t> onward_;  // An unsettled choice points to itself.
};

}  // namespace ratebook
