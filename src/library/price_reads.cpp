// What a Book's tables of prices can be asked.
#include <algorithm>

#include "base/json.h"
#include "book/total/unpriced.h"
#include "library/arguments.h"
#include "library/inputs.h"
#include "library/results.h"
#include "price/check.h"
#include "price/even_prefixes.h"
#include "price/explain.h"
#include "price/options.h"
#include "price/quote.h"

namespace ratebook {

namespace {

Status run(Lookup& lookup, const Contents& book, const Held& held, const Purchase& purchase, bool complete) {
  RB_LET(facts, factsOf(book, lookup.prices(), purchase));
  RB_TRY(held.facts(facts, complete));
  lookup.set(facts);
  return lookup.run();
}

Status holdsLine(const Held& held, const QuoteRequest& request, const QuoteRequest::Line& line) {
  const ConditionIndex split = held.condition();
  if (split == kNoCondition) return held.all();
  if (split != request.quantityCondition)
    return held.facts(line.facts, (request.unclear & bitOf(split)) == 0);
  if (request.graduated) return held.all();
  Fact fact = line.facts[split].value_or(Fact());
  if (std::all_of(fact.begin(), fact.end(), isEmpty)) fact = {Value::ofScaled(line.quantity)};
  return held.fact(fact, true);
}

// Leaves the choices that are loaded, and adds the shelf's others.
void keepLoaded(const Held& held, Choices& choices) {
  auto values = std::make_shared<std::vector<Interval>>();
  std::vector<Choices::Offer> offers;
  held.forEachChoice(*choices.values, [&](const Interval& value, std::optional<size_t> own) {
    values->push_back(value);
    offers.push_back(own ? choices.offers[*own] : Choices::Offer{0, {}, false, false});
  });
  choices.values = std::move(values);
  choices.offers = std::move(offers);
}

Result<QuoteRequest> requestOf(const Contents& book, const PriceTable& prices, std::vector<QuoteLine> lines,
                               const QuoteOptions& options) {
  QuoteRequest request;
  const Terms& terms = prices.terms();
  request.graduated = options.tiers ? options.tiers == Tiers::Graduated : terms.isGraduated();
  request.rounding = options.rounding;
  RB_TRY(checkScale(options.scale));
  if (options.scale) request.scale = static_cast<int>(*options.scale);
  if (options.quantityCondition) {
    RB_LET(index, conditionOf(prices, *options.quantityCondition));
    const Condition& condition = prices.conditions()[index];
    if (!condition.holdsNumbers(prices.table()))
      return fail(ErrorCode::InvalidQuery,
                  {"The condition ", shown(condition.name), " cannot hold quantities."});
    request.quantityCondition = index;
  } else if (terms.areOfTotals) {
    request.quantityCondition = terms.quantity;
  }
  for (ConditionIndex index = 0;
       !options.doubted && request.quantityCondition == kNoCondition && index < prices.conditions().size();
       ++index) {
    const Condition& condition = prices.conditions()[index];
    if (!condition.holdsValues() && condition.holdsNumbers(prices.table())) request.unclear |= bitOf(index);
  }
  for (const Key& key : options.doubted.value_or(std::vector<Key>())) {
    RB_LET(index, conditionOf(prices, key));
    request.unclear |= bitOf(index);
  }
  request.lines.reserve(lines.size());
  for (QuoteLine& line : lines) {
    RB_TRY(checkQuantity(line.quantity));
    RB_LET(facts, factsOf(book, prices, std::move(line.facts)));
    request.lines.push_back({std::move(facts), line.quantity.number()});
  }
  return request;
}

// `checked` is a copy of `prices`, in which some rows may be split.
std::vector<Finding> findingsOf(std::vector<CheckReport::Finding> found, const PriceTable& checked,
                                const PriceTable& prices, const Records& records) {
  std::vector<Finding> findings;
  findings.reserve(found.size());
  for (CheckReport::Finding& each : found) {
    for (Row& row : each.rows) row = originalOf(prices, checked, row);
    // The two rows of any other finding stay in their order.
    if (each.condition == kNoCondition) {
      sortByColumn(prices.table().ids(), each.rows);
      each.rows.erase(std::unique(each.rows.begin(), each.rows.end()), each.rows.end());
      if (each.rows.size() < 2) continue;
    }
    findings.push_back({records(each.rows), std::move(each.facts), each.condition, std::move(each.gap)});
  }
  return findings;
}

Status addUnpriced(const std::shared_ptr<const Contents>& book, uint32_t limit, Findings& findings) {
  RB_LET(plan, Plan::of(*book));
  const Records records(book, book->prices().table());
  for (const PlannedTable& table : plan.tables) {
    if (&table == &plan.base() || !table.terms().required) continue;
    if (!findings.unpriced) findings.unpriced.emplace();
    findings.truncated |= !findUnpriced(*book, plan, table, [&](UnpricedRows found) {
      if (findings.unpriced->size() == limit) return false;
      findings.unpriced->push_back(
          {table.named->name, records(found.rows), found.count, std::move(found.facts)});
      return true;
    });
  }
  return {};
}

}  // namespace

Result<Match> Book::find(std::string_view table, const Purchase& facts, bool complete) const {
  RB_LET(prices, pricesNamed(*contents_, table));
  Lookup lookup(*prices, complete);
  RB_TRY(run(lookup, *contents_, Held(*contents_, contents_->at(table)), facts, complete));
  return matchOf(lookup, Records(contents_, prices->table()));
}

Result<Explanation> Book::explain(std::string_view table, const Purchase& facts, bool complete) const {
  RB_LET(prices, pricesNamed(*contents_, table));
  Lookup lookup(*prices, complete);
  const Held held(*contents_, contents_->at(table));
  RB_TRY(run(lookup, *contents_, held, facts, complete));
  const Records records(contents_, prices->table());
  Explanation explanation{matchOf(lookup, records), {}, {}};
  for (const auto& [row, verdict] : beatenRows(lookup))
    explanation.beaten.push_back({records(row), verdict.step, verdict.condition});
  if (explanation.match.outcome != Outcome::None) return explanation;
  RB_TRY(held.all());  // The nearest rows may be those of any value.
  for (const auto& [row, failed] : nearestRows(lookup)) explanation.nearest.push_back({records(row), failed});
  return explanation;
}

Result<std::vector<Choices>> Book::options(std::string_view table, const Purchase& facts,
                                           const std::vector<Key>& conditions) const {
  RB_LET(prices, pricesNamed(*contents_, table));
  RB_LET(stated, statedFacts(*prices, facts));
  const Held held(*contents_, contents_->at(table));
  for (const Key& key : conditions) {
    RB_LET(condition, conditionOf(*prices, key));
    if (condition != held.condition() || !held.listsSplit()) RB_TRY(held.facts(stated, false));
  }
  const auto dayOf = [&](Instant instant) { return contents_->dayOf(instant); };
  // A known fact settles which prefix counts, except for the choices of its own condition.
  ConditionMask open = 0;
  for (ConditionIndex index = 0; index < stated.size(); ++index) open |= stated[index] ? 0 : bitOf(index);
  for (const Key& key : conditions) open |= bitOf(*conditionOf(*prices, key));
  RB_LET(even, withEvenPrefixes(*prices, open));
  std::optional<Options> ofEven;
  if (even) ofEven.emplace(*even, stated, dayOf);
  Options options(*prices, std::move(stated), dayOf);
  const bool showsAmounts = prices->holdsOnlyMoney();
  std::vector<Choices> all;
  for (const Key& key : conditions) {
    const ConditionIndex condition = *conditionOf(*prices, key);
    const ChoiceList& list = ChoiceList::of(*prices, condition);
    Choices& choices = all.emplace_back(Choices{condition, {contents_, &list.choices}, list.serial, {}});
    choices.offers.reserve(list.choices.size());
    std::vector<ChoiceTotal> totals = (even ? *ofEven : options).totals(condition);
    // A row that is split could count twice.
    if (even) options.recount(condition, totals);
    for (const ChoiceTotal& total : totals) {
      Choices::Offer& offer =
          choices.offers.emplace_back(Choices::Offer{total.count, {}, showsAmounts && total.lowerBound});
      if (showsAmounts && total.hasFromPrice())
        offer.minAmount = (even ? *even : *prices).moneyOf(total.cheapest.row);
    }
    if (condition == held.condition()) keepLoaded(held, choices);
  }
  return all;
}

Result<Quotation> Book::quote(std::string_view table, std::vector<QuoteLine> lines,
                              const QuoteOptions& options) const {
  RB_LET(prices, pricesNamed(*contents_, table));
  RB_LET(request, requestOf(*contents_, *prices, std::move(lines), options));
  const Held held(*contents_, contents_->at(table));
  for (const QuoteRequest::Line& line : request.lines) RB_TRY(holdsLine(held, request, line));
  RB_LET(quoted, ratebook::quote(*prices, request));
  request = {};  // A long quote needs the memory.
  const Records records(contents_, prices->table());
  Quotation quotation{{}, quoted.total};
  quotation.lines.reserve(quoted.lines.size());
  for (const Quote::Line& each : quoted.lines) {
    Quotation::Line& line = quotation.lines.emplace_back(Quotation::Line{{}, each.total});
    for (const Quote::Tier& tier : each.tiers)
      line.tiers.push_back({records(tier.row), Decimal::of(tier.quantity), tier.total});
  }
  return quotation;
}

Result<Findings> Book::check(std::string_view table, uint32_t limit) const {
  RB_LET(prices, pricesNamed(*contents_, table));
  RB_TRY(Held(*contents_, contents_->at(table)).all());
  RB_LET(even, withEvenPrefixes(*prices, ~ConditionMask{0}));
  RB_LET(checked, even ? Result<PriceTable>(std::move(*even)) : prices->compacted());
  CheckReport report = ratebook::check(checked, limit);
  const Records records(contents_, prices->table());
  const auto listed = [&](std::vector<CheckReport::Finding>& found) {
    return findingsOf(std::move(found), checked, *prices, records);
  };
  Findings findings{listed(report.ties), listed(report.gaps), listed(report.outlived), std::nullopt,
                    report.truncated};
  if (table == kPrices && hasTerms(*contents_)) RB_TRY(addUnpriced(contents_, limit, findings));
  return findings;
}

}  // namespace ratebook
