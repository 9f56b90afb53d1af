#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "ratebook/named_enum.h"

// Exact numbers. These are plain values, which threads may treat as they would an integer.
namespace ratebook {

__extension__ using Int128 = __int128;

// Any value that is not text, times 10^12, so that values of every scale compare exactly.
using Number = Int128;
constexpr int kMaxWholeDigits = 19;
constexpr int kMaxDecimals = 12;
constexpr Number kOne = 1'000'000'000'000;

// units / 10^decimals, with 0 to 12 decimals. Total does the arithmetic.
struct Decimal {
  Int128 units = 0;
  int decimals = 0;

  // Reads `-12.50`: up to 19 digits, then up to 12 decimals.
  static std::optional<Decimal> parse(std::string_view text);
  // With at least `decimals` decimals, and more only where they are not zero.
  static Decimal of(Number number, int decimals = 0);

  // Whether it has no more digits than `parse` reads. `number` and Total need that.
  bool isValid() const;
  Number number() const;
  std::string text() const;
};

// Up is away from zero, and Down toward it.
RATEBOOK_SPELT_ENUM(Rounding, Hyphens, HalfEven, HalfUp, HalfDown, Up, Down);

// An exact sum of products, with up to 24 decimals. The whole part and the fraction have 128 bits each, so
// nothing overflows on the way to a result: round it first, then ask whether it `fits`.
class Total {
 public:
  Total() = default;
  explicit Total(const Decimal& value);
  // Of factors below 10^19.
  static Total product(const Decimal& left, const Decimal& right);

  // The sum must stay below 10^38.
  void add(const Total& other);
  Total rounded(int decimals, Rounding rounding) const;
  // Whether it is a 64-bit decimal at some scale. Its trailing zeros are only how it is shown.
  bool fits() const;
  std::string text() const;

 private:
  Total(Int128 whole, Int128 fraction, int decimals);
  Total negated() const { return {-whole_, -fraction_, decimals_}; }

  Int128 whole_ = 0;     // Rounded down, so that the fraction is never negative.
  Int128 fraction_ = 0;  // In units of 10^-24.
  int decimals_ = 0;     // How many are shown.
};

}  // namespace ratebook
