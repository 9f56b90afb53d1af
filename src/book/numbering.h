#pragma once

#include <string_view>

#include "book/book.h"

// Where a source has no ids, its rows are numbered, and row 2 of one price list is another price in the next.
// So such a table carries an origin: a name for the rows that were numbered. A change set carries it too.
namespace ratebook {

// The table whose ids give a table's rows their meaning: reservations name resources.
inline TableName numberedBy(TableName name) {
  return name == TableName::Reservations ? TableName::Resources : name;
}

// Gives a table that was just built its origin, which depends on the cells alone, not on how they are stored.
void recordOrigin(Book& book, TableName name);

// Fails with Conflict unless the ids of the book's table mean what they do in a table of this origin.
// A table that did not know its origin learns it. Requires book.table(name).
Status matchOrigin(Book& book, TableName name, std::string_view origin);

}  // namespace ratebook
