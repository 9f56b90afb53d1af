#include "query/order.h"

#include "base/json.h"

namespace ratebook {

int ColumnOrder::compare(Row left, Row right) const {
  const Code leftCode = column->code(left);
  const Code rightCode = column->code(right);
  if (leftCode == kNullCode || rightCode == kNullCode)
    return threeWay(leftCode == kNullCode, rightCode == kNullCode);
  const int order = column->dictionary().compare(leftCode, rightCode);
  return descending ? -order : order;
}

int ColumnOrder::compare(Row row, const Value& value) const {
  const Code code = column->code(row);
  if (code == kNullCode || value.isNull()) return threeWay(code == kNullCode, value.isNull());
  const int order = column->dictionary().compare(code, value);
  return descending ? -order : order;
}

Result<ColumnOrder> orderOf(const Table& table, SortKey key) {
  if (table.field(key.field).holdsRules()) {
    return fail(ErrorCode::InvalidQuery, {shown(table.field(key.field).name),
                                          " holds rules, which have no order. Order by another field."});
  }
  return ColumnOrder{&table.column(key.field), key.descending};
}

}  // namespace ratebook
