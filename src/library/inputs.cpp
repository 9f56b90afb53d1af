#include "library/inputs.h"

#include <algorithm>
#include <bitset>

#include "base/json.h"
#include "calendar/booking.h"
#include "library/arguments.h"

namespace ratebook {

namespace {

Status refuse(Parts problem) { return fail(ErrorCode::InvalidInput, problem); }

// Gives a decimal as many decimals as it needs.
Status settle(const Field& field, Value& value) {
  if (!value.suits(field.type) || !isInRange(value)) return refuse({notOfType(value, field.type)});
  if (value.kind != Value::Kind::Numeric) return {};
  const bool isDecimal = field.type == FieldType::Decimal;
  const Decimal exact = Decimal::of(value.number, isDecimal ? value.decimals : 0);
  value.decimals = static_cast<uint8_t>(exact.decimals);
  if (isDecimal)
    return fitsInt64(exact.units)
               ? Status()
               : refuse({shown(exact.text()), " has too many digits for a 64-bit decimal"});
  const bool holds =
      exact.decimals == 0 && fitsInt64(exact.units) && field.holds(static_cast<int64_t>(exact.units));
  return holds ? Status() : refuse({notOfType(value, field.type)});
}

Result<Value> storedRule(const Field& field, Rule rule) {
  if (!field.holdsRules()) return refuse({"a rule cannot stand in a field of single values"});
  if (!isRuleOver(rule, field.type)) return refuse({notARule(field)});
  std::bitset<kEvery<Operator>.size()> used;
  for (Term& term : rule.terms) {
    if (term.op == Operator::Or) {
      used.reset();
      continue;
    }
    // A result shows a rule as an object with a member for each operator, or as its bare value.
    const bool followsBare = used[static_cast<size_t>(Operator::Is)];
    if (used[static_cast<size_t>(term.op)] || followsBare || (term.op == Operator::Is && used.any()) ||
        term.op == Operator::Yields)
      return refuse({"a stored rule has each operator once at most, and a bare value stands alone"});
    used.set(static_cast<size_t>(term.op));
    for (Value& value : term.values) {
      if (isEmpty(value)) return refuse({"a rule cannot hold an empty value"});
      RB_TRY(settle(field, value));
    }
  }
  return rule.terms.empty() ? Value() : encodeRule(rule);
}

// The cell as the roles of its field would have it.
Result<Value> cellInRole(const Contents& book, const NamedTable& table, FieldIndex index, Input input) {
  const Field& field = table.table().field(index);
  RB_LET(cell, storedCell(field, std::move(input)));
  const PriceTable* prices = table.prices();
  if (cell.percent && (prices == nullptr || prices->schema().amount != index))
    return refuse({"only an amount can be a percentage"});
  if (prices != nullptr) {
    const ConditionIndex weekday = prices->schema().weekday;
    if (weekday != kNoCondition && prices->conditions()[weekday].first == index)
      RB_TRY(checkWeekdays(field, cell));
    for (const Condition& condition : prices->conditions()) {
      if (condition.holdsPrefixes() && condition.first == index) RB_TRY(checkPrefixes(cell));
    }
  }
  if (table.name == kResources && book.hasCalendar() && field.type == FieldType::String) {
    for (const RuleKind rule : kEvery<RuleKind>) {
      if (book.calendar().schema().rules.fieldOf(rule) == index) return normalRule(rule, cell);
    }
  }
  const bool needed =
      index == table.table().idField() || (table.calendar() != nullptr && index <= reservation::kSeats);
  if (needed && cell.isNull()) return refuse({"it cannot be empty"});
  return std::move(cell);
}

}  // namespace

std::string notARule(const Field& field) {
  return joined({"a rule has up to 10 terms, each with as many values of the type ", nameOf(field.type),
                 " as its operator takes"});
}

Result<Value> storedCell(const Field& field, Input input) {
  if (Rule* rule = std::get_if<Rule>(&input)) return storedRule(field, std::move(*rule));
  Value& value = std::get<Value>(input);
  if (isEmpty(value)) return Value();
  if (field.holdsRules()) return storedRule(field, {{{Operator::Is, {std::move(value)}}}});
  RB_TRY(settle(field, value));
  return std::move(value);
}

Status checkWeekdays(const Field& field, const Value& cell) {
  if (cell.isNull()) return {};
  const Rule rule = field.holdsRules() ? *decodeRule(cell.text, field.type) : Rule{{{Operator::Is, {cell}}}};
  if (std::any_of(rule.terms.begin(), rule.terms.end(), [](const Term& term) { return term.compares(); }))
    return refuse({"weekdays do not form ranges; list them, as in fri|sat|sun"});
  for (const Term& term : rule.terms) {
    for (const Value& value : term.values) {
      if (std::find(kWeekdays.begin(), kWeekdays.end(), value.text) != kWeekdays.end()) continue;
      const bool isList = value.text.find('|') != std::string::npos;
      return refuse({notAWeekday(shownValue(value)),
                     isList ? ", and declare the condition with rules: true to list several" : ""});
    }
  }
  return {};
}

Status checkPrefixes(const Value& cell) {
  if (cell.isNull() || forEachPrefix(cell.text, [](const Prefix&) {})) return {};
  return refuse(
      {shown(cell.text), " is not a list of prefixes and ranges, such as 4420*, IV41..IV49 or 010-067"});
}

Result<Cells> storedRow(const Contents& book, const NamedTable& table, NewRow row) {
  Cells cells(table.table().fieldCount());
  size_t used = 0;
  for (FieldIndex index = 0; index < cells.size(); ++index) {
    const Field& field = table.table().field(index);
    if (!field.hidden && used == row.size())
      return refuse({shown(field.name), ": the row has no cell for it"});
    Result<Value> cell = cellInRole(book, table, index, field.hidden ? Input() : std::move(row[used++]));
    if (!cell.ok()) return refuse({shown(field.name), ": ", cell.error().message});
    cells[index] = std::move(*cell);
  }
  if (used < row.size())
    return refuse({"cell ", digitsOf(static_cast<int64_t>(used) + 1), ": the table has no field for it"});
  return cells;
}

Status about(std::string_view subject, ErrorCode code, const Error& error) {
  return fail(code, {subject, ", ", error.message, "."});
}

}  // namespace ratebook
