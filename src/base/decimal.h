#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "base/bytes.h"

namespace ratebook {

__extension__ using Int128 = __int128;

// Any value that is not text, times 10^12, so that values of every scale compare exactly.
using Number = Int128;
constexpr int kMaxDecimals = 12;
constexpr Number kOne = 1'000'000'000'000;

// Requires 0 <= exponent <= 38.
Int128 powerOfTen(int exponent);
// The step between two Numbers of `decimals` decimals.
inline Number unitOf(int decimals) { return powerOfTen(kMaxDecimals - decimals); }
// The greatest multiple of `step` that is not above `value`.
Number floorTo(Number value, Number step);
bool fitsInt64(Int128 value);

// units / 10^decimals, with 0 to 24 decimals. Total does the arithmetic.
struct Decimal {
  Int128 units = 0;
  int decimals = 0;

  // Reads `-12.50`: up to 19 digits, then up to 12 decimals.
  static std::optional<Decimal> parse(std::string_view text);
  // With at least `decimals` decimals, and more only where they are not zero.
  static Decimal of(Number number, int decimals = 0);

  // Requires decimals <= 12.
  Number number() const { return units * unitOf(decimals); }
  void write(Buffer& out) const;
};

void writeDigits(Buffer& out, int64_t units, int decimals = 0);

}  // namespace ratebook
