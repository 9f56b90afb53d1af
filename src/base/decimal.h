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
inline bool fitsInt64(Int128 value) { return value >= -INT64_MAX && value <= INT64_MAX; }
inline Int128 magnitude(Int128 value) { return value < 0 ? -value : value; }
// Whether a size that is `rest` past a multiple of `step` goes on to the next. `odd` says which multiple.
bool roundsAway(Rounding rounding, Int128 rest, Int128 step, bool odd);
// Whether it is a 64-bit decimal at some scale, as every amount in a result must be.
bool fitsResult(const Decimal& amount);

// The runtime takes a number for float noise only if it has more digits and more decimals than these.
constexpr int kFloatDigits = 15;
constexpr int kMoneyDecimals = 4;
// Whether a number of 64 bits or fewer has more digits than that.
bool isAsLongAsNoise(Number number);

void writeDecimal(Buffer& out, const Decimal& value);

}  // namespace ratebook
