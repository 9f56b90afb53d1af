#pragma once

#include <string>

#include "book/contents.h"

// What a table may be given to store. The builder and every write ask here.
// An error's message is the problem alone, such as `"x" is not a weekday`. Whoever knows the row says which.
namespace ratebook {

std::string notARule(const Field& field);

// The value that a field stores for an input.
Result<Value> storedCell(const Field& field, Input input);
// Whether a stored cell could ever match the weekday of a stay's night.
Status checkWeekdays(const Field& field, const Value& cell);
Status checkPrefixes(const Value& cell);

// A cell for each field of a table. Its errors start with the name of the field.
Result<Cells> storedRow(const Contents& book, const NamedTable& table, NewRow row);
// Makes such an error a sentence about `subject`.
Status about(std::string_view subject, ErrorCode code, const Error& error);

}  // namespace ratebook
