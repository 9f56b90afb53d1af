#include "book/total/fact_ref.h"

#include <algorithm>
#include <atomic>

#include "base/json.h"
#include "book/total/plan.h"
#include "price/facts.h"
#include "price/weekdays.h"

namespace ratebook {

namespace {

uint64_t newKey() {
  static std::atomic<uint64_t> last = 0;
  return ++last;
}

// A time within a day lies halfway to the next day, as it does in `find`.
Value otherTime(const Value& time, FieldType wanted, const Contents& book) {
  const auto whole = static_cast<int64_t>(floorTo(time.number, kOne) / kOne);
  if (wanted == FieldType::Datetime) return Value::ofWhole(book.startOf(whole));
  if (wanted == FieldType::Time) return Value::ofWhole(floorModulo(book.wallOf(whole), kDayMs) / 1000);
  const Day day = book.dayOf(whole);
  return Value::ofScaled(day * kOne + (book.dayOf(whole - 1) == day ? kOne / 2 : 0));
}

// Each file gets its types from its own cells, so the zones of one may be 1 and 2, and of another 1 and EU.
std::optional<Value> converted(const Value& value, FieldType type, FieldType wanted, const Contents& book) {
  if (!value.suits(type) || !isInRange(value)) return std::nullopt;
  if (type == wanted || (isNumeric(type) && isNumeric(wanted))) return value;
  if (isNumeric(type) && wanted == FieldType::String && value.number % kOne == 0)
    return Value::ofText(Decimal::of(value.number).text());
  if (type == FieldType::String && isNumeric(wanted)) {
    if (const std::optional<Decimal> number = Decimal::parse(value.text)) return Value::ofDecimal(*number);
  }
  const Number farthest = (type == FieldType::Datetime ? kFarthestInstant : kFarthestDay) * kOne;
  if (wanted < FieldType::Date || magnitude(value.number) > farthest) return std::nullopt;
  if (type == FieldType::Datetime || (type == FieldType::Date && wanted == FieldType::Datetime))
    return otherTime(value, wanted, book);
  if (type == FieldType::Date && wanted == FieldType::MonthDay) return value;
  if (type == FieldType::MonthDay && wanted == FieldType::Date && hasWeekday(value, type)) return value;
  return std::nullopt;
}

}  // namespace

GivenFact::GivenFact(std::string called, Fact given, std::optional<FieldType> ofType,
                     std::vector<Rule> ofBands)
    : name(std::move(called)),
      hash(hashOfName(name)),
      values(std::move(given)),
      bands(std::move(ofBands)),
      type(ofType),
      serial(newKey()),
      isNone(bands.empty() && std::all_of(values.begin(), values.end(), isEmpty)) {}

Status unknownFact(const GivenFact& fact) {
  return fail(ErrorCode::UnknownField, {"No table reads the fact ", shown(fact.name), "."});
}

FactRef FactRef::ofNumber(const Decimal& number) {
  // A small number is its own key. Any other gets one that nothing else has.
  constexpr int kUnitBits = 52;
  constexpr uint64_t kLarge = uint64_t{kMaxDecimals + 1} << kUnitBits;
  const bool isSmall = number.units >= 0 && number.units < Int128{1} << kUnitBits;
  return {Origin::Number,
          isSmall ? static_cast<uint64_t>(number.decimals) << kUnitBits | static_cast<uint64_t>(number.units)
                  : kLarge + newKey(),
          &number};
}

std::optional<FieldType> FactRef::type() const {
  if (origin() == Origin::Given) return static_cast<const GivenFact*>(source_)->type;
  if (origin() == Origin::Cell) return static_cast<const Column*>(source_)->field().type;
  if (origin() == Origin::Day) return FieldType::Date;
  return origin() == Origin::Number ? FieldType::Decimal : FieldType::String;
}

Fact FactRef::values() const {
  if (origin() == Origin::Given) return static_cast<const GivenFact*>(source_)->values;
  const auto low = static_cast<uint32_t>(key_);
  Fact all;
  if (origin() == Origin::Cell) all.push_back(static_cast<const Column*>(source_)->dictionary().value(low));
  if (origin() == Origin::Number) all.push_back(Value::ofDecimal(*static_cast<const Decimal*>(source_)));
  if (origin() == Origin::Day) all.push_back(Value::ofWhole(static_cast<int32_t>(low)));
  for (size_t day = 0; origin() == Origin::Weekdays && day < kWeekdays.size(); ++day) {
    if ((low >> day & 1) != 0) all.push_back(Value::ofText(kWeekdays[day]));
  }
  return all;
}

Result<Fact> FactRef::as(FieldType wanted, const Contents& book, std::string_view name, bool dropped) const {
  if (hasBands()) return badFact(name, "a band will not do here; give one value");
  const FieldType own = type().value_or(wanted);
  Fact all = values();
  for (Value& value : all) {
    if (isEmpty(value)) continue;
    std::optional<Value> other = converted(value, own, wanted, book);
    if (!other && !(dropped && own == FieldType::String && isNumeric(wanted)))
      return badFact(name, notOfType(value, wanted));
    value = std::move(other).value_or(Value());
  }
  return all;
}

Result<Fact> FactRef::asFactOf(const Contents& book, const PriceTable& prices,
                               ConditionIndex condition) const {
  if (condition == prices.schema().weekday) return factOf(prices, condition, values());
  const Condition& described = prices.conditions()[condition];
  const auto isBlank = [&](FieldIndex field) {
    return field == kNoField || prices.table().column(field).dictionary().size() == 1;
  };
  // Then no cell showed its type, and any fact fits.
  if (isBlank(described.first) && isBlank(described.upper)) return Fact();
  const FieldType wanted = prices.table().field(described.typedField()).type;
  if (const FieldType own = type().value_or(wanted);
      hasBands() && (own == wanted || (isNumeric(own) && isNumeric(wanted))))
    return factOf(prices, condition, values(), static_cast<const GivenFact*>(source_)->bands);
  // Text equals no number, but whether it lies in a band or passes a rule cannot be said.
  RB_LET(fact, as(wanted, book, described.name, described.holdsValues()));
  return factOf(prices, condition, std::move(fact));
}

}  // namespace ratebook
