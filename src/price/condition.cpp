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

bool Condition::wraps(const Table& table, Row row) const {
  const CellReader cell(table, *this);
  if (!isCycle() || cell.upper(row) == kNullCode) return false;
  const int64_t start = cell.first(row) == kNullCode
                            ? cycleOf(cell.firstColumn->field().type).value_or(kDayCycle).first
                            : cell.firstColumn->whole(row);
  return start >= cell.upperColumn->whole(row) + (through ? 1 : 0);
}

bool Condition::cycleHolds(const Table& table, Row row, int64_t value) const {
  const CellReader cell(table, *this);
  const bool hasStarted = cell.first(row) == kNullCode || cell.firstColumn->whole(row) <= value;
  const bool lasts = cell.upper(row) == kNullCode || value < cell.upperColumn->whole(row) + (through ? 1 : 0);
  return wraps(table, row) ? hasStarted || lasts : hasStarted && lasts;
}

ValueSet Condition::admitted(const Table& table, Row row) const {
  const Column& column = table.column(typedField());
  const Collation collation = column.field().collation;
  if (isAny(table, row)) return ValueSet::everything(collation);
  if (holdsValues()) return ValueSet::of({column.value(row)}, collation);
  if (holdsRules()) return column.admitted(column.code(row));
  if (holdsPrefixes()) return factsOfPrefixes(column.value(row).text);
  const Interval interval = band(table, row);
  if (wraps(table, row))
    return ValueSet::between(interval.high, interval.low, collation).complement().withoutNull();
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
    in.expect(!condition.isCycle() || (cycleOf(typed.type) && condition.hasBothEnds()));
    in.expect(!condition.holdsPrefixes() ||
              (typed.type == FieldType::String && typed.collation == Collation::CodePoint));
  }
  return condition;
}

FactTest::FactTest(const Table& table, const Condition& condition, const ValueSet& values)
    : single_(isOneValue(values)) {
  const auto accept = [&](size_t part, FieldIndex field, const ValueSet& cells) {
    if (field != kNoField) predicates[part] = {table.column(field), table.column(field).codesIn(cells, true)};
  };
  if (condition.holdsPrefixes()) {
    const Column& column = table.column(condition.first);
    CodeSet codes;
    codes.add(kNullCode);
    for (const Interval& facts : values.intervals())
      column.prefixes().addCodesMeeting(column.dictionary(), facts, codes);
    codes.seal();
    predicates[0] = {column, std::move(codes)};
    return;
  }
  if (condition.isCycle() && !values.intervals().empty()) {
    accept(0, condition.first, ValueSet::everything(Collation::CodePoint));
    accept(1, condition.upper, ValueSet::everything(Collation::CodePoint));
    scattered_ = values;
    return;
  }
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
  const Field& field = table.field(condition.typedField());
  if (condition.holdsValues() && values.size() == 1 && !values[0].isNull() && !cycleOf(field.type) &&
      takeShortcut(true)) {
    // The commonest fact of all is one code, and needs no set of values.
    FactTest test = ofCode(table, condition, table.column(condition.first).dictionary().find(values[0]));
    test.single_ = true;
    return test;
  }
  if (condition.holdsPrefixes()) return ofPrefixes(table.column(condition.first), values);
  // A date that ends a band covers its whole day, so a time within a day counts as that day.
  const bool coversDays = condition.through || !condition.includesLowerEnd() || condition.traits().sharesEnds;
  if (!cycleOf(field.type) && !(coversDays && field.type == FieldType::Date))
    return {table, condition, ValueSet::of(values, field.collation)};
  std::vector<Value> wholes = values;
  for (Value& value : wholes) {
    const auto whole = static_cast<int64_t>(floorTo(value.number, kOne) / kOne);
    if (!value.isNull())
      value.number = kOne * (field.type == FieldType::MonthDay ? monthDayOf(whole)
                             : field.type == FieldType::Time   ? floorModulo(whole, kDayCycle.end)
                                                               : whole);
  }
  return {table, condition, ValueSet::of(wholes, field.collation)};
}

FactTest FactTest::ofPrefixes(const Column& column, const std::vector<Value>& values) {
  FactTest test;
  constexpr size_t kUsualPrefixes = 4;
  auto& lengths = test.prefixLengths_;
  lengths.reserve(kUsualPrefixes);
  for (const Value& value : values) {
    column.prefixes().forEachTaking(column.dictionary(), Dialled(value.text),
                                    [&](Code code, uint32_t length) {
                                      lengths.push_back({code, length});
                                    });
  }
  sortKeyed(lengths);
  CodeSet codes;
  codes.add(kNullCode);
  for (const Keyed& each : lengths) codes.add(static_cast<Code>(each.key));
  codes.seal();
  test.predicates[0] = {column, std::move(codes)};
  return test;
}

uint32_t FactTest::prefixLength(Code code) const {
  const auto size = static_cast<uint32_t>(prefixLengths_.size());
  const uint32_t after = firstWhere(0, size, [&](uint32_t at) { return prefixLengths_[at].key > code; });
  return after > 0 && prefixLengths_[after - 1].key == code
             ? static_cast<uint32_t>(prefixLengths_[after - 1].item)
             : 0;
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
  if (!needsConfirming()) return true;
  if (!condition.isCycle())
    return !scattered_.intersection(condition.admitted(table, row)).intervals().empty();
  if (single_) return condition.cycleHolds(table, row, scattered_.intervals()[0].low.value.whole());
  // The open ends of a band that wraps hold values beyond the cycle, which are no facts.
  const ValueSet shared = scattered_.intersection(condition.admitted(table, row));
  const auto holdsFact = [&](const Interval& each) {
    return each.example(table.field(condition.first), 0).has_value();
  };
  return std::any_of(shared.intervals().begin(), shared.intervals().end(), holdsFact);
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
