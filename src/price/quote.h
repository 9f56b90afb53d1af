#pragma once

#include <optional>
#include <vector>

#include "price/price_table.h"

namespace ratebook {

struct QuoteRequest {
  struct Line {
    Facts facts;
    Number quantity;  // Not negative.
  };

  std::vector<Line> lines;
  bool graduated = false;
  ConditionIndex quantityCondition =
      kNoCondition;  // Of integers or decimals; none if the table has no tiers.
  std::optional<int> scale;
  Rounding rounding = Rounding::HalfEven;
};

struct Quote {
  // The part of a line that one row prices.
  struct Tier {
    Row row;
    Number quantity;
    Decimal total;
  };
  struct Line {
    std::vector<Tier> tiers;
    Decimal total;
  };

  std::vector<Line> lines;
  Decimal total;
};

// Exact. Fails on a line with no single price, on two currencies, and on overflow.
Result<Quote> quote(const PriceTable& prices, const QuoteRequest& request);

}  // namespace ratebook
