#pragma once

#include <cassert>
#include <numeric>
#include <vector>

#include "table/code_set.h"

namespace ratebook {

// The choices that are not settled yet. Skipping a stretch of settled ones takes about constant time.
class OpenChoices {
 public:
  explicit OpenChoices(size_t choices) : onward_(choices + 1) {
    std::iota(onward_.begin(), onward_.end(), 0);
  }

  // The first open choice from this one on, or the number of choices.
  uint32_t next(uint32_t choice) {
    while (onward_[choice] != choice) choice = onward_[choice] = onward_[onward_[choice]];
    return choice;
  }
  void close(uint32_t choice) {
    assert(onward_[choice] == choice && choice + 1 < onward_.size());
    ++onward_[choice];
  }
  template <typename Visit>
  void forEachIn(Span span, const Visit& visit) {
    for (uint32_t choice = span.begin; (choice = next(choice)) < span.end; ++choice) visit(choice);
  }

 private:
  std::vector<uint32_t> onward_;  // An open choice points to itself, and a closed one further on.
};

}  // namespace ratebook
