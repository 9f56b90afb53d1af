#include "price/width.h"

namespace ratebook {

namespace {

// An open end counts as lying beyond every value.
constexpr Number kFar = Number{1} << 110;

// An included end counts as a hair further out than one that is not.
Number placeOf(const Cut& cut, const std::optional<Cycle>& cycle) {
  if (cut.side == Cut::Side::Start) return cycle ? cycle->first * kOne * 2 : -kFar;
  if (cut.side == Cut::Side::End) return cycle ? cycle->end * kOne * 2 : kFar;
  const Number beyond = cycle ? 2 * kOne : 1;
  return cut.value.number * 2 + (cut.side == Cut::Side::Above ? beyond : 0);
}

Number widthOf(const Table& table, const Condition& condition, Row row) {
  const Column& column = table.column(condition.typedField());
  const FieldType type = column.field().type;
  // A band is as wide as it was written, whichever ends it yields.
  const ValueSet values =
      condition.traits().sharesEnds && !condition.isAny(table, row)
          ? admittedBy(asWritten(*decodeRule(column.value(row).text, type)), Collation::CodePoint)
                .withoutNull()
          : condition.admitted(table, row);
  // A row that says any is wider than one that names every value.
  Number width = values.hasNull() ? 1 : 0;
  for (const Interval& each : values.intervals())
    width += placeOf(each.high, cycleOf(type)) - placeOf(each.low, cycleOf(type));
  return width;
}

}  // namespace

bool hasWidth(const Table& table, const Condition& condition) {
  return condition.isBand() ||
         (condition.holdsRules() && table.field(condition.first).type != FieldType::String);
}

int compareWidths(const Table& table, const Condition& condition, Row left, Row right) {
  const Field& field = table.field(condition.typedField());
  if (field.type != FieldType::String)
    return threeWay(widthOf(table, condition, left), widthOf(table, condition, right));
  const Interval mine = condition.band(table, left);
  const Interval theirs = condition.band(table, right);
  const int order = compareCuts(theirs.low, mine.low, field.collation);
  return order != 0 ? order : compareCuts(mine.high, theirs.high, field.collation);
}

}  // namespace ratebook
