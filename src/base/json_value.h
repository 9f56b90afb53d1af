#pragma once

#include "base/json.h"
#include "ratebook/schema.h"

// Writes values as JSON, in the shapes that users get.
namespace ratebook {

// Of any type but text and decimals.
void writeWhole(Json& out, int64_t whole, FieldType type);
// A value, or null. A decimal gets at least the format's decimals.
void writeValue(Json& out, const Value& value, Format format);

}  // namespace ratebook
