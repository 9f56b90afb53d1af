#pragma once

#include <vector>

#include "price/price_table.h"

namespace ratebook {

struct CheckReport {
  struct Finding {
    std::vector<Row> rows;
    std::vector<Value> facts;  // One for each condition. A look-up with them was run, and shows the fault.
    ConditionIndex condition = kNoCondition;  // For a gap: the range that has it,
    Interval gap;                             // and where.
  };

  std::vector<Finding> ties;
  std::vector<Finding> gaps;
  bool truncated = false;
};

// Finds facts that two rows tie for, and facts between two bands of otherwise equal rows that no row covers.
// Lists up to `limit` of each.
CheckReport check(const PriceTable& prices, size_t limit);

}  // namespace ratebook
