#pragma once

#include <span>
#include <vector>

#include "table/predicate.h"

namespace ratebook {

// One predicate for each sort column of a table, in that order; null where any code will do.
using SortPredicates = std::span<const Predicate* const>;

// Base rows are sorted by their sort columns, so the leading ones form runs. This is the tree of those runs,
// read in place: a look-up descends it, then scans the few rows that are left.
class RunIndex {
 public:
  // `columns` holds the codes of each sort column, in stored row order.
  static void write(const std::vector<const std::vector<Code>*>& columns, Row rows, Buffer& out);
  static RunIndex read(Reader& in, Row rows, size_t sortColumns);

  size_t depth() const { return levels_.size(); }
  // The rows with `code` in the first sort column.
  Span runOf(Code code) const;
  // A guess at how many runs `match` would visit.
  float cost(SortPredicates predicates) const;
  // Appends the base rows that pass, in order.
  void match(SortPredicates predicates, std::vector<Row>& rows) const;

 private:
  // A node for each run: its code, and where its children (or at the last level, its rows) start.
  struct Level {
    const char* nodes;
    uint32_t size;

    Code code(uint32_t node) const { return load<Code>(nodes + size_t{node} * 8); }
    uint32_t start(uint32_t node) const { return load<uint32_t>(nodes + size_t{node} * 8 + 4); }
    Span children(uint32_t node) const { return {start(node), start(node + 1)}; }
    uint32_t seek(Span among, Code wanted) const;
  };

  class Scanner;

  void descend(size_t at, Span nodes, SortPredicates predicates, Scanner& scanner) const;

  std::vector<Level> levels_;
  Row rows_ = 0;
};

}  // namespace ratebook
