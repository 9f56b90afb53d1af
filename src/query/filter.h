#pragma once

#include <vector>

#include "ratebook/table.h"
#include "table/table.h"

namespace ratebook {

// A `where`, as a tree.
struct Filter {
  using Kind = WhereKind;

  Kind kind = Kind::All;
  std::vector<Filter> children;
  FieldIndex field =
      kNoField;  // For Field: the cell is among `values`, or is a rule that admits one of them.
  ValueSet values;
};

// Removes the rows that fail. Tests of `ignored` that stand at the top level are left out.
void applyFilter(const Table& table, const Filter& filter, RowSet& rows, FieldIndex ignored = kNoField);

}  // namespace ratebook
