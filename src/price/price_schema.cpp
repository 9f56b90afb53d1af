#include "price/price_schema.h"

#include "base/limits.h"

namespace ratebook {

namespace {

constexpr ConditionKind kLastKindOfFormat1 = ConditionKind::Range;

StayConditions readStays(Reader& in, const std::vector<Condition>& conditions,
                         const std::vector<Field>& fields) {
  ConditionMask used = 0;
  const auto read = [&](bool required, std::initializer_list<FieldType> types) {
    const ConditionIndex index = in.u32();
    if (index == kNoCondition && !required) return index;
    in.expect(index < conditions.size() && (used & bitOf(index)) == 0);
    if (!in.ok()) return index;
    used |= bitOf(index);
    const FieldType actual = fields[conditions[index].typedField()].type;
    in.expect(std::find(types.begin(), types.end(), actual) != types.end());
    return index;
  };
  return {read(true, {FieldType::String}),
          read(true, {FieldType::Date, FieldType::Datetime, FieldType::MonthDay}),
          read(false, {FieldType::String}), read(false, {FieldType::Integer, FieldType::Decimal})};
}

}  // namespace

void PriceSchema::write(Buffer& out) const {
  for (const FieldIndex field : {amount, priority, sourceOrder}) out.u32(field);
  out.u32(static_cast<uint32_t>(prefer.size()));
  for (const Step step : prefer) out.u8(static_cast<uint8_t>(step));
  out.u32(static_cast<uint32_t>(conditions.size()));
  for (const Condition& condition : conditions) condition.write(out);
  out.u8(stays ? 1 : 0);
  if (!stays) return;
  for (const ConditionIndex index : {stays->resource, stays->date, stays->weekday, stays->nights})
    out.u32(index);
}

// A release that meets a kind of condition that it lacks would take the table for damaged. A setting with the
// kind's name tells it that the snapshot is only too new.
std::vector<Setting> PriceSchema::settings() const {
  std::vector<Setting> all = terms.stated;
  for (const Condition& condition : conditions) {
    if (condition.kind > kLastKindOfFormat1)
      all.push_back({std::string(nameOf(condition.kind)), {}, kNoField});
  }
  return all;
}

bool PriceSchema::knows(const Setting& setting) {
  return memberNamed<ConditionKind>(setting.name).has_value() ||
         memberNamed<TermName>(setting.name).has_value();
}

Result<PriceSchema> PriceSchema::read(std::string_view bytes, const std::vector<Setting>& settings,
                                      const std::vector<Field>& fields) {
  Reader in(bytes);
  const auto holds = [&](FieldIndex field, FieldType type) {
    return field < fields.size() && fields[field].type == type && !fields[field].holdsRules();
  };
  PriceSchema schema;
  schema.amount = in.u32();
  schema.priority = in.u32();
  schema.sourceOrder = in.u32();
  in.expect(holds(schema.amount, FieldType::Decimal));
  in.expect(schema.priority == kNoField || holds(schema.priority, FieldType::Integer) ||
            holds(schema.priority, FieldType::Decimal));
  in.expect(schema.sourceOrder == kNoField || holds(schema.sourceOrder, FieldType::Integer));
  schema.prefer.resize(in.count(kEvery<Step>.size()));
  for (Step& step : schema.prefer) {
    step = in.choice<Step>();
    in.expect(step != Step::First || schema.sourceOrder != kNoField);
  }
  for (uint32_t left = in.count(limits::kConditions); left > 0; --left)
    schema.conditions.push_back(Condition::read(in, fields));
  if (in.flag()) schema.stays = readStays(in, schema.conditions, fields);
  if (!in.finished()) return corrupt("the price conditions cannot be read");
  RB_LET(terms, Terms::read(settings, fields, schema.conditions));
  schema.currency = terms.currencyField != kNoField ? currencyIn(terms.currencyField, schema.conditions)
                                                    : findCurrency(fields, schema.amount, schema.conditions);
  schema.weekday = schema.stays            ? schema.stays->weekday
                   : terms.weekday.empty() ? kNoCondition
                                           : conditionNamed(schema.conditions, terms.weekday);
  if (schema.weekday != kNoCondition &&
      fields[schema.conditions[schema.weekday].typedField()].type != FieldType::String)
    return corrupt("its weekdays are not text");
  schema.terms = std::move(terms);
  return schema;
}

}  // namespace ratebook
