#pragma once

#include <memory>
#include <span>
#include <vector>

#include "table/base_table.h"
#include "table/column.h"

namespace ratebook {

// A base table and every row appended to it since. It only grows, so all versions of a table share one;
// each version knows how many of its rows it sees, and which of them are dead.
class Overlay {
 public:
  explicit Overlay(std::shared_ptr<const BaseTable> base);

  const BaseTable& base() const { return *base_; }
  const std::shared_ptr<const BaseTable>& sharedBase() const { return base_; }
  const std::vector<Column>& columns() const { return columns_; }
  uint64_t serial() const { return serial_; }
  Row rows() const { return base_->rows + static_cast<Row>(earlierWithId_.size()); }

  Row append(const std::vector<Value>& cells);
  void intern(FieldIndex field, const Value& value) { columns_[field].intern(value); }

  // The appended rows with an id, newest first; kNoRow ends the list.
  Row latestWithId(Code id) const;
  Row earlierWithId(Row row) const { return earlierWithId_[row - base_->rows]; }

  // Appends the appended rows below `end` that pass, dead ones included.
  void match(SortPredicates predicates, Row end, std::vector<Row>& rows) const;
  // The same for the rows with `code` in the first sort column.
  void runOf(Code code, Row end, std::vector<Row>& rows) const;

 private:
  // Appended rows are filed in a tree as deep as the base's run index.
  struct Child {
    Code code;
    uint32_t target;  // A node; at the bottom, the latest row.
  };
  using Node = std::vector<Child>;

  static uint32_t seek(const Node& node, Code code);
  void file(Row row);
  void descend(size_t level, uint32_t target, SortPredicates predicates, Row end,
               std::vector<Row>& rows) const;

  std::shared_ptr<const BaseTable> base_;
  std::vector<Column> columns_;
  uint64_t serial_;
  std::vector<Node> nodes_;
  std::vector<Row> earlierInRun_;
  std::vector<Row> earlierWithId_;
  std::vector<std::vector<Row>> latestWithId_;  // In pages of codes, made on first use.
};

}  // namespace ratebook
