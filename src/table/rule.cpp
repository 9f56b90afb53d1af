#include "table/rule.h"

#include <algorithm>

namespace ratebook {

namespace {

constexpr uint32_t kMostTerms = 10;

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

bool isRuleOver(const Rule& rule, FieldType type) {
  for (const Term& term : rule.terms) {
    const size_t count = term.values.size();
    if (term.op == Operator::Between ? count != 2 : !term.takesList() && count != 1) return false;
    for (const Value& value : term.values) {
      if (!value.suits(type)) return false;
    }
  }
  return rule.terms.size() <= kMostTerms;
}

std::optional<Rule> decodeRule(std::string_view cell, FieldType type) {
  Reader in(cell);
  Rule rule;
  rule.terms.resize(in.count(kMostTerms));
  for (Term& term : rule.terms) {
    term.op = in.choice<Operator>();
    term.values.resize(in.count());
    for (Value& value : term.values) {
      value = loadValue(in);
      in.expect(!value.isNull());
    }
  }
  if (!in.finished() || rule.terms.empty() || !isRuleOver(rule, type)) return std::nullopt;
  return rule;
}

Value encodeRule(const Rule& rule) {
  const std::vector<Term>& terms = rule.terms;
  Buffer out;
  uint8_t decimals = 0;
  out.u32(static_cast<uint32_t>(terms.size()));
  for (const Term& term : terms) {
    out.u8(static_cast<uint8_t>(term.op));
    out.u32(static_cast<uint32_t>(term.values.size()));
    for (const Value& value : term.values) {
      storeValue(out, value);
      decimals = std::max(decimals, value.decimals);
    }
  }
  Value cell = Value::ofText(out.view());
  cell.decimals = decimals;
  return cell;
}

ValueSet admittedBy(const Rule& rule, Collation collation) {
  const std::vector<Term>& terms = rule.terms;
  if (terms.empty()) return ValueSet::everything(collation);
  ValueSet set = admittedBy(terms[0], collation);
  for (size_t i = 1; i < terms.size(); ++i) set = set.intersection(admittedBy(terms[i], collation));
  return set;
}

}  // namespace ratebook
