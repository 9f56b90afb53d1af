#include "book/night_pricer.h"

#include <algorithm>
#include <cassert>

namespace ratebook {

NightPricer::NightPricer(const Contents& book, const Facts& facts, Day first, uint32_t nights,
                         uint32_t stayNights)
    : pricesOfResources_(book.pricesOfResources),
      resources_(book.resources()),
      prices_(book.prices()),
      nights_(nights),
      wordCount_((nights + 63) / 64),
      lookup_(prices_, true),
      winners_(nights),
      amounts_(nights),
      sums_(nights + 1),
      priced_(nights + 1) {
  assert(prices_.schema().stays);
  const StayConditions& stays = *prices_.schema().stays;
  const Condition& date = prices_.conditions()[stays.date];
  const bool byInstant = prices_.table().field(date.typedField()).type == FieldType::Datetime;
  const auto dateOf = [&](Day day) {
    return Value::ofWhole(byInstant ? book.calendar().time().startOf(day) : day);
  };

  lookup_.set(facts);
  if (stays.nights != kNoCondition) lookup_.set(stays.nights, Fact{Value::ofWhole(stayNights)});
  if (date.isCycle()) {
    lookup_.set(stays.date, nullptr);
    for (uint32_t night = 0; night < nights; ++night) monthDays_.push_back(monthDayOf(first + night));
  } else {
    anyNightTest_ = FactTest(prices_.table(), date,
                             ValueSet::between(Cut::below(dateOf(first)),
                                               Cut::above(dateOf(first + nights - 1)), Collation::CodePoint));
    lookup_.set(stays.date, &anyNightTest_);
    addNightly(stays.date, dateOf, first);
  }
  if (stays.weekday == kNoCondition) return;
  lookup_.set(stays.weekday, nullptr);
  addNightly(
      stays.weekday, [](Day day) { return Value::ofText(kWeekdays[weekdayOf(day)]); }, first);
}

void NightPricer::addNightly(ConditionIndex index, FunctionRef<Value(Day)> factOn, Day first) {
  const size_t known = nightly_.size();
  for (uint32_t night = 0; night < nights_; ++night) {
    const FactTest test = FactTest::of(prices_.table(), prices_.conditions()[index], {factOn(first + night)});
    size_t part = known;
    for (const Predicate& predicate : test.predicates) {
      if (predicate.column == nullptr) continue;
      if (night == 0)
        nightly_.push_back(
            {predicate.column,
             std::vector<uint64_t>(size_t{predicate.column->dictionary().size()} * wordCount_)});
      std::vector<uint64_t>& words = nightly_[part++].words;
      for (const Span& span : predicate.codes.spans()) {
        for (Code code = span.begin; code < span.end; ++code)
          words[size_t{code} * wordCount_ + night / 64] |= uint64_t{1} << (night % 64);
      }
    }
  }
}

// A season may wrap, so its two cells do not each allow some nights.
uint64_t NightPricer::nightsInSeason(Row row, uint32_t word) const {
  const Condition& date = prices_.conditions()[prices_.schema().stays->date];
  uint64_t nights = 0;
  for (uint32_t night = word * 64; night < std::min(nights_, word * 64 + 64); ++night)
    nights |= uint64_t{date.cycleHolds(prices_.table(), row, monthDays_[night])} << (night % 64);
  return nights;
}

Status NightPricer::price(Row resource) {
  const ConditionIndex index = prices_.schema().stays->resource;
  const Condition& condition = prices_.conditions()[index];
  if (condition.holdsValues()) {
    resourceTest_ =
        FactTest::ofCode(prices_.table(), condition,
                         pricesOfResources_.codeOf(resources_, resource, prices_.table(), condition.first),
                         std::move(resourceTest_.predicates[0].codes));
  } else {
    resourceTest_ = FactTest::of(prices_.table(), condition, {resources_.ids().value(resource)});
  }
  lookup_.set(index, &resourceTest_);
  const std::vector<Row>& rows = lookup_.match();
  std::fill(winners_.begin(), winners_.end(), kNoRow);
  for (uint32_t word = 0; word < wordCount_; ++word) RB_TRY(settle(rows, word));
  for (uint32_t night = 0; night < nights_; ++night) {
    const bool priced = winners_[night] != kNoRow;
    sums_[night + 1] = sums_[night] + (priced ? amounts_[night] : 0);
    priced_[night + 1] = priced_[night] + (priced ? 1 : 0);
  }
  return {};
}

// A row prices the nights on which it outranks every other row. Two that tie both lose them.
Status NightPricer::settle(const std::vector<Row>& rows, uint32_t word) {
  claims_.clear();
  uint64_t claimed = 0;
  for (const Row row : rows) {
    uint64_t nights = ~uint64_t{0};
    for (const NightBits& bits : nightly_)
      nights &= bits.words[size_t{bits.column->code(row)} * wordCount_ + word];
    if (!monthDays_.empty()) nights &= nightsInSeason(row, word);
    if (nights == 0) continue;
    uint64_t won = nights;
    for (size_t at = 0; (nights & claimed) != 0 && at < claims_.size(); ++at) {
      Claim& other = claims_[at];
      if ((other.nights & nights) == 0) continue;
      const Ranking::Verdict verdict = lookup_.ranking().judge(row, other.row);
      if (verdict.mixedCurrencies) return lookup_.ranking().currencyGroups().cannotCompare(row, other.row);
      if (verdict.order <= 0) other.won &= ~nights;
      if (verdict.order >= 0) won &= ~other.nights;
    }
    claims_.push_back({row, nights, won});
    claimed |= nights;
  }
  for (const Claim& claim : claims_) {
    if (claim.won == 0 || prices_.isUnpriced(claim.row)) continue;
    const int64_t amount = prices_.amount(claim.row);
    for (uint64_t left = claim.won; left != 0; left &= left - 1) {
      const uint32_t night = word * 64 + static_cast<uint32_t>(std::countr_zero(left));
      winners_[night] = claim.row;
      amounts_[night] = amount;
    }
  }
  return {};
}

}  // namespace ratebook
