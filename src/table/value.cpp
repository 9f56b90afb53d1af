#include "table/value.h"

#include <algorithm>

#include "base/civil.h"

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
    default:
      return within(INT64_MAX);
  }
}

void Field::write(Buffer& out) const {
  out.text(name);
  out.u8(static_cast<uint8_t>(type));
  out.u8(static_cast<uint8_t>(collation));
  out.u8(rules ? 1 : 0);
  out.u8(hidden ? 1 : 0);
}

Field Field::read(Reader& in) {
  return {std::string(in.text()), in.choice(FieldType::Datetime), in.choice(Collation::Ids), in.flag(),
          in.flag()};
}

Value Value::ofNumber(Number number) { return {number, {}, Kind::Numeric}; }

Value Value::ofText(std::string_view text) { return {0, std::string(text), Kind::Text}; }

void Value::write(Buffer& out) const {
  out.u8(static_cast<uint8_t>(kind));
  if (kind == Kind::Text) out.text(text);
  if (kind != Kind::Numeric) return;
  const Decimal shortest = Decimal::of(number);
  out.i64(static_cast<int64_t>(shortest.units));
  out.u8(static_cast<uint8_t>(shortest.decimals));
}

Value Value::read(Reader& in) {
  const Kind kind = in.choice(Kind::Text);
  if (kind == Kind::Null) return {};
  if (kind == Kind::Text) return ofText(in.text());
  const int64_t units = in.i64();
  return ofNumber(units * unitOf(in.choice(uint8_t{kMaxDecimals})));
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
