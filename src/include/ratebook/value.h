#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ratebook/decimal.h"

// What cells hold. These are plain values: each owns its contents, and threads may treat it as they would a
// std::string.
namespace ratebook {

// Milliseconds from 1970-01-01T00:00Z.
using Instant = int64_t;
// Days from 1970-01-01.
using Day = int64_t;

// A Time is seconds into a day. A MonthDay is a Day of the year 2000, which has a 29 February.
RATEBOOK_ENUM(FieldType, String, Integer, Decimal, Boolean, Date, Datetime, Time, MonthDay);
// How text is ordered: by code point, or as ids are (all digits first, shorter before longer).
RATEBOOK_ENUM(Collation, CodePoint, Ids);
// What a cell that is not empty holds: one value of the field's type, or a Rule over such values.
RATEBOOK_ENUM(CellForm, Single, Rule);

// A field's position in its table.
using FieldIndex = uint32_t;
constexpr FieldIndex kNoField = UINT32_MAX;

struct Field {
  std::string name;
  FieldType type = FieldType::String;
  Collation collation = Collation::CodePoint;
  CellForm form = CellForm::Single;
  bool hidden = false;  // The core's own; never in a result.

  bool holdsRules() const { return form == CellForm::Rule; }
  bool storesText() const { return form != CellForm::Single || type == FieldType::String; }
  // Whether `units` is in the range of this field's type.
  bool holds(int64_t units) const;
};

// Null, text, or a Number: booleans are 0 and 1, dates a Day and datetimes an Instant.
// Text is UTF-8, and is compared as it is. The JavaScript package puts it in Unicode NFC first.
struct Value {
  enum class Kind : uint8_t { Null, Numeric, Text };

  Number number = 0;
  std::string text;
  Kind kind = Kind::Null;
  uint8_t decimals = 0;   // As written. It widens a column, and plays no part in comparisons.
  bool percent = false;   // For the amount of an adjustment: whether it is written as a percentage.
  bool isSample = false;  // The core's own. As a fact, it stands for a band of several values.

  // Of a Number, which is the value times 10^12.
  static Value ofScaled(Number number);
  static Value ofWhole(int64_t whole) { return ofScaled(whole * kOne); }
  // A book refuses what this makes of a decimal that is not valid.
  static Value ofDecimal(const Decimal& decimal);
  static Value ofText(std::string_view text);

  bool isNull() const { return kind == Kind::Null; }
  int64_t whole() const { return static_cast<int64_t>(number / kOne); }
  // Whether it is null or the kind of value that `type` has.
  bool suits(FieldType type) const { return isNull() || (kind == Kind::Text) == (type == FieldType::String); }
};

// `Is` is a bare value: it matches as `Eq` does, and is returned bare.
// `Or` parts the alternatives of a list of bands. `Yields` is the core's own: see price/ladders.h.
RATEBOOK_ENUM(Operator, Is, Eq, Ne, In, NotIn, Between, Gt, Gte, Lt, Lte, Or, Yields);

// In and NotIn take any number of values, Between two, Or none, and the others one.
struct Term {
  Operator op = Operator::Is;
  std::vector<Value> values;

  bool takesList() const { return op == Operator::In || op == Operator::NotIn || op == Operator::Between; }
  bool compares() const { return op >= Operator::Between && op <= Operator::Lte; }
};

// Terms that must all hold, or several such between Ors: a rule cell, or one field's filter. With no term it
// admits everything.
struct Rule {
  std::vector<Term> terms;
};

// A place between values: just below one, just above one, or an open end.
struct Cut {
  enum class Side : uint8_t { Start, Below, Above, End };

  Value value;
  Side side = Side::Start;

  static Cut start() { return {}; }
  static Cut end() { return {{}, Side::End}; }
  static Cut below(const Value& value);
  static Cut above(const Value& value);
  bool isOpen() const { return side == Side::Start || side == Side::End; }
};

// The values between two cuts: a band such as 10 to 49, or a single value.
struct Interval {
  Cut low;
  Cut high;

  bool isPoint() const;
  // A value in it that `field` could hold with `decimals` decimals: the lowest, where there is one.
  std::optional<Value> example(const Field& field, int decimals) const;
};

// Room for a text that is stored in a shorter form, as a UUID is.
using TextScratch = std::array<char, 36>;

}  // namespace ratebook
