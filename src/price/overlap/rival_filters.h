#pragma once

#include <memory>
#include <vector>

#include "price/price_table.h"

// Finds the rows that compete with a given row, without comparing it with every other. Each of its cells is
// turned into a FactTest, as if it were a fact, and a Lookup with those tests finds the rivals on the index.
//
// Take a row for 3–7 nights, and others for 1–2, 1–7 and 5–14. Its Overlap filter passes 1–7 and 5–14. Its
// Sample filter is that of a purchase of 3 nights, and passes 1–7 but not 5–14. Both pass the row itself, and
// rows that say any.
//
// Many rows share a cell, so each version of the table keeps its recent filters in a direct-mapped cache.
namespace ratebook {

class RivalFilters {
 public:
  enum class Passing : uint8_t {
    Overlap,  // The rows that admit some fact that the cell admits.
    Alike,    // The same, but where `specific` ranks by the cell, only those with that cell or any.
    Sample,   // The rows that admit one example of its facts. Where it says any, the example is null.
  };

  // Null if every row passes, or for Sample, if the cell admits no fact. It lasts until the next call for
  // this condition.
  static const FactTest* of(const PriceTable& prices, ConditionIndex index, Row row, Passing passing);

 private:
  struct Remembered {
    uint64_t cell = 0;
    Passing passing = Passing::Overlap;
    FactTest test;
  };

  std::vector<std::unique_ptr<Remembered>> slots_;
};

}  // namespace ratebook
