#include "price/span_totals.h"

namespace ratebook {

std::vector<int64_t> SpanTotals::unpriced() const { return std::vector<int64_t>(choices_, INT64_MAX); }

void SpanTotals::addTo(std::vector<ChoiceTotal>& totals, Code currency) && {
  std::vector<int64_t> least = unpriced();
  for (int power = 31 - std::countl_zero(choices_); power >= 0; --power) {
    // Each stretch of twice this length hands its minimum to its two halves.
    const uint32_t length = 1U << power;
    for (uint32_t start = choices_; start-- > 0;) {
      if (start >= length) least[start] = std::min(least[start], least[start - length]);
      if (!least_[power].empty()) least[start] = std::min(least[start], least_[power][start]);
    }
  }
  const std::vector<uint32_t> rows = std::move(counts_).totals();
  for (uint32_t choice = 0; choice < choices_; ++choice)
    totals[choice].add(rows[choice], least[choice], currency);
}

}  // namespace ratebook
