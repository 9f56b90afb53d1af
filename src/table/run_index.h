#pragma once

#include <span>
#include <vector>

#include "table/predicate.h"

namespace ratebook {

// One predicate for each sort column of a table, in that order; null where any code will do.
using SortPredicates = std::span<const Predicate* const>;

// Base rows are sorted by their sort columns, so the leading ones form runs. This is the tree of those runs:
// a look-up descends it, then scans the few rows that are left.
class RunIndex {
 public:
  RunIndex() = default;
  RunIndex(const std::vector<BaseColumn>& columns, const std::vector<FieldIndex>& sortFields);
  // As format 1 stored it.
  void write(Buffer& out) const;

  size_t depth() const { return levels_.size(); }
  // The rows with `code` in the first sort column.
  Span runOf(Code code) const;
  // A guess at how many runs `match` would visit.
  float cost(SortPredicates predicates) const;
  // Appends the base rows that pass, in order.
  void match(SortPredicates predicates, std::vector<Row>& rows) const;

 private:
  // A node for each run: its code, and where its children (or at the last level, its rows) start.
  // One more node closes the level.
  struct Level {
    struct Node {
      Code code;
      uint32_t start;
    };

    std::vector<Node> nodes;
    uint32_t size = 0;

    [[gnu::always_inline]] Code code(uint32_t node) const { return nodes[node].code; }
    [[gnu::always_inline]] uint32_t start(uint32_t node) const { return nodes[node].start; }
    Span children(uint32_t node) const { return {start(node), start(node + 1)}; }
    uint32_t seek(Span among, Code wanted) const;
  };

  class Scanner;

  void descend(size_t at, Span nodes, SortPredicates predicates, Scanner& scanner) const;

  std::vector<Level> levels_;
  Row rows_ = 0;
};

}  // namespace ratebook
