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

void writeDecimal(Buffer& out, const Decimal& value);

}  // namespace ratebook
