#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "table/value_set.h"

namespace ratebook {

// `Is` is a bare value: it matches as `Eq` does, and is returned bare.
enum class Operator : uint8_t { Is, Eq, Ne, In, NotIn, Between, Gt, Gte, Lt, Lte };

std::string_view nameOf(Operator op);

struct Term {
  Operator op = Operator::Is;
  std::vector<Value> values;

  bool takesList() const { return op == Operator::In || op == Operator::NotIn || op == Operator::Between; }
  bool compares() const { return op >= Operator::Between; }
};

// Terms that must all hold, as the user wrote them: a rule cell, or one field's filter.
struct Rule {
  std::vector<Term> terms;

  // Reads terms whose values come from `readValue`, and rejects any that do not suit `type`.
  static Rule read(Reader& in, FieldType type, Value (*readValue)(Reader&));
  // A rule column stores these bytes as text. Nothing if they are not a rule over `type`.
  static std::optional<Rule> decode(std::string_view cell, FieldType type);
  Value encode() const;

  ValueSet admitted(Collation collation) const;
};

}  // namespace ratebook
