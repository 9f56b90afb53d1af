#pragma once

#include <optional>
#include <vector>

#include "price/price_table.h"

namespace ratebook {

struct QuoteRequest {
  struct Line {
    Facts facts;
    Number quantity;  // Not negative. It is the fact of the quantity condition too, unless tiers by volume
                      // have that in `facts`.
  };

  std::vector<Line> lines;
  bool graduated = false;
  ConditionIndex quantityCondition =
      kNoCondition;  // Of integers or decimals; none if the table has no tiers.
  std::optional<int> scale;
  Rounding rounding = Rounding::HalfEven;
  // Conditions that seem to be about the quantity, but cannot be given it. Their facts are not null by
  // default.
  ConditionMask unclear = 0;
};

struct Quote {
  // The part of a line that one row prices.
  struct Tier {
    Row row;
    Number quantity;
    Total total;
  };
  struct Line {
    std::vector<Tier> tiers;
    Total total;
  };

  std::vector<Line> lines;
  Total total;
};

// Exact. Fails on a line with no single price, on one whose price depends on an unclear condition, on two
// currencies, and on a rounded total that overflows.
Result<Quote> quote(const PriceTable& prices, const QuoteRequest& request);

}  // namespace ratebook
