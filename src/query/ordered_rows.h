#pragma once

#include <vector>

#include "query/order.h"
#include "query/pager.h"

namespace ratebook {

// Selected rows in the order of some keys, then the id. Nothing is sorted until a page is taken, and then
// only that page.
class OrderedRows final : public Sequence {
 public:
  // `table` must outlive it.
  static Result<OrderedRows> create(const Table& table, std::string_view tableName, RowSet rows,
                                    std::vector<SortKey> keys);

  std::vector<Row> take(const Seek& seek, size_t limit) const override;
  int compare(Row row, const Position& position) const override;
  Position positionOf(Row row) const override;
  const CursorCodec& cursors() const override { return cursors_; }
  bool hasAny(const Seek& seek) const override;

 private:
  class Taker;

  OrderedRows(const Table& table, std::string_view tableName, RowSet rows);
  int compare(Row left, Row right) const;

  Row baseRows_;
  RowSet rows_;
  std::vector<ColumnOrder> keys_;
  CursorCodec cursors_;
};

}  // namespace ratebook
