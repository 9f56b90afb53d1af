#include "price/quote.h"

#include <algorithm>

#include "base/json.h"
#include "price/bands.h"
#include "price/lookup.h"

namespace ratebook {

namespace {

std::string numberText(Number number) {
  Buffer text;
  Decimal::of(number).write(text);
  return std::string(text.view());
}

class Quoter {
 public:
  Quoter(const PriceTable& prices, const QuoteRequest& request)
      : prices_(prices), request_(request), lookup_(prices, true) {}

  Result<Quote> run() {
    Quote result{{}, {0, request_.scale.value_or(prices_.money(0).decimals)}};
    for (const QuoteRequest::Line& line : request_.lines) {
      ++lineNumber_;
      lookup_.set(line.facts);
      asked_ = prices_.askedCurrency(line.facts);
      RB_LET(tiers, tiersOf(line.quantity));
      std::optional<Decimal> total = Decimal{};
      for (Quote::Tier& tier : tiers) {
        const auto part = prices_.money(prices_.amount(tier.row)).times(Decimal::of(tier.quantity));
        total = part && total ? total->plus(*part) : std::nullopt;
        tier.total = part.value_or(Decimal{});
      }
      if (total && request_.scale) total = total->rounded(*request_.scale, request_.rounding);
      const auto sum = total ? result.total.plus(*total) : std::nullopt;
      if (!sum)
        return fail(ErrorCode::LimitExceeded,
                    {"The total overflows a 64-bit decimal at line ", digitsOf(lineNumber_),
                     " of the quote. Quote a smaller quantity."});
      result.total = *sum;
      result.lines.push_back({std::move(tiers), *total});
    }
    return result;
  }

 private:
  Result<std::vector<Quote::Tier>> tiersOf(Number quantity) {
    std::vector<Quote::Tier> tiers;
    if (!request_.graduated || request_.quantityCondition == kNoCondition) {
      RB_LET(row, priceAt(quantity));
      tiers.push_back({row, quantity, {}});
      return tiers;
    }
    const std::vector<Band> bands = graduatedBands(lookup_, request_.quantityCondition);
    for (size_t at = 0; at == 0 || (at < bands.size() && bands[at].start < quantity); ++at) {
      RB_LET(row, priceAt(bands[at].probe));
      const Number end = at + 1 < bands.size() ? std::min(quantity, bands[at + 1].start) : quantity;
      if (tiers.empty() || tiers.back().row != row) tiers.push_back({row, 0, {}});
      tiers.back().quantity += end - bands[at].start;
    }
    return tiers;
  }

  Result<Row> priceAt(Number quantity) {
    const bool tiered = request_.quantityCondition != kNoCondition;
    if (tiered) lookup_.set(request_.quantityCondition, Fact{Value::ofNumber(quantity)});
    RB_TRY(lookup_.run());
    const std::vector<Row>& rows = lookup_.candidates();
    if (rows.size() != 1) {
      const auto id = [&](size_t at) { return shown(prices_.table().ids().value(rows[at]).text); };
      const std::string cause =
          rows.empty()
              ? "no row applies. A fact that is left out counts as null; explain() shows the nearest rows"
              : joined({id(0), " and ", id(1), " tie. Rank them with a priority or with prefer"});
      return fail(ErrorCode::NoPrice,
                  {"Line ", digitsOf(lineNumber_), " of the quote has no single price",
                   tiered ? " at quantity " : "", tiered ? numberText(quantity) : "", ": ", cause, "."},
                  joined({"{\"line\":", digitsOf(lineNumber_), "}"}));
    }
    const Value currency = asked_.isNull() ? prices_.currencyName(prices_.currency(rows[0])) : asked_;
    if (currency_.isNull()) currency_ = currency;
    if (!currency.isNull() && compareValues(currency_, currency) != 0)
      return prices_.mixedCurrencies(currency_, currency, "added in one quote");
    return rows[0];
  }

  const PriceTable& prices_;
  const QuoteRequest& request_;
  Lookup lookup_;
  int64_t lineNumber_ = 0;
  Value asked_;     // The currency that this line asks for,
  Value currency_;  // and that of the lines so far.
};

}  // namespace

Result<Quote> quote(const PriceTable& prices, const QuoteRequest& request) {
  return Quoter(prices, request).run();
}

}  // namespace ratebook
