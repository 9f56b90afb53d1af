#include "price/facts.h"

#include "base/civil.h"
#include "base/json.h"

namespace ratebook {

Result<Fact> factOf(const PriceTable& prices, ConditionIndex condition, std::vector<Value> values) {
  const Condition& described = prices.conditions()[condition];
  const Field& field = prices.table().field(described.typedField());
  const bool isTime = field.type == FieldType::Date || field.type == FieldType::Datetime;
  for (Value& value : values) {
    if (isEmpty(value)) {
      value = {};
    } else if (prices.schema().weekday == condition) {
      // Anything else is refused, since only a fallback could match it.
      const std::optional<size_t> weekday = weekdayCalled(value.text);
      if (!weekday) return badFact(described.name, notAWeekday(shownValue(value)));
      value = Value::ofText(kWeekdays[*weekday]);
    } else if (!value.suits(field.type) || !isInRange(value) ||
               (isTime && !(fitsInt64(value.number / kOne) && field.holds(value.whole())))) {
      return badFact(described.name, notOfType(value, field.type));
    }
  }
  return values;
}

Status badFact(std::string_view name, std::string_view problem) {
  return fail(ErrorCode::InvalidQuery, {"The fact ", shown(name), ": ", problem, "."});
}

std::string whyTied(const PriceTable& prices, const Ranking& ranking, std::span<const Row> candidates) {
  const std::vector<Row> tied = ranking.best({candidates.begin(), candidates.end()}, 2);
  const auto id = [&](size_t at) { return shown(prices.table().ids().value(tied[at]).text); };
  return joined({id(0), " and ", id(1), " tie. Rank them with a priority or with prefer"});
}

}  // namespace ratebook
