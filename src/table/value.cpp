#include "table/value.h"

#include <algorithm>

#include "base/civil.h"
#include "base/json.h"
#include "base/result.h"

namespace ratebook {

bool Field::holds(int64_t units) const {
  const auto within = [&](int64_t most) { return units >= -most && units <= most; };
  switch (type) {
    case FieldType::Integer:
      return within((int64_t{1} << 53) - 1);
    case FieldType::Boolean:
      return units == 0 || units == 1;
    case FieldType::Date:
      return within(kFarthestDay);
    case FieldType::Datetime:
      return within(kFarthestInstant);
    case FieldType::Time:
      return units >= 0 && units <= kDayCycle.end;
    case FieldType::MonthDay:
      return units >= kYearCycle.first && units < kYearCycle.end;
    default:
      return within(INT64_MAX);
  }
}

Value Value::ofScaled(Number number) { return {number, {}, Kind::Numeric}; }

Value Value::ofDecimal(const Decimal& decimal) {
  if (!decimal.isValid()) return {0, {}, Kind::Numeric, UINT8_MAX};
  return {decimal.number(), {}, Kind::Numeric, static_cast<uint8_t>(decimal.decimals)};
}

Value Value::ofText(std::string_view text) { return {0, std::string(text), Kind::Text}; }

void storeField(Buffer& out, const Field& field) {
  out.text(field.name);
  out.u8(static_cast<uint8_t>(field.type));
  out.u8(static_cast<uint8_t>(field.collation));
  out.u8(static_cast<uint8_t>(field.form));
  out.u8(field.hidden ? 1 : 0);
}

Field loadField(Reader& in) {
  return {std::string(in.text()), in.choice<FieldType>(), in.choice<Collation>(), in.choice<CellForm>(),
          in.flag()};
}

void storeValue(Buffer& out, const Value& value) {
  out.u8(static_cast<uint8_t>(value.kind));
  if (value.kind == Value::Kind::Text) out.text(value.text);
  if (value.kind != Value::Kind::Numeric) return;
  const Decimal shortest = Decimal::of(value.number);
  out.i64(static_cast<int64_t>(shortest.units));
  out.u8(static_cast<uint8_t>(shortest.decimals));
}

Value loadValue(Reader& in) {
  const Value::Kind kind = in.choice(Value::Kind::Text);
  if (kind == Value::Kind::Null) return {};
  if (kind == Value::Kind::Text) return Value::ofText(in.text());
  const int64_t units = in.i64();
  return Value::ofScaled(units * unitOf(in.choice(uint8_t{kMaxDecimals})));
}

bool isInRange(const Value& value) {
  return value.decimals <= kMaxDecimals && Decimal{value.number, kMaxDecimals}.isValid();
}

std::string shownValue(const Value& value) {
  if (!isInRange(value)) return "a number with too many digits";
  return value.kind == Value::Kind::Numeric ? Decimal::of(value.number).text() : shown(value.text);
}

std::string notOfType(const Value& value, FieldType type) {
  return joined({shownValue(value), " is not a value of the type ", nameOf(type)});
}

bool allDigits(std::string_view text) {
  return !text.empty() && std::all_of(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
}

int compareText(std::string_view left, std::string_view right, Collation collation) {
  if (collation == Collation::Ids) {
    const size_t leftDigits = allDigits(left) ? left.size() : SIZE_MAX;
    const size_t rightDigits = allDigits(right) ? right.size() : SIZE_MAX;
    if (leftDigits != rightDigits) return threeWay(leftDigits, rightDigits);
  }
  return left.compare(right);  // UTF-8 bytes order as their code points do.
}

int compareValues(const Value& left, const Value& right, Collation collation) {
  if (left.kind != right.kind) return threeWay(left.kind, right.kind);
  if (left.kind == Value::Kind::Text) return compareText(left.text, right.text, collation);
  return threeWay(left.number, right.number);
}

}  // namespace ratebook
