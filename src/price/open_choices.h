#pragma once

#include <vector>

#include "base/sort.h"
#include "table/code_set.h"

namespace ratebook {

// The choices that are not settled yet. Skipping a stretch of settled ones takes about constant time.
class OpenChoices {
 public:
  explicit OpenChoices(size_t choices) : onward_(sequence(choices + 1)) {}

  // The first open choice from this one on, or the number of choices.
  uint32_t next(uint32_t choice) {
    while (onward_[choice] != choice) choice = onward_[choice] = onward_[onward_[choice]];
    return choice;
  }
  // Requires an open choice.
  void close(uint32_t choice) { ++onward_[choice]; }
  template <typename Visit>
  void forEachIn(Span span, const Visit& visit) {
    for (uint32_t choice = span.begin; (choice = next(choice)) < span.end; ++choice) visit(choice);
  }

 private:
  std::vector<uint32_t> onward_;  // An open choice points to itself, and a closed one further on.
};

}  // namespace ratebook
