#pragma once

#include <array>
#include <bit>
#include <cassert>
#include <vector>

#include "price/choices.h"
#include "query/coverage.h"

namespace ratebook {

// Adds rows to a span of choices in constant time, however long the span is.
class SpanTotals {
 public:
  explicit SpanTotals(uint32_t choices) : choices_(choices), counts_(choices) {}

  void add(Span span, uint32_t rows, const Offer& offer) {
    assert(span.begin < span.end && span.end <= choices_);
    counts_.add(span, rows);
    // Two stretches of a power of two cover the span. They may overlap, which a minimum does not mind.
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
  std::array<std::vector<Offer>, 32> least_;  // For the 2^n choices from each one on.
};

}  // namespace ratebook
