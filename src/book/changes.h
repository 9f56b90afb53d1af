#pragma once

#include <array>
#include <vector>

#include "book/book.h"

namespace ratebook {

// How a table differs from what was opened. It is worked out when asked for, so a long-lived book keeps no
// log.
struct TableDifference {
  std::vector<Row> upserted;  // Rows of the current table.
  std::vector<Value> removed;
};

// Requires book.table(name).
TableDifference differenceOf(const Book& book, TableName name);

// Changes to replay. A table that the book lacks has none.
struct ChangeSet {
  struct TableChanges {
    std::vector<Cells> upserted;  // Each with an id; reservations are complete.
    std::vector<Value> removed;
    std::string origin;  // Of the row numbers that these rely on, or empty. See numbering.h.
  };

  std::array<TableChanges, kAllTables.size()> tables;
  std::vector<Value> moved;  // The upserted reservations that the book should have already.

  TableChanges& operator[](TableName name) { return tables[static_cast<size_t>(name)]; }
};

// All or nothing. Reservations must pass the calendar's rules.
Status applyChanges(Book& book, ChangeSet changes);

}  // namespace ratebook
