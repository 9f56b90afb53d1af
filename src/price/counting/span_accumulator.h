#pragma once

#include <array>
#include <bit>
#include <cassert>
#include <vector>

#include "price/choices.h"
#include "query/coverage.h"

// Adds a row to the count and the lowest amount of a span of choices in constant time, however long the span
// is.
//
// Counts go in a difference array. Amounts go in a sparse table that is used backwards: any span is the union
// of two blocks whose length is a power of two, and the amount is noted on those. The blocks may overlap,
// which does no harm to a minimum. At the end each block hands its amount down to its halves, and so to
// single choices.
//
// A row of 95.00 for the five choices 2 to 6 notes +1 at 2 and -1 at 7, and 95.00 on the blocks 2–5 and 3–6.
namespace ratebook {

class SpanAccumulator {
 public:
  explicit SpanAccumulator(uint32_t choices) : choices_(choices), counts_(choices) {}

  void add(Span span, uint32_t rows, const Offer& offer) {
    assert(span.begin < span.end && span.end <= choices_);
    counts_.add(span, rows);
    const int power = 31 - std::countl_zero(span.size());
    std::vector<Offer>& least = least_[power];
    if (least.empty()) least = unpriced();
    for (const uint32_t start : {span.begin, span.end - (1U << power)}) least[start].keepCheaper(offer);
  }
  void addTo(std::vector<ChoiceTotal>& totals, CurrencyCode currency) &&;

 private:
  std::vector<Offer> unpriced() const;

  uint32_t choices_;
  Coverage counts_;
  // least_[n][start] is the cheapest row noted for the block of 2^n choices from `start`.
  std::array<std::vector<Offer>, 32> least_;
};

}  // namespace ratebook
