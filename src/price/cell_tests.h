#pragma once

#include <memory>
#include <vector>

#include "price/price_table.h"

namespace ratebook {

// A condition's cell in a row, as one number. Zero is any.
uint64_t cellOf(const PriceTable& prices, ConditionIndex index, Row row);
bool sameCells(const PriceTable& prices, ConditionMask conditions, Row left, Row right);

// Turns a row's cells into tests, to find on the index the other rows that compete with it. Rows share
// cells, so the recent tests of each version of the table are kept.
class CellTests {
 public:
  enum class Passing : uint8_t {
    Overlap,  // The rows that admit some fact that the cell admits.
    Alike,    // The same, less most of those that are more or less specific.
    Sample,   // The rows that admit one such fact. Where the cell says any, that fact is null.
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
