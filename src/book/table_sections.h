#pragma once

#include <list>
#include <vector>

#include "book/named_table.h"
#include "book/snapshot.h"
#include "ratebook/book.h"

// Where a snapshot keeps each table. Prices, resources and reservations have sections of their own, which
// every release can read. Any other table, and every setting, is stored by name.
namespace ratebook {

// The resources come before the reservations. `sections` are those of `snapshot`.
Result<std::vector<StoredTable>> readTables(const Bytes& snapshot, const Sections& sections);
// The sections that it adds point into `tables` and `scratch`.
void writeTables(const std::vector<StoredTable>& tables, Sections& sections, std::list<Buffer>& scratch);

}  // namespace ratebook
