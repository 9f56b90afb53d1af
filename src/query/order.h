#pragma once

#include <vector>

#include "query/cursor.h"
#include "table/table.h"

namespace ratebook {

struct SortKey {
  FieldIndex field;
  bool descending = false;
};

// Compares the cells of one column. Nulls come last in both directions.
struct ColumnOrder {
  const Column* column;
  bool descending;

  int compare(Row left, Row right) const;
  int compare(Row row, const Value& value) const;

  // Numbers that order as the cells do; only cells with values added since the base can tie wrongly.
  uint32_t rankOfCode(Code code) const {
    return code == kNullCode ? UINT32_MAX : directed(column->dictionary().rank(code));
  }
  uint32_t rankOf(const Value& value) const {
    return value.isNull() ? UINT32_MAX : directed(column->dictionary().rankOf(value));
  }

 private:
  uint32_t directed(uint32_t rank) const { return descending ? UINT32_MAX - 1 - rank : rank; }
};

// Fails for a rule column, whose cells have no order.
Result<ColumnOrder> orderOf(const Table& table, SortKey key);

}  // namespace ratebook
