#include "base/fraction.h"

#include <bit>
#include <cassert>
#include <utility>

#include "base/sort.h"

namespace ratebook {

namespace {

// So that the sum of two numbers never overflows.
constexpr int kMostBits = 126;

// Nearly all money is small, and WebAssembly multiplies and divides 128 bits only in slow steps.
[[gnu::always_inline]] inline bool fitsInt32(Int128 value) { return value == static_cast<int32_t>(value); }

int bitsOf(Int128 value) {
  const Int128 size = magnitude(value);
  const auto high = static_cast<uint64_t>(size >> 64);
  return high != 0 ? 128 - std::countl_zero(high) : 64 - std::countl_zero(static_cast<uint64_t>(size));
}

bool multiplyLarge(Int128 left, Int128 right, Int128& product) {
  if (bitsOf(left) + bitsOf(right) > kMostBits) return false;
  product = left * right;
  return true;
}

[[gnu::always_inline]] inline bool multiply(Int128 left, Int128 right, Int128& product) {
  if (!fitsInt32(left) || !fitsInt32(right)) return multiplyLarge(left, right, product);
  const int64_t small = static_cast<int64_t>(left) * static_cast<int64_t>(right);
  product = small;
  return true;
}

struct Division {
  Int128 quotient;
  Int128 rest;
};

// Rounds down. `divisor` is positive.
Division divide(Int128 value, Int128 divisor) {
  if (value >= 0 && (value | divisor) <= INT64_MAX) {
    const int64_t quotient = static_cast<int64_t>(value) / static_cast<int64_t>(divisor);
    return {quotient, static_cast<int64_t>(value) - quotient * static_cast<int64_t>(divisor)};
  }
  const Int128 below = floorTo(value, divisor);
  return {below / divisor, value - below};
}

Int128 commonDivisor(Int128 value, Int128 positive) {
  while (positive != 0) value = std::exchange(positive, divide(value, positive).rest);
  return value;
}

}  // namespace

Fraction Fraction::ratio(Int128 top, Int128 bottom) {
  assert(bottom > 0);
  const Int128 common = commonDivisor(top, bottom);
  return {divide(top, common).quotient, divide(bottom, common).quotient};
}

Fraction Fraction::operator+(const Fraction& other) const {
  if (isZero()) return other;
  if (other.isZero()) return *this;
  if (isLost() || other.isLost()) return lost();
  Int128 mine = top_;
  Int128 theirs = other.top_;
  Int128 bottom = bottom_;
  if (bottom_ != other.bottom_) {
    const Fraction apart =
        bottom_ == 1 || other.bottom_ == 1 ? Fraction(bottom_, other.bottom_) : ratio(bottom_, other.bottom_);
    if (!multiply(top_, apart.bottom_, mine) || !multiply(other.top_, apart.top_, theirs) ||
        !multiply(bottom_, apart.bottom_, bottom))
      return lost();
  }
  const Int128 sum = mine + theirs;
  return fitsInt32(sum) || bitsOf(sum) <= kMostBits ? Fraction(sum, bottom) : lost();
}

Fraction Fraction::operator*(const Fraction& other) const {
  if (isLost() || other.isLost()) return lost();
  Fraction product;
  const auto tryWith = [&](const Fraction& left, const Fraction& right) __attribute__((always_inline)) {
    return multiply(left.top_, right.top_, product.top_) &&
           multiply(left.bottom_, right.bottom_, product.bottom_);
  };
  if (tryWith(*this, other) && fitsInt64(product.bottom_)) return product;
  // Cancelling is slow, so it waits until the numbers are large.
  const Fraction mine = ratio(top_, bottom_);
  const Fraction theirs = ratio(other.top_, other.bottom_);
  return tryWith(ratio(mine.top_, theirs.bottom_), ratio(theirs.top_, mine.bottom_)) ? product : lost();
}

Fraction atMost(const Fraction& value, const Fraction& most) {
  const Fraction excess = value - most;
  return excess.isLost() ? excess : excess.isPositive() ? most : value;
}

std::optional<Int128> Fraction::rounded(Rounding rounding) const {
  if (bottom_ <= 1) return isLost() ? std::nullopt : std::optional(top_);
  const auto [kept, rest] = divide(magnitude(top_), bottom_);
  const Int128 size = kept + (roundsAway(rounding, rest, bottom_, (kept & 1) != 0) ? 1 : 0);
  return top_ < 0 ? -size : size;
}

std::optional<std::vector<Int128>> spread(Int128 amount, std::span<const Fraction> weights) {
  assert(!weights.empty());
  // The weights as whole numbers, over a bottom that each one's divides.
  Int128 bottom = 1;
  for (const Fraction& weight : weights) {
    if (weight.isLost()) return std::nullopt;
    if (weight.bottom() > 1 && !multiply(bottom, Fraction::ratio(bottom, weight.bottom()).bottom(), bottom))
      return std::nullopt;
  }
  std::vector<Int128> shares(weights.size());
  Fraction sum;
  for (size_t at = 0; at < shares.size(); ++at) {
    if (!multiply(weights[at].top(), divide(bottom, weights[at].bottom()).quotient, shares[at]))
      return std::nullopt;
    sum = sum + shares[at];
  }
  if (sum.isLost()) return std::nullopt;

  const Int128 total = sum.isZero() ? Int128{shares.size()} : magnitude(sum.top());
  std::vector<Int128> rests(shares.size());
  Int128 left = magnitude(amount);
  for (size_t at = 0; at < shares.size(); ++at) {
    const Int128 weight = sum.isZero() ? 1 : sum.isNegative() ? -shares[at] : shares[at];
    Int128 scaled = 0;
    if (!multiply(magnitude(amount), weight, scaled)) return std::nullopt;
    const Division share = divide(scaled, total);
    shares[at] = share.quotient;
    rests[at] = share.rest;
    left -= share.quotient;
  }
  if (left > 0) {
    std::vector<uint32_t> order = sequence(shares.size());
    sortRows(order, [&](uint32_t a, uint32_t b) { return rests[a] > rests[b]; });
    for (size_t at = 0; at < static_cast<size_t>(left); ++at) ++shares[order[at]];
  }
  for (Int128& share : shares) share = amount < 0 ? -share : share;
  return shares;
}

}  // namespace ratebook
