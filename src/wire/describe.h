#pragma once

#include "wire/encode.h"

namespace ratebook::wire {

// The runtime takes a number for float noise only if it has more digits and more decimals than these.
constexpr int kFloatDigits = 15;
constexpr int kMoneyDecimals = 4;

// A book's `info`, and a little that only the runtime needs. web/runtime/core/schema.ts reads it.
void writeDescription(Json& out, const Book& book);

}  // namespace ratebook::wire
