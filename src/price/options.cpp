#include "price/options.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <span>
#include <utility>

#include "price/from_price/from_price.h"

namespace ratebook {

namespace {

constexpr size_t kRowsInBatch = 4096;

// Takes the "from" price of `other` if that is lower. Of two that are equal, an exact one is better.
void keepLowerPrice(ChoiceTotal& total, const ChoiceTotal& other) {
  if (!other.hasFromPrice()) return;
  if (total.hasFromPrice() && std::pair(total.cheapest.amount, total.lowerBound) <=
                                  std::pair(other.cheapest.amount, other.lowerBound))
    return;
  total.cheapest = other.cheapest;
  total.lowerBound = other.lowerBound;
}

}  // namespace

Options::Options(const PriceTable& prices, Facts facts, DayOf dayOf)
    : prices_(prices),
      dayOf_(dayOf),
      facts_(std::move(facts)),
      weekdayFollowsDate_(leavesOutWeekday(prices, facts_)),
      lookup_(prices, false) {
  fillWeekday(prices, facts_, dayOf);
  lookup_.set(facts_);
  for (ConditionIndex index = 0; index < facts_.size(); ++index) given_ |= facts_[index] ? bitOf(index) : 0;
}

std::vector<ChoiceTotal> Options::totals(ConditionIndex condition) {
  if (weekdayFollowsDate_ && condition == prices_.schema().stays->date) return dateTotals();
  return totalsGivenOtherFacts(condition);
}

void Options::recount(ConditionIndex condition, std::vector<ChoiceTotal>& others) {
  assert(others.size() == ChoiceList::of(prices_, condition).choices.size());
  if (!prices_.conditions()[condition].holdsPrefixes()) {
    const std::vector<ChoiceTotal> own = totals(condition);
    for (size_t at = 0; at < own.size(); ++at) others[at].count = own[at].count;
    return;
  }
  // Each choice ranks the rows in its own way, so it takes a look-up of its own.
  Lookup lookup(prices_, false);
  lookup.set(facts_);
  const std::vector<Interval>& choices = ChoiceList::of(prices_, condition).choices;
  for (size_t at = 0; at < choices.size(); ++at) {
    lookup.set(condition, Fact{choices[at].low.value});
    // A clash of currencies leaves the candidates as they are.
    static_cast<void>(lookup.run());
    others[at].count = static_cast<uint32_t>(lookup.candidates().size());
  }
}

// Each choice of date brings its own weekdays, whatever date the facts hold. A single day has the total of
// its weekday. A longer band counts the rows of all weekdays, and has the lowest "from" price of its own.
std::vector<ChoiceTotal> Options::dateTotals() const {
  const std::vector<Interval>& choices = ChoiceList::of(prices_, prices_.schema().stays->date).choices;
  std::array<std::vector<ChoiceTotal>, kWeekdays.size()> byWeekday;
  const auto totalOn = [&](size_t weekday, size_t choice) {
    if (byWeekday[weekday].empty())
      byWeekday[weekday] = dateTotalsOn(Fact{Value::ofText(kWeekdays[weekday])});
    return byWeekday[weekday][choice];
  };
  std::vector<ChoiceTotal> totals = dateTotalsOn(std::nullopt);
  for (size_t choice = 0; choice < choices.size(); ++choice) {
    ChoiceTotal& total = totals[choice];
    const Weekdays weekdays = weekdaysIn(prices_, choices[choice], dayOf_);
    if (weekdays.count() == 1) {
      total = totalOn(static_cast<size_t>(std::countr_zero(weekdays.to_ulong())), choice);
    } else if (total.hasFromPrice()) {  // Otherwise the rows may be in several currencies, with no lowest.
      total = {{}, total.count, total.currency};
      for (size_t weekday = 0; weekday < weekdays.size(); ++weekday) {
        if (weekdays[weekday]) keepLowerPrice(total, totalOn(weekday, choice));
      }
    }
  }
  return totals;
}

std::vector<ChoiceTotal> Options::dateTotalsOn(std::optional<Fact> weekday) const {
  const StayConditions& stays = *prices_.schema().stays;
  Facts facts = facts_;
  facts[stays.date].reset();
  facts[stays.weekday] = std::move(weekday);
  return Options(prices_, std::move(facts), dayOf_).totalsGivenOtherFacts(stays.date);
}

std::vector<ChoiceTotal> Options::totalsGivenOtherFacts(ConditionIndex condition) {
  auto& unconditional = ChoiceList::of(prices_, condition).unconditional;
  const bool alone = (given_ & ~bitOf(condition)) == 0;
  if (alone && unconditional) return *unconditional;

  std::vector<ChoiceTotal> totals;
  // The candidates of a choice of currency are all in that currency.
  const bool ofCurrency = Currencies(prices_).isCondition(condition);
  if (const FactTest* own = lookup_.test(condition); own != nullptr || ofCurrency) {
    lookup_.set(condition, nullptr);
    lookup_.assumeOneCurrency(ofCurrency);
    totals = totalsOf(findContenders(), condition);
    lookup_.assumeOneCurrency(false);
    lookup_.set(condition, own);
  } else {
    if (!withAllFacts_) withAllFacts_ = findContenders();
    totals = totalsOf(*withAllFacts_, condition);
  }
  if (alone) unconditional = totals;
  return totals;
}

// Reads a batch of rows one condition at a time, and drops a row at the second unknown condition on which it
// does not say any. Most rows go within the first few conditions, so the later ones are read for few.
Options::NearlySure Options::findNearlySure(const std::vector<Row>& rows) const {
  const Table& table = prices_.table();
  NearlySure found;
  int neverAny = 0;
  forEachCondition(lookup_.unknown(), [&](ConditionIndex index) {
    neverAny += prices_.conditions()[index].mayBeAny(table) ? 0 : 1;
  });
  for (size_t first = 0; neverAny < 2 && first < rows.size(); first += kRowsInBatch) {
    const size_t start = found.size();
    found.resize(start + std::min(kRowsInBatch, rows.size() - first));
    for (size_t at = start; at < found.size(); ++at) found[at] = {kNoCondition, rows[first + at - start]};
    forEachCondition(lookup_.unknown(), [&](ConditionIndex index) {
      const CellReader cell(table, prices_.conditions()[index]);
      auto* kept = found.data() + start;
      for (const auto& [dependsOn, row] : std::span(found).subspan(start)) {
        const bool any = (cell.first(row) | cell.upper(row)) == kNullCode;
        const bool stillNear = any || dependsOn == kNoCondition;
        *kept = {any ? dependsOn : index, row};
        kept += stillNear ? 1 : 0;
      }
      found.resize(static_cast<size_t>(kept - found.data()));
    });
  }
  return found;
}

Options::Contenders Options::findContenders() {
  const std::vector<Row>& rows = lookup_.match();
  Contenders contenders{{}, findNearlySure(rows)};
  // Among several currencies, a leader that is itself beaten beats nothing (see Leaders::outranking). Whether
  // it is beaten depends on the choice, so then no row is dropped here.
  const bool oneOrder = lookup_.ranking().hasOneOrder();
  Leaders sure;
  for (const auto& [dependsOn, row] : contenders.nearlySure) {
    if (oneOrder && dependsOn == kNoCondition) sure.add(lookup_.ranking(), row);
  }
  const CurrencyGroups& currencies = lookup_.ranking().currencyGroups();
  const bool oneCurrency = currencies.hasOneGroup();
  PricedRows* group = nullptr;
  for (const Row row : rows) {
    if (!sure.empty() && sure.outranking(lookup_.ranking(), row) != kNoRow) continue;
    const CurrencyCode currency = oneCurrency ? kAnyCurrency : currencies.groupOf(row);
    if (group == nullptr || group->currency != currency) {
      auto& groups = contenders.groups;
      const auto found = std::find_if(groups.begin(), groups.end(),
                                      [&](const PricedRows& other) { return other.currency == currency; });
      group = found != groups.end() ? &*found : &groups.emplace_back(PricedRows{currency, {}, {}});
      if (oneCurrency) group->rows.reserve(rows.size());
    }
    group->rows.push_back(row);
  }
  for (PricedRows& each : contenders.groups) {
    each.amounts.resize(each.rows.size());
    for (size_t at = 0; at < each.rows.size(); ++at) each.amounts[at] = prices_.amount(each.rows[at]);
  }
  return contenders;
}

std::vector<ChoiceTotal> Options::totalsOf(const Contenders& contenders, ConditionIndex condition) {
  std::vector<Row> leaders;
  for (const auto& [dependsOn, row] : contenders.nearlySure) {
    if (dependsOn == condition || (dependsOn == kNoCondition && !lookup_.ranking().hasOneOrder()))
      leaders.push_back(row);
  }
  std::vector<ChoiceTotal> totals =
      countCandidates(prices_, lookup_.ranking(), condition, contenders.groups, std::move(leaders));
  settleFromPrices(lookup_, condition, contenders.groups, dayOf_, totals);
  return totals;
}

}  // namespace ratebook
