#pragma once

#include <string_view>

#include "book/named_table.h"

// Where a source has no ids, its rows are numbered, and row 2 of one price list is another price in the next.
// So such a table carries an origin: a name for the rows that were numbered. A change set carries it too.
namespace ratebook {

// The table whose ids give a table's rows their meaning: reservations name resources.
inline std::string_view numberedBy(std::string_view name) {
  return name == kReservations ? kResources : name;
}

// The origin of a table that was just built. It depends on the cells alone, not on how they are stored.
std::string originOf(const Table& table);

// Fails with Conflict unless the table's ids mean what they do in a table of this origin.
// A table that did not know its origin learns it.
Status matchOrigin(NamedTable& table, std::string_view origin);

}  // namespace ratebook
