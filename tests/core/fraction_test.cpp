#include "base/fraction.h"

#include <numeric>

#include "core/rows.h"

namespace ratebook::test {
namespace {

int64_t roundedOf(const Fraction& value, Rounding rounding) {
  return static_cast<int64_t>(value.rounded(rounding).value_or(INT64_MIN));
}

std::vector<int64_t> sharesOf(int64_t amount, const std::vector<Fraction>& weights) {
  const std::vector<Int128> shares = spread(amount, weights).value_or(std::vector<Int128>());
  return {shares.begin(), shares.end()};
}

TEST(Fraction, RoundsByEachRuleWhateverTheSign) {
  // Half even, half up, half down, up, down.
  const std::vector<std::pair<int64_t, std::array<int64_t, 5>>> tenths = {{20, {2, 2, 2, 2, 2}},
                                                                          {21, {2, 2, 2, 3, 2}},
                                                                          {25, {2, 3, 2, 3, 2}},
                                                                          {29, {3, 3, 3, 3, 2}},
                                                                          {35, {4, 4, 3, 4, 3}}};
  for (const auto& [units, expected] : tenths) {
    for (const Rounding rounding : kEvery<Rounding>) {
      const int64_t size = expected[static_cast<size_t>(rounding)];
      EXPECT_EQ(roundedOf(Fraction(Decimal{units, 1}), rounding), size);
      EXPECT_EQ(roundedOf(Fraction(Decimal{-units, 1}), rounding), -size);
      EXPECT_EQ(Total({units, 1}).rounded(0, rounding).text(), std::to_string(size));
    }
  }
}

TEST(Fraction, KeepsTheLawsOfArithmeticAtEverySize) {
  forEachSeedAndMode(300, [](Random& random) {
    const auto draw = [&] {
      const auto part = [&] { return static_cast<int64_t>(random.bits() >> random.between(38, 63)); };
      return Fraction::ratio(random.oneIn(3) ? -part() : part(), part() + 1);
    };
    const Fraction a = draw();
    const Fraction b = draw();
    const Fraction c = draw();
    ASSERT_TRUE((a * (b + c) - a * b - a * c).isZero());
    ASSERT_TRUE((a + b - b - a).isZero());
    if (a.isPositive()) {
      ASSERT_EQ(roundedOf(a * a.inverse(), Rounding::Up), 1);
    }
    ASSERT_FALSE((atMost(a, b) - a).isPositive() || (atMost(a, b) - b).isPositive());
  });
}

TEST(Fraction, CancelsBeforeItIsLostAndThenStaysLost) {
  const Int128 large = powerOfTen(30);
  EXPECT_EQ(roundedOf(Fraction(large) * Fraction::ratio(powerOfTen(20) + 1, large * 1000), Rounding::Down),
            100'000'000'000'000'000);
  const Fraction lost = Fraction(large) * large;
  for (const Fraction& each : {lost, lost * 0, lost + 1, Fraction() - lost, atLeastZero(lost),
                               atMost(lost, Fraction(1)), atMost(Fraction(1), lost), lost.inverse()})
    EXPECT_FALSE(each.rounded(Rounding::HalfUp).has_value());
  EXPECT_FALSE(spread(large, std::vector<Fraction>{large, 1}).has_value());
}

TEST(Spread, GivesWhatIsLeftToTheLargestRemaindersAndTheEarliest) {
  EXPECT_EQ(sharesOf(299, {43, 14, 23}), (std::vector<int64_t>{161, 52, 86}));
  EXPECT_EQ(sharesOf(-1000, {5, 5, 5}), (std::vector<int64_t>{-334, -333, -333}));
  EXPECT_EQ(sharesOf(5, {0, 0, 0}), (std::vector<int64_t>{2, 2, 1}));
  EXPECT_EQ(sharesOf(10, {Fraction::ratio(1, 2), Fraction::ratio(1, 3)}), (std::vector<int64_t>{6, 4}));
  EXPECT_EQ(sharesOf(8, {100, -20}), (std::vector<int64_t>{10, -2}));
}

TEST(Spread, AddsUpAndStraysByLessThanOne) {
  forEachSeedAndMode(200, [](Random& random) {
    const int64_t amount = random.between(-100'000, 100'000);
    std::vector<int64_t> weights(random.between(1, 9));
    for (int64_t& weight : weights) weight = random.between(1, 1000);
    const int64_t sum = std::accumulate(weights.begin(), weights.end(), int64_t{0});
    const std::vector<int64_t> shares = sharesOf(amount, {weights.begin(), weights.end()});
    ASSERT_EQ(std::accumulate(shares.begin(), shares.end(), int64_t{0}), amount);
    for (size_t at = 0; at < shares.size(); ++at)
      ASSERT_LT(std::abs(shares[at] * sum - amount * weights[at]), sum);
  });
}

}  // namespace
}  // namespace ratebook::test
