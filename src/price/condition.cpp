#include "price/condition.h"

#include <algorithm>
#include <cassert>

#include "base/shortcuts.h"
#include "query/facets.h"

namespace ratebook {

ConditionIndex conditionNamed(const std::vector<Condition>& conditions, std::string_view name) {
  for (ConditionIndex index = 0; index < conditions.size(); ++index) {
    if (conditions[index].name == name) return index;
  }
  return kNoCondition;
}

FieldIndex Condition::rankedField() const {
  if (traits().prefers == KindTraits::Prefers::Neither) return kNoField;
  return prefersLowerCell() ? upper : first;
}

bool Condition::holdsNumbers(const Table& table) const { return isNumeric(table.field(typedField()).type); }

int Condition::decimals(const Table& table) const {
  return std::max(table.decimals(typedField()), upper == kNoField ? 0 : table.decimals(upper));
}

int Condition::precision(const Table& table) const {
  return std::max(precisionOf(table, typedField()), upper == kNoField ? 0 : precisionOf(table, upper));
}

bool Condition::mayBeAny(const Table& table) const {
  return (first == kNoField || table.column(first).mayBeNull()) &&
         (upper == kNoField || table.column(upper).mayBeNull());
}

Cut Condition::lowCut(const Value& cell) const {
  if (cell.isNull()) return Cut::start();
  return includesLowerEnd() ? Cut::below(cell) : Cut::above(cell);
}

Cut Condition::highCut(const Value& cell) const {
  if (cell.isNull()) return Cut::end();
  return through ? Cut::above(cell) : Cut::below(cell);
}

Interval Condition::band(const Table& table, Row row) const {
  assert(isBand());
  const auto cell = [&](FieldIndex field) {
    return field == kNoField ? Value() : table.column(field).value(row);
  };
  return {lowCut(cell(first)), highCut(cell(upper))};
}

ValueSet Condition::admitted(const Table& table, Row row) const {
  const Column& column = table.column(typedField());
  const Collation collation = column.field().collation;
  if (isAny(table, row)) return ValueSet::everything(collation);
  if (holdsValues()) return ValueSet::of({column.value(row)}, collation);
  if (holdsRules()) return column.admitted(column.code(row));
  const Interval interval = band(table, row);
  return ValueSet::between(interval.low, interval.high, collation);
}

void Condition::write(Buffer& out) const {
  out.text(name);
  out.u8(static_cast<uint8_t>(kind));
  out.u32(first);
  out.u32(upper);
  out.u8(through ? 1 : 0);
}

Condition Condition::read(Reader& in, const std::vector<Field>& fields) {
  Condition condition{{std::string(in.text()), in.choice<Kind>(), in.u32(), in.u32(), in.flag()}};
  using End = KindTraits::End;
  const KindTraits& traits = condition.traits();
  in.expect(condition.typedField() != kNoField);
  in.expect(condition.first == kNoField || !condition.isBand() || traits.lowerEnd != End::None);
  in.expect((condition.upper != kNoField) == (traits.upperEnd != End::None));
  if (traits.upperEnd == End::Included || traits.upperEnd == End::Excluded)
    condition.through = traits.upperEnd == End::Included;
  for (const FieldIndex field : {condition.first, condition.upper}) {
    if (field == kNoField) continue;
    in.expect(field < fields.size() && fields[field].holdsRules() == condition.holdsRules());
    if (!in.ok()) break;
    const Field& typed = fields[condition.typedField()];
    in.expect(fields[field].type == typed.type || (isNumeric(typed.type) && isNumeric(fields[field].type)));
    in.expect(fields[field].collation == typed.collation);
  }
  return condition;
}

FactTest::FactTest(const Table& table, const Condition& condition, const ValueSet& values)
    : single_(isOneValue(values)) {
  const auto accept = [&](size_t part, FieldIndex field, const ValueSet& cells) {
    if (field != kNoField) predicates[part] = {table.column(field), table.column(field).codesIn(cells, true)};
  };
  if (!condition.isBand()) {
    accept(0, condition.first, values);
    return;
  }
  const Collation collation = table.field(condition.typedField()).collation;
  // A band must start by the highest value, and last to the lowest. With no value, only open ends pass.
  const bool none = values.intervals().empty();
  Cut lowest = none ? Cut::end() : values.intervals().front().low;
  Cut highest = none ? Cut::start() : values.intervals().back().high;
  if (!condition.through && lowest.side == Cut::Side::Below) lowest.side = Cut::Side::Above;
  if (!condition.includesLowerEnd() && highest.side == Cut::Side::Above) highest.side = Cut::Side::Below;
  accept(0, condition.first, ValueSet::between(Cut::start(), highest, collation));
  accept(1, condition.upper, ValueSet::between(lowest, Cut::end(), collation));
  if (condition.hasBothEnds() && values.intervals().size() > 1) scattered_ = values;
}

FactTest FactTest::of(const Table& table, const Condition& condition, const std::vector<Value>& values) {
  if (condition.holdsValues() && values.size() == 1 && !values[0].isNull() && takeShortcut(true)) {
    // The commonest fact of all is one code, and needs no set of values.
    FactTest test = ofCode(table, condition, table.column(condition.first).dictionary().find(values[0]));
    test.single_ = true;
    return test;
  }
  const Field& field = table.field(condition.typedField());
  if (!condition.through || field.type != FieldType::Date)
    return {table, condition, ValueSet::of(values, field.collation)};
  // An included date covers its whole day, so a time within a day counts as that day.
  std::vector<Value> days = values;
  for (Value& day : days) day.number = floorTo(day.number, kOne);
  return {table, condition, ValueSet::of(days, field.collation)};
}

FactTest FactTest::ofCode(const Table& table, const Condition& condition, Code code, CodeSet spare) {
  CodeSet codes = std::move(spare);
  codes.clear();
  codes.add(kNullCode);
  if (code != kNoCode) codes.add(code);
  codes.seal();
  FactTest test;
  test.predicates[condition.first != kNoField ? 0 : 1] = {table.column(condition.typedField()),
                                                          std::move(codes)};
  return test;
}

bool FactTest::confirm(const Table& table, const Condition& condition, Row row) const {
  return !needsConfirming() || !scattered_.intersection(condition.admitted(table, row)).intervals().empty();
}

bool FactTest::passes(const Table& table, const Condition& condition, Row row) const {
  for (const Predicate& predicate : predicates) {
    if (predicate.column != nullptr && !predicate.passes(row)) return false;
  }
  return confirm(table, condition, row);
}

void FactTest::filter(const Table& table, const Condition& condition, RowSet& rows) const {
  for (const Predicate& predicate : predicates) {
    if (predicate.column != nullptr) predicate.filter(rows);
  }
  if (!needsConfirming()) return;
  rows.forEach([&](Row row) {
    if (!confirm(table, condition, row)) rows.remove(row);
  });
}

}  // namespace ratebook
