#pragma once

#include "price/condition.h"

namespace ratebook {

// Whether `narrowest` looks at a condition: one of ranges, or of rules that are not of text.
bool hasWidth(const Table& table, const Condition& condition);

// Negative if the left row's cell is the narrower. One that lies within another always is.
int compareWidths(const Table& table, const Condition& condition, Row left, Row right);

}  // namespace ratebook
