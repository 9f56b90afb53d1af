#include "table/rule.h"

#include <algorithm>

#include "base/limits.h"

namespace ratebook {

namespace {

constexpr uint32_t kMostTerms = 10;  // In one alternative.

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
  uint32_t alternatives = 1;
  uint32_t terms = 0;
  for (const Term& term : rule.terms) {
    const size_t count = term.values.size();
    if (term.op >= Operator::Or) {
      const bool isLast = &term == &rule.terms.back();
      if (terms == 0 || (term.op == Operator::Or ? isLast || count > 0 : !isLast)) return false;
      alternatives += term.op == Operator::Or ? 1 : 0;
      terms = 0;
    } else if (++terms > kMostTerms ||
               (term.op == Operator::Between ? count != 2 : !term.takesList() && count != 1)) {
      return false;
    }
    for (const Value& value : term.values) {
      if (!value.suits(type)) return false;
    }
  }
  return alternatives <= limits::kBandsInList;
}

bool isInRange(const Rule& rule) {
  for (const Term& term : rule.terms) {
    for (const Value& value : term.values) {
      if (!isInRange(value)) return false;
    }
  }
  return true;
}

std::optional<Rule> decodeRule(std::string_view cell, FieldType type) {
  Reader in(cell);
  Rule rule;
  rule.terms.resize(in.count((kMostTerms + 1) * limits::kBandsInList));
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
  std::vector<Interval> earlier;  // What the alternatives before this one admit.
  size_t at = 1;
  for (; at < terms.size() && terms[at].op != Operator::Yields; ++at) {
    if (terms[at].op == Operator::Or) {
      for (const Interval& each : set.intervals()) earlier.push_back(each);
      set = admittedBy(terms[++at], collation);
    } else {
      set = set.intersection(admittedBy(terms[at], collation));
    }
  }
  if (!earlier.empty()) {
    for (const Interval& each : set.intervals()) earlier.push_back(each);
    set = ValueSet::covering(earlier, collation);
  }
  return at == terms.size() ? set : set.intersection(ValueSet::of(terms[at].values, collation).complement());
}

Rule asWritten(Rule rule) {
  if (!rule.terms.empty() && rule.terms.back().op == Operator::Yields) rule.terms.pop_back();
  return rule;
}

}  // namespace ratebook
