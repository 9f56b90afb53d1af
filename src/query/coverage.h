#pragma once

#include <utility>
#include <vector>

#include "table/code_set.h"

namespace ratebook {

// For each choice, the sum of the weights of the spans that hold it.
class Coverage {
 public:
  explicit Coverage(size_t choices) : changes_(choices + 1) {}

  void add(Span span, uint32_t weight) {
    changes_[span.begin] += weight;
    changes_[span.end] -= weight;
  }
  std::vector<uint32_t> totals() && {
    for (size_t at = 1; at < changes_.size(); ++at) changes_[at] += changes_[at - 1];
    return std::move(changes_);
  }

 private:
  std::vector<uint32_t> changes_;
};

}  // namespace ratebook
