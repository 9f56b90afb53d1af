#pragma once

#include <memory>
#include <vector>

#include "table/base_column.h"
#include "table/run_index.h"

namespace ratebook {

// The immutable part of a table, as a TableReader gives it.
struct BaseTable {
  std::shared_ptr<const void> owner;  // Of the bytes that the columns read.
  uint64_t serial = 0;                // Tells base tables apart, for caches that outlive one.
  Row rows = 0;
  FieldIndex idField = 0;
  std::vector<FieldIndex> sortFields;
  std::vector<BaseColumn> columns;
  RunIndex runs;
};

// Whether rows of one could stand in the other.
bool haveSameFields(const BaseTable& left, const BaseTable& right);

// A number that no earlier call gave, on any thread.
uint64_t nextSerial();

}  // namespace ratebook
