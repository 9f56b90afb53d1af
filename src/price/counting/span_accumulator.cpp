#include "price/counting/span_accumulator.h"

namespace ratebook {

std::vector<Offer> SpanAccumulator::unpriced() const { return std::vector<Offer>(choices_); }

void SpanAccumulator::addTo(std::vector<ChoiceTotal>& totals, CurrencyCode currency) && {
  std::vector<Offer> least = unpriced();
  for (int power = 31 - std::countl_zero(choices_); power >= 0; --power) {
    // `least` holds the blocks of twice this length. Each stays as its own first half, and is handed to its
    // second.
    const uint32_t length = 1U << power;
    for (uint32_t start = choices_; start-- > 0;) {
      if (start >= length) least[start].keepCheaper(least[start - length]);
      if (!least_[power].empty()) least[start].keepCheaper(least_[power][start]);
    }
  }
  const std::vector<uint32_t> rows = std::move(counts_).totals();
  for (uint32_t choice = 0; choice < choices_; ++choice)
    totals[choice].add(rows[choice], least[choice], currency);
}

}  // namespace ratebook
