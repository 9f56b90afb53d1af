#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "base/bytes.h"
#include "base/decimal.h"

namespace ratebook {

enum class FieldType : uint8_t { String, Integer, Decimal, Boolean, Date, Datetime };

// How text is ordered: by code point, or as ids are (all digits first, shorter before longer).
enum class Collation : uint8_t { CodePoint, Ids };

// A field's position in its table.
using FieldIndex = uint32_t;
constexpr FieldIndex kNoField = UINT32_MAX;

struct Field {
  std::string name;
  FieldType type = FieldType::String;
  Collation collation = Collation::CodePoint;
  bool rules = false;   // Cells are encoded rules over values of `type`.
  bool hidden = false;  // The core's own; never in a result.

  bool storesText() const { return rules || type == FieldType::String; }
  // Whether `units` is in the range of this field's type.
  bool holds(int64_t units) const;

  void write(Buffer& out) const;
  static Field read(Reader& in);
};

// Null, text, or a Number: booleans are 0 and 1, dates days and datetimes milliseconds from 1970.
struct Value {
  enum class Kind : uint8_t { Null, Numeric, Text };

  Number number = 0;
  std::string text;
  Kind kind = Kind::Null;
  uint8_t decimals = 0;  // As written. It widens a column, and plays no part in comparisons.

  static Value ofNumber(Number number);
  static Value ofWhole(int64_t whole) { return ofNumber(whole * kOne); }
  static Value ofText(std::string_view text);

  bool isNull() const { return kind == Kind::Null; }
  int64_t whole() const { return static_cast<int64_t>(number / kOne); }
  // Whether it is null or the kind of value that `type` has.
  bool suits(FieldType type) const { return isNull() || (kind == Kind::Text) == (type == FieldType::String); }

  // The stored form, in rule cells, cursors and calendar rules.
  void write(Buffer& out) const;
  static Value read(Reader& in);
};

bool allDigits(std::string_view text);
int compareText(std::string_view left, std::string_view right, Collation collation);
// Negative, zero or positive. Null comes first.
int compareValues(const Value& left, const Value& right, Collation collation = Collation::CodePoint);

template <typename T>
int threeWay(const T& left, const T& right) {
  return (left > right ? 1 : 0) - (left < right ? 1 : 0);
}

}  // namespace ratebook
