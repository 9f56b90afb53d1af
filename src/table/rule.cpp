#include "table/rule.h"

#include <algorithm>
#include <array>

namespace ratebook {

namespace {

constexpr uint32_t kOperators = 10;

ValueSet admittedBy(const Term& term, Collation collation) {
  if (!term.compares()) {
    const ValueSet listed = ValueSet::of(term.values, collation);
    return term.op == Operator::Ne || term.op == Operator::NotIn ? listed.complement() : listed;
  }
  const Value& first = term.values.front();
  const Value& last = term.values.back();
  if (first.isNull() || last.isNull()) return ValueSet(collation);
  Cut low = term.op == Operator::Gt ? Cut::above(first) : Cut::below(first);
  Cut high = term.op == Operator::Lt ? Cut::below(last) : Cut::above(last);
  if (term.op == Operator::Lt || term.op == Operator::Lte) low = Cut::start();
  if (term.op == Operator::Gt || term.op == Operator::Gte) high = Cut::end();
  return ValueSet::between(low, high, collation);
}

}  // namespace

std::string_view nameOf(Operator op) {
  static constexpr std::array<std::string_view, kOperators> kNames = {"eq",      "eq", "ne",  "in", "notIn",
                                                                      "between", "gt", "gte", "lt", "lte"};
  return kNames[static_cast<size_t>(op)];
}

Rule Rule::read(Reader& in, FieldType type, Value (*readValue)(Reader&)) {
  Rule rule;
  rule.terms.resize(in.count(kOperators));
  for (Term& term : rule.terms) {
    term.op = in.choice(Operator::Lte);
    term.values.resize(in.count());
    for (Value& value : term.values) {
      value = readValue(in);
      in.expect(value.suits(type));
    }
    in.expect(term.op == Operator::Between ? term.values.size() == 2
                                           : term.takesList() || term.values.size() == 1);
  }
  if (!in.ok()) rule.terms.clear();
  return rule;
}

std::optional<Rule> Rule::decode(std::string_view cell, FieldType type) {
  Reader in(cell);
  Rule rule = read(in, type, &Value::read);
  for (const Term& term : rule.terms) {
    for (const Value& value : term.values) in.expect(!value.isNull());
  }
  return in.finished() && !rule.terms.empty() ? std::optional(std::move(rule)) : std::nullopt;
}

Value Rule::encode() const {
  Buffer out;
  uint8_t decimals = 0;
  out.u32(static_cast<uint32_t>(terms.size()));
  for (const Term& term : terms) {
    out.u8(static_cast<uint8_t>(term.op));
    out.u32(static_cast<uint32_t>(term.values.size()));
    for (const Value& value : term.values) {
      value.write(out);
      decimals = std::max(decimals, value.decimals);
    }
  }
  Value cell = Value::ofText(out.view());
  cell.decimals = decimals;
  return cell;
}

ValueSet Rule::admitted(Collation collation) const {
  if (terms.empty()) return ValueSet::everything(collation);
  ValueSet set = admittedBy(terms[0], collation);
  for (size_t i = 1; i < terms.size(); ++i) set = set.intersection(admittedBy(terms[i], collation));
  return set;
}

}  // namespace ratebook
