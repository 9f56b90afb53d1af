#pragma once

#include <vector>

#include "book/contents.h"

namespace ratebook {

// How a table differs from what was opened. It is worked out when asked for, so a long-lived book keeps no
// log.
struct TableDifference {
  std::vector<Row> upserted;  // Rows of the current table.
  std::vector<std::string> removed;
};

TableDifference differenceOf(const NamedTable& table);

// Changes to replay, for different tables that the book has. The cells of a block are marked as such already.
using ChangeSet = std::vector<TableChanges<Cells>>;

// All or nothing. Reservations must pass the calendar's rules.
Status applyChanges(Contents& book, ChangeSet changes);

}  // namespace ratebook
