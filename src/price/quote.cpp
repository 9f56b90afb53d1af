#include "price/quote.h"

#include <algorithm>

#include "base/json.h"
#include "price/lookup.h"

namespace ratebook {

namespace {

// How a quantity is cut into bands. Each part ends at an edge, and is priced at its start plus `probe`.
struct Bands {
  std::vector<Number> edges;
  Number probe = 0;
};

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
    const Bands bands = findBands();
    Number priced = 0;
    do {
      RB_LET(row, priceAt(priced + bands.probe));
      Number end = quantity;
      for (const Number edge : bands.edges) end = edge > priced ? std::min(end, edge) : end;
      if (tiers.empty() || tiers.back().row != row) tiers.push_back({row, 0, {}});
      tiers.back().quantity += end - priced;
      priced = end;
    } while (priced < quantity);
    return tiers;
  }

  // Bands are written in two ways. 0–100, 100–500 measure a quantity from zero; 1–100, 101–500 number its
  // units, and so does any list that includes its upper ends or starts at 1.
  Bands findBands() {
    const Condition& condition = prices_.conditions()[request_.quantityCondition];
    lookup_.set(request_.quantityCondition, nullptr);
    std::vector<Cut> cuts;
    bool numbered = false;
    Number lowest = 2 * kOne;
    int decimals = 0;
    for (const Row row : lookup_.match()) {
      const ValueSet admitted = condition.admitted(prices_.table(), row);
      for (const Interval& interval : admitted.intervals()) {
        lowest = std::min(lowest, interval.low.value.number);
        for (const Cut& cut : {interval.low, interval.high}) {
          if (cut.isOpen()) continue;
          numbered = numbered || cut.side == Cut::Side::Above;
          decimals = std::max(decimals, Decimal::of(cut.value.number).decimals);
          cuts.push_back(cut);
        }
      }
    }
    Bands bands;
    if (numbered || (lowest == kOne && decimals == 0)) bands.probe = unitOf(decimals);
    for (const Cut& cut : cuts)
      bands.edges.push_back(cut.value.number - (cut.side == Cut::Side::Below ? bands.probe : 0));
    return bands;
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
