#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "table/value_set.h"

namespace ratebook {

// Whether each term has as many values as its operator takes, and they suit `type`.
bool isRuleOver(const Rule& rule, FieldType type);
bool isInRange(const Rule& rule);
ValueSet admittedBy(const Rule& rule, Collation collation);

// Without the ends that it yields.
Rule asWritten(Rule rule);

// A rule column stores a rule's bytes as text.
Value encodeRule(const Rule& rule);
// Nothing if the bytes are not a rule over `type`.
std::optional<Rule> decodeRule(std::string_view cell, FieldType type);

}  // namespace ratebook
