#include "price/quote.h"

#include <algorithm>

#include "base/json.h"
#include "price/currency/sums.h"
#include "price/facts.h"
#include "price/stated_tiers.h"

namespace ratebook {

namespace {

// Whether a condition could be meant as bands. Plain text with no digit, such as `box` and `pallet`, cannot.
bool mayHoldBands(const PriceTable& prices, const Condition& condition) {
  if (!condition.holdsValues()) return true;
  const std::vector<uint32_t> uses = prices.usesOf(condition.first);
  for (Code code = 1; code < uses.size(); ++code) {
    if (uses[code] > 0 && hasDigit(prices.table().column(condition.first).dictionary().value(code).text))
      return true;
  }
  return false;
}

Status needsTotal(std::string_view what) {
  return fail(ErrorCode::InvalidQuery, {"A quote cannot price a table with ", what, ". Use total."});
}

class Quoter {
 public:
  Quoter(const PriceTable& prices, const QuoteRequest& request)
      : prices_(prices), request_(request), lookup_(prices, true) {
    forEachCondition(request.unclear, [&](ConditionIndex index) {
      if (mayHoldBands(prices, prices.conditions()[index])) unclear_ |= bitOf(index);
    });
  }

  Result<Quote> run() {
    Quote result{{}, Total({0, request_.scale.value_or(prices_.money(0).decimals)})};
    for (const QuoteRequest::Line& line : request_.lines) {
      ++lineNumber_;
      setFacts(line);
      RB_LET(tiers, tiersOf(line.quantity));
      Total total;
      for (Quote::Tier& tier : tiers) {
        if (prices_.isPercentage(tier.row)) return needsTotal("percentages");
        tier.total = worth(tier, tiers);
        total.add(tier.total);
      }
      if (request_.scale) total = total.rounded(*request_.scale, request_.rounding);
      result.total.add(total);
      // A later line may bring the sum back down.
      if (!total.fits() || (&line == &request_.lines.back() && !result.total.fits()))
        return fail(ErrorCode::LimitExceeded,
                    {"The total overflows a 64-bit decimal at line ", digitsOf(lineNumber_),
                     " of the quote. Round it to fewer decimals with scale, or quote a smaller quantity."});
      result.lines.push_back({std::move(tiers), total});
    }
    return result;
  }

 private:
  Total worth(const Quote::Tier& tier, const std::vector<Quote::Tier>& tiers) const {
    const Terms& terms = prices_.terms();
    const bool multiplies = terms.per == Per::Unit || isGraduated();
    Total total = Total::product(prices_.money(prices_.amount(tier.row)),
                                 Decimal::of(multiplies ? tier.quantity : kOne));
    const auto sameRow = [&](const Quote::Tier& other) { return other.row == tier.row; };
    if (terms.flat != kNoField && std::none_of(tiers.data(), &tier, sameRow))
      total.add(Total(prices_.flat(tier.row)));
    return total;
  }

  bool isGraduated() const { return request_.graduated && request_.quantityCondition != kNoCondition; }

  void setFacts(const QuoteRequest::Line& line) {
    lookup_.set(line.facts);
    forEachCondition(unclear_, [&](ConditionIndex index) {
      if (!line.facts[index]) lookup_.set(index, nullptr);
    });
    bandFact_ = {};
    if (request_.quantityCondition == kNoCondition) return;
    for (const Value& value : line.facts[request_.quantityCondition].value_or(Fact())) {
      if (!value.isNull()) bandFact_ = value;
    }
  }

  Result<std::vector<Quote::Tier>> tiersOf(Number quantity) {
    std::vector<Quote::Tier> tiers;
    if (!isGraduated()) {
      RB_LET(row, bandFact_.isNull() ? priceAt(quantity) : price(bandFact_.number));
      tiers.push_back({row, quantity, {}});
      return tiers;
    }
    const ConditionIndex index = request_.quantityCondition;
    const bool isStated = prices_.terms().tiers || prices_.conditions()[index].kind > ConditionKind::Range;
    const std::vector<GraduatedTier> steps = (isStated ? statedTiers : graduatedTiers)(lookup_, index);
    for (size_t at = 0; at == 0 || (at < steps.size() && steps[at].start < quantity); ++at) {
      RB_LET(row, priceAt(steps[at].sample));
      const Number end = at + 1 < steps.size() ? std::min(quantity, steps[at + 1].start) : quantity;
      if (tiers.empty() || tiers.back().row != row) tiers.push_back({row, 0, {}});
      tiers.back().quantity += end - steps[at].start;
    }
    return tiers;
  }

  Result<Row> priceAt(Number quantity) {
    if (request_.quantityCondition != kNoCondition)
      lookup_.set(request_.quantityCondition, Fact{Value::ofScaled(quantity)});
    return price(quantity);
  }

  Status unclearQuantity(const Condition& condition) const {
    const bool numeric = condition.holdsNumbers(prices_.table());
    return fail(
        ErrorCode::InvalidQuery,
        {"The price of line ", digitsOf(lineNumber_), " of the quote depends on ", shown(condition.name),
         numeric ? ". If that is the line's quantity, name it in quantityCondition"
                 : ", which does not hold numbers, so the quantity cannot be compared with it. Build it "
                   "with bands: true, or write rules such as 10..49 and >=50",
         "; or else give it as a fact, which may be null."});
  }

  // The one row for the facts as they are set. `quantity` is for the message.
  Result<Row> price(Number quantity) {
    const bool tiered = request_.quantityCondition != kNoCondition;
    RB_TRY(lookup_.run());
    if (lookup_.open() != 0) return unclearQuantity(prices_.conditions()[std::countr_zero(lookup_.open())]);
    const std::vector<Row>& rows = lookup_.candidates();
    if (rows.size() != 1) {
      const std::string cause =
          rows.empty()
              ? "no row applies. A fact that is left out counts as null; explain() shows the nearest rows"
              : whyTied(prices_, lookup_.ranking(), rows);
      return fail(
          ErrorCode::NoPrice,
          {"Line ", digitsOf(lineNumber_), " of the quote has no single price", tiered ? " at quantity " : "",
           tiered ? Decimal::of(quantity).text() : "", ": ", cause, "."},
          joined({"{\"line\":", digitsOf(lineNumber_), "}"}));
    }
    if (prices_.isUnpriced(rows[0])) {
      Json details;
      details.beginObject().key("line").number(lineNumber_).key("note").string(prices_.noteOf(rows[0]));
      return fail(ErrorCode::NoPrice,
                  {"Line ", digitsOf(lineNumber_),
                   " of the quote has no price: ", whyUnpriced(prices_, rows[0]), "."},
                  std::string(details.endObject().view()));
    }
    const Currencies currencies(prices_);
    const ValueSet purchase = currencies.ofPurchase(request_.lines[lineNumber_ - 1].facts);
    const ValueSet own = purchase.intersection(currencies.namesOf(currencies.ofRow(rows[0])));
    RB_TRY(currencySets_.narrow(currency_, currencySets_.idOf(own), currencies, "added in one quote"));
    return rows[0];
  }

  const PriceTable& prices_;
  const QuoteRequest& request_;
  Lookup lookup_;
  ConditionMask unclear_ = 0;
  int64_t lineNumber_ = 0;
  Value bandFact_;  // This line's own fact of the quantity condition, or null.
  CurrencySets currencySets_;
  CurrencySets::Id currency_ = CurrencySets::kAny;
};

}  // namespace

Result<Quote> quote(const PriceTable& prices, const QuoteRequest& request) {
  const Terms& terms = prices.terms();
  if (terms.kind == StepKind::Lookup) return needsTotal("gives");
  if (!terms.times.empty() || !terms.pool.empty() || terms.per == Per::Order)
    return needsTotal("times, pool or an amount per order");
  return Quoter(prices, request).run();
}

}  // namespace ratebook
