#pragma once

#include <string_view>

#include "base/bytes.h"
#include "base/decimal.h"
#include "ratebook/value.h"

// Storing and comparing values.
namespace ratebook {

void storeField(Buffer& out, const Field& field);
Field loadField(Reader& in);
// The stored form, in rule cells, cursors and settings.
void storeValue(Buffer& out, const Value& value);
Value loadValue(Reader& in);

inline bool isNumeric(FieldType type) { return type == FieldType::Integer || type == FieldType::Decimal; }
// Null, or text with no letters.
inline bool isEmpty(const Value& value) { return value.kind != Value::Kind::Numeric && value.text.empty(); }
// Whether it has no more digits than Decimal::parse reads, so that sums and products of it cannot overflow.
bool isInRange(const Value& value);
// For messages.
std::string shownValue(const Value& value);
std::string notOfType(const Value& value, FieldType type);

bool allDigits(std::string_view text);
inline bool hasDigit(std::string_view text) {
  return text.find_first_of("0123456789") != std::string_view::npos;
}
int compareText(std::string_view left, std::string_view right, Collation collation);
// Negative, zero or positive. Null comes first.
int compareValues(const Value& left, const Value& right, Collation collation = Collation::CodePoint);

template <typename T>
int threeWay(const T& left, const T& right) {
  return (left > right ? 1 : 0) - (left < right ? 1 : 0);
}

}  // namespace ratebook
