#pragma once

#include <cstdint>

#include "base/bytes.h"
#include "ratebook/decimal.h"

namespace ratebook {

Int128 powerOfTen(int exponent);
// The step between two Numbers of `decimals` decimals.
inline Number unitOf(int decimals) { return powerOfTen(kMaxDecimals - decimals); }
// The greatest multiple of `step` that is not above `value`.
Number floorTo(Number value, Number step);
bool fitsInt64(Int128 value);

// The runtime takes a number for float noise only if it has more digits and more decimals than these.
constexpr int kFloatDigits = 15;
constexpr int kMoneyDecimals = 4;
// Whether a number of 64 bits or fewer has more digits than that.
bool isAsLongAsNoise(Number number);

void writeDecimal(Buffer& out, const Decimal& value);

}  // namespace ratebook
