#include "price/facts.h"

#include "base/civil.h"
#include "base/json.h"
#include "price/choices.h"

namespace ratebook {

namespace {

// Nothing unless the band lies within one choice, or between two.
std::optional<Value> sampleOf(const PriceTable& prices, ConditionIndex index, const Rule& rule) {
  const Condition& condition = prices.conditions()[index];
  const Field& field = prices.table().field(condition.typedField());
  if (!isRuleOver(rule, field.type) || !isInRange(rule) || condition.holdsPrefixes()) return std::nullopt;
  const ValueSet values = admittedBy(rule, field.collation);
  if (values.intervals().size() != 1 || values.hasNull()) return std::nullopt;
  const Interval& band = values.intervals()[0];
  const std::vector<Interval>& choices = ChoiceList::of(prices, index).choices;
  const auto order = [&](const Cut& left, const Cut& right) {
    return compareCuts(left, right, field.collation);
  };
  const auto size = static_cast<uint32_t>(choices.size());
  const uint32_t at =
      firstWhere(0, size, [&](uint32_t each) { return order(choices[each].high, band.low) > 0; });
  const bool meetsOne = at < size && order(choices[at].low, band.high) < 0;
  if (meetsOne && (order(choices[at].low, band.low) > 0 || order(choices[at].high, band.high) < 0))
    return std::nullopt;
  std::optional<Value> sample = band.example(field, condition.precision(prices.table()));
  if (!sample && isNumeric(field.type)) sample = band.example(field, kMaxDecimals);
  if (sample)
    sample->isSample = Interval{Cut::above(*sample), band.high}.example(field, 0) || band.low.isOpen();
  return sample;
}

}  // namespace

Result<Fact> factOf(const PriceTable& prices, ConditionIndex condition, std::vector<Value> values,
                    const std::vector<Rule>& bands) {
  const Condition& described = prices.conditions()[condition];
  const Field& field = prices.table().field(described.typedField());
  for (const Rule& band : bands) {
    std::optional<Value> sample = sampleOf(prices, condition, band);
    if (!sample) return badFact(described.name, "a band must lie within one of those that options lists");
    values.push_back(std::move(*sample));
  }
  const bool isTime = field.type >= FieldType::Date;
  // Any date is a fact of a day of the year.
  const Field ofFacts{{}, field.type == FieldType::MonthDay ? FieldType::Date : field.type};
  for (Value& value : values) {
    if (isEmpty(value)) {
      value = {};
    } else if (prices.schema().weekday == condition) {
      // Anything else is refused, since only a fallback could match it.
      const std::optional<size_t> weekday = weekdayCalled(value.text);
      if (!weekday) return badFact(described.name, notAWeekday(shownValue(value)));
      value = Value::ofText(kWeekdays[*weekday]);
    } else if (!value.suits(field.type) || !isInRange(value) ||
               (isTime && !(fitsInt64(value.number / kOne) && ofFacts.holds(value.whole())))) {
      return badFact(described.name, notOfType(value, field.type));
    }
  }
  return values;
}

Status badFact(std::string_view name, std::string_view problem) {
  return fail(ErrorCode::InvalidQuery, {"The fact ", shown(name), ": ", problem, "."});
}

std::string whyUnpriced(const PriceTable& prices, Row row) {
  return joined(
      {"the row ", shown(prices.table().ids().value(row).text), " says ", shown(prices.noteOf(row))});
}

std::string whyTied(const PriceTable& prices, const Ranking& ranking, std::span<const Row> candidates) {
  const std::vector<Row> tied = ranking.best({candidates.begin(), candidates.end()}, 2);
  const auto id = [&](size_t at) { return shown(prices.table().ids().value(tied[at]).text); };
  return joined({id(0), " and ", id(1), " tie. Rank them with a priority or with prefer"});
}

}  // namespace ratebook
