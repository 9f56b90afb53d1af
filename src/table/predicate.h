#pragma once

#include <vector>

#include "base/row_set.h"
#include "table/column.h"

namespace ratebook {

// A set of codes, ready to test a column's rows against. It is stale once the column's dictionary grows.
struct Predicate {
  Predicate() = default;
  Predicate(const Column& tested, CodeSet accepted);

  [[gnu::always_inline]] bool passes(Row row) const { return codes.has(column->code(row)); }
  // Removes the rows that fail, by whichever is cheapest: bitmaps, the sorted rows, or a scan.
  void filter(RowSet& rows) const;

  const Column* column = nullptr;
  Code onlyBaseCode = kNoCode;  // Set when it accepts just one of the codes that the base uses.
  uint32_t baseCodes = 0;       // How many of those it accepts.
  float share = 0;              // The same as a fraction: a guess at how many rows pass.
  CodeSet codes;
};

// Removes the rows that fail any of `predicates`. A null one passes every row.
void filterByAll(std::vector<const Predicate*> predicates, RowSet& rows);

// How many of `rows` have each code.
std::vector<uint32_t> countCodes(const Column& column, const RowSet& rows);

}  // namespace ratebook
