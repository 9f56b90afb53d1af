#pragma once

#include "base/decimal.h"

namespace ratebook {

enum class Rounding : uint8_t { HalfEven, HalfUp, HalfDown };

// An exact sum of products, with up to 24 decimals. The whole part and the fraction have 128 bits each, so
// nothing overflows on the way to a result: round it first, then ask whether it `fits`.
class Total {
 public:
  Total() = default;
  explicit Total(const Decimal& value);
  // Requires factors below 10^19.
  static Total product(const Decimal& left, const Decimal& right);

  // Requires a sum below 10^38.
  void add(const Total& other);
  Total rounded(int decimals, Rounding rounding) const;
  // Whether it is a 64-bit decimal at some scale. Its trailing zeros are only how it is shown.
  bool fits() const;
  void write(Buffer& out) const;

 private:
  Total(Int128 whole, Int128 fraction, int decimals);
  Total negated() const { return {-whole_, -fraction_, decimals_}; }

  Int128 whole_ = 0;     // Rounded down, so that the fraction is never negative.
  Int128 fraction_ = 0;  // In units of 10^-24.
  int decimals_ = 0;     // How many are shown.
};

}  // namespace ratebook
