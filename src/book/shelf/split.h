#pragma once

#include <string>

#include "book/contents.h"

// A shelf is a book in parts. Its rows are dealt out by their value in one field, so that a visitor can load
// those of a few values. dealer.h deals them, join.h makes a book of some parts, and holding.h keeps that
// book from answering for rows that it lacks.
namespace ratebook {

// The field by which a shelf is split: a condition of the prices, or a field of the resources.
struct Split {
  std::string table;
  FieldIndex field = kNoField;
};

// What decides which value a table's rows belong to.
struct Placement {
  FieldIndex field = kNoField;  // None if every book of the shelf has the whole table.
  bool byResource = false;      // Whether the field names a resource, and the row goes where that does.
  bool emptyIsAny = false;      // Whether a row with an empty cell there belongs to every value.

  bool isSplit() const { return field != kNoField; }
};

Placement placementOf(const NamedTable& table, const Split& split);

}  // namespace ratebook
