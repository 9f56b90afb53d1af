#include "base/decimal.h"

#include <algorithm>
#include <array>
#include <cassert>

namespace ratebook {

namespace {

constexpr auto kPowersOfTen = [] {
  std::array<Int128, 39> powers{1};
  for (size_t i = 1; i < powers.size(); ++i) powers[i] = powers[i - 1] * 10;
  return powers;
}();

using Digits = std::array<char, 48>;

// Gives the end of `digits`, where it has written the number.
template <typename Unsigned>
std::string_view spell(Digits& digits, bool negative, Unsigned rest, int decimals) {
  size_t at = digits.size();
  for (int written = 0; rest != 0 || written <= decimals; ++written) {
    if (written == decimals && written > 0) digits[--at] = '.';
    digits[--at] = static_cast<char>('0' + static_cast<int>(rest % 10));
    rest /= 10;
  }
  if (negative) digits[--at] = '-';
  return {digits.data() + at, digits.size() - at};
}

std::string_view spell(Digits& digits, const Decimal& value) {
  const Int128 size = magnitude(value.units);
  // Dividing 128 bits is slow.
  if (size <= UINT64_MAX) return spell(digits, value.units < 0, static_cast<uint64_t>(size), value.decimals);
  return spell(digits, value.units < 0, size, value.decimals);
}

}  // namespace

Int128 powerOfTen(int exponent) {
  assert(exponent >= 0 && static_cast<size_t>(exponent) < kPowersOfTen.size());
  return kPowersOfTen[static_cast<size_t>(exponent)];
}

Number floorTo(Number value, Number step) {
  const Number rest = value % step;
  return value - (rest < 0 ? rest + step : rest);
}

bool roundsAway(Rounding rounding, Int128 rest, Int128 step, bool odd) {
  if (rounding >= Rounding::Up) return rounding == Rounding::Up && rest > 0;
  if (rest != step - rest) return rest > step - rest;
  return rounding == Rounding::HalfUp || (rounding == Rounding::HalfEven && odd);
}

bool fitsResult(const Decimal& amount) {
  return fitsInt64(amount.units) || (amount.isValid() && Total(amount).fits());
}

std::optional<Decimal> Decimal::parse(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative) text.remove_prefix(1);
  const size_t point = std::min(text.find('.'), text.size());
  const size_t decimals = point == text.size() ? 0 : text.size() - point - 1;
  if (point == 0 || point > kMaxWholeDigits || decimals > kMaxDecimals || text.back() == '.')
    return std::nullopt;
  Int128 units = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    if (at == point) continue;
    if (text[at] < '0' || text[at] > '9') return std::nullopt;
    units = units * 10 + (text[at] - '0');
  }
  return Decimal{negative ? -units : units, static_cast<int>(decimals)};
}

Decimal Decimal::of(Number number, int decimals) {
  while (number % unitOf(decimals) != 0) ++decimals;
  return {number / unitOf(decimals), decimals};
}

bool Decimal::isValid() const {
  if (decimals < 0 || decimals > kMaxDecimals) return false;
  const Int128 tooLarge = powerOfTen(kMaxWholeDigits + decimals);
  return -tooLarge < units && units < tooLarge;
}

Number Decimal::number() const { return units * unitOf(decimals); }

std::string Decimal::text() const {
  Digits digits;
  return std::string(spell(digits, *this));
}

void writeDecimal(Buffer& out, const Decimal& value) {
  Digits digits;
  const std::string_view text = spell(digits, value);
  char* to = out.extend(text.size());
  for (const char digit : text) *to++ = digit;
}

bool isAsLongAsNoise(Number number) {
  auto digits = static_cast<int64_t>(Decimal::of(number).units);
  while (digits != 0 && digits % 10 == 0) digits /= 10;
  return digits / static_cast<int64_t>(powerOfTen(kFloatDigits)) != 0;
}

}  // namespace ratebook
