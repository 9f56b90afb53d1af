#pragma once

#include <optional>
#include <span>
#include <vector>

#include "base/decimal.h"

namespace ratebook {

// An exact amount on its way to being rounded. Decimals will not do, since a third of a fee falls on each of
// three nights.
//
// A result that outgrows 128 bits is lost, and so is everything made from it. Only `rounded` need be checked.
class Fraction {
 public:
  Fraction(Int128 whole = 0) : top_(whole) {}
  explicit Fraction(const Decimal& value) : top_(value.units), bottom_(powerOfTen(value.decimals)) {}
  // In its lowest terms. `bottom` is positive.
  static Fraction ratio(Int128 top, Int128 bottom);

  Fraction operator+(const Fraction& other) const;
  Fraction operator-() const { return {-top_, bottom_}; }
  Fraction operator-(const Fraction& other) const { return *this + -other; }
  Fraction operator*(const Fraction& other) const;
  // Lost unless it is positive.
  Fraction inverse() const { return top_ > 0 ? Fraction(bottom_, top_) : lost(); }

  Int128 top() const { return top_; }
  Int128 bottom() const { return bottom_; }
  bool isLost() const { return bottom_ == 0; }
  bool isZero() const { return top_ == 0 && !isLost(); }
  bool isPositive() const { return top_ > 0; }
  bool isNegative() const { return top_ < 0; }
  // To a whole number.
  std::optional<Int128> rounded(Rounding rounding) const;

 private:
  Fraction(Int128 top, Int128 bottom) : top_(top), bottom_(bottom) {}
  static Fraction lost() { return {0, 0}; }

  Int128 top_;
  Int128 bottom_ = 1;
};

inline Fraction atLeastZero(const Fraction& value) { return value.isNegative() ? Fraction() : value; }
Fraction atMost(const Fraction& value, const Fraction& most);
// The same for whole numbers, so that one formula serves both.
inline int64_t atLeastZero(int64_t value) { return value < 0 ? 0 : value; }
inline int64_t atMost(int64_t value, int64_t most) { return value > most ? most : value; }

// Shares out a whole amount in proportion to some weights, or equally if they add up to zero. Nothing if the
// numbers are too large.
//
// It is the method of largest remainders: round each share toward zero, then hand out what is left, one each,
// to the shares that lost most, the earlier first. 299 over 43, 14 and 23 is 160.71, 52.33 and 85.96, so the
// two that are left go to the last and the first: 161, 52 and 86.
std::optional<std::vector<Int128>> spread(Int128 amount, std::span<const Fraction> weights);

}  // namespace ratebook
