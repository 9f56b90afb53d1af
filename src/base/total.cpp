#include <algorithm>
#include <cassert>

#include "base/decimal.h"

namespace ratebook {

namespace {

constexpr int kFractionDigits = 2 * kMaxDecimals;
constexpr Int128 kWhole = kOne * kOne;

// The step between two fractions of `decimals` decimals.
Int128 stepOf(int decimals) { return powerOfTen(kFractionDigits - decimals); }

}  // namespace

Total::Total(Int128 whole, Int128 fraction, int decimals) : decimals_(decimals) {
  const Int128 carried = floorTo(fraction, kWhole);
  whole_ = whole + carried / kWhole;
  fraction_ = fraction - carried;
}

Total::Total(const Decimal& value)
    : Total(value.number() / kOne, value.number() % kOne * kOne, value.decimals) {}

// Long multiplication, with a factor's whole part and its fraction as the two digits.
Total Total::product(const Decimal& left, const Decimal& right) {
  const Int128 leftWhole = left.number() / kOne;
  const Int128 leftFraction = left.number() % kOne;
  const Int128 rightWhole = right.number() / kOne;
  const Int128 rightFraction = right.number() % kOne;
  assert(std::max({leftWhole, -leftWhole, rightWhole, -rightWhole}) <= powerOfTen(19));
  const Int128 middle = leftWhole * rightFraction + leftFraction * rightWhole;
  return {leftWhole * rightWhole + middle / kOne, middle % kOne * kOne + leftFraction * rightFraction,
          left.decimals + right.decimals};
}

void Total::add(const Total& other) {
  assert(std::max(whole_, -whole_) < powerOfTen(38));
  *this = {whole_ + other.whole_, fraction_ + other.fraction_, std::max(decimals_, other.decimals_)};
}

Total Total::rounded(int decimals, Rounding rounding) const {
  if (whole_ < 0) return negated().rounded(decimals, rounding).negated();
  const Int128 step = stepOf(decimals);
  Int128 kept = fraction_ / step;
  const bool odd = (decimals == 0 ? whole_ : kept) % 2 == 1;
  if (roundsAway(rounding, fraction_ % step, step, odd)) ++kept;
  return {whole_, kept * step, decimals};
}

bool Total::fits() const {
  if (whole_ < 0) return negated().fits();
  int needed = 0;
  while (fraction_ % stepOf(needed) != 0) ++needed;
  return whole_ <= INT64_MAX / powerOfTen(needed) &&
         fitsInt64(whole_ * powerOfTen(needed) + fraction_ / stepOf(needed));
}

std::string Total::text() const {
  if (whole_ < 0) return "-" + negated().text();
  const std::string fraction = Decimal{fraction_ / stepOf(decimals_), decimals_}.text();
  return Decimal{whole_, 0}.text() + fraction.substr(1);  // Without the zero before the point.
}

}  // namespace ratebook
