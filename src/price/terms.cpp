#include "price/terms.h"

#include "base/json.h"

namespace ratebook {

namespace {

// Reads the value of one setting. Each method says whether it is of that sort.
struct SettingReader {
  bool text(std::string& to) const {
    to = setting.value.text;
    return !to.empty();
  }
  bool number(Number& to) const {
    to = setting.value.number;
    return setting.value.kind == Value::Kind::Numeric && isInRange(setting.value);
  }
  bool flag(bool& to) const {
    to = setting.value.number == kOne;
    return setting.value.kind == Value::Kind::Numeric && (to || setting.value.number == 0);
  }
  bool column(FieldIndex& to, bool orRules = false) const {
    to = setting.field;
    return to < fields.size() && !fields[to].hidden && (orRules || !fields[to].holdsRules());
  }
  template <typename Enum>
  bool member(Enum& to) const {
    const std::optional<Enum> named = memberNamed<Enum>(setting.value.text);
    to = named.value_or(to);
    return named.has_value();
  }

  const Setting& setting;
  const std::vector<Field>& fields;
};

ConditionIndex numericCondition(std::string_view name, const std::vector<Field>& fields,
                                const std::vector<Condition>& conditions) {
  const ConditionIndex index = conditionNamed(conditions, name);
  return index != kNoCondition && isNumeric(fields[conditions[index].typedField()].type) ? index
                                                                                         : kNoCondition;
}

bool readSetting(Terms& terms, TermName name, const SettingReader& in,
                 const std::vector<Condition>& conditions) {
  const bool adjusts = terms.kind > StepKind::Lookup;
  const bool counts = terms.kind != StepKind::Lookup;
  const bool isTax = terms.kind == StepKind::Tax;
  switch (name) {
    case TermName::Kind:
      return terms.kind != StepKind::Base && in.setting.value.text == nameOf(terms.kind);
    case TermName::Per:
      return counts && in.member(terms.per);
    case TermName::Match:
      return adjusts && in.member(terms.match);
    case TermName::Required:
      return terms.kind != StepKind::Base && in.flag(terms.required);
    case TermName::Percent:
      return adjusts && in.flag(terms.percent) && (terms.percent || !isTax);
    case TermName::Included:
      return isTax && in.flag(terms.included);
    case TermName::Of:
      return adjusts && in.text(terms.of.emplace_back());
    case TermName::Gives:
      return !counts && in.column(terms.gives.emplace_back());
    case TermName::Times:
      return counts && in.text(terms.times);
    case TermName::Above:
      return in.number(terms.above);
    case TermName::Pack:
      return in.number(terms.pack) && terms.pack > 0;
    case TermName::Tiers:
      return counts && in.member(terms.tiers.emplace());
    case TermName::Flat:
      return counts && !isTax && in.column(terms.flat) && isNumeric(in.fields[terms.flat].type);
    case TermName::QuantityCondition:
      terms.quantity = numericCondition(in.setting.value.text, in.fields, conditions);
      return terms.quantity != kNoCondition;
    case TermName::Pool:
      return counts && in.text(terms.pool);
    case TermName::Currency:
      return in.setting.field == kNoField ? in.text(terms.currency) : in.column(terms.currencyField, true);
    case TermName::Weekday:
      return in.text(terms.weekday);
    case TermName::Nights:
      return in.text(terms.nights);
    case TermName::Note:
      return in.column(terms.note) && in.fields[terms.note].type == FieldType::String;
    case TermName::Open:
    case TermName::Unit:
    case TermName::Choice:
      return in.setting.field < in.fields.size();
  }
  return false;
}

Status misfit(std::string_view setting) {
  return fail(ErrorCode::InvalidInput, {"The setting ", shown(setting), " does not fit this table."});
}

}  // namespace

Result<Terms> Terms::read(const std::vector<Setting>& settings, const std::vector<Field>& fields,
                          const std::vector<Condition>& conditions) {
  Terms terms;
  // The kind decides the defaults, and which other settings there can be.
  for (const Setting& setting : settings) {
    if (setting.name == nameOf(TermName::Kind)) SettingReader{setting, fields}.member(terms.kind);
  }
  terms.per = terms.kind == StepKind::Base ? Per::Unit : Per::Line;
  terms.percent = terms.kind == StepKind::Tax;
  terms.required = terms.kind <= StepKind::Lookup || terms.kind == StepKind::Tax;
  terms.quantity = numericCondition(kQuantityFact, fields, conditions);
  for (const Setting& setting : settings) {
    const std::optional<TermName> name = memberNamed<TermName>(setting.name);
    // A setting with no value and no field only marks a kind of condition, and one of those is `above` too.
    if (!name || (setting.value.isNull() && setting.field == kNoField)) continue;
    const bool namesField = *name == TermName::Gives || *name == TermName::Flat ||
                            *name == TermName::Currency || *name >= TermName::Note;
    if ((setting.field != kNoField && !namesField) || !isInRange(setting.value) ||
        !readSetting(terms, *name, {setting, fields}, conditions))
      return misfit(setting.name);
    terms.stated.push_back(setting);
    terms.areOfTotals |= *name < TermName::Note;
  }
  if (terms.isGraduated() && (terms.quantity == kNoCondition || !terms.picksOne()))
    return misfit(nameOf(TermName::Tiers));
  return terms;
}

}  // namespace ratebook
