#pragma once

#include "calendar/local_time.h"

// What each calendar rule means. rule_kinds.cpp has a row for each, and nothing else lists them.
namespace ratebook {

// What a rule is about. It tells a search for free slots how to use the rule.
enum class Binds : uint8_t {
  Occupancy,  // How many reservations fit, and how close together.
  OpenTimes,  // When the resource can be had at all.
  Start,      // The day on which a reservation may start.
  Shortest,   // It refuses only what is too short, so a gap that it refuses is of no use.
  Longest,    // It refuses only what is too long, so part of a gap that it refuses may do.
};

Binds bindingOf(RuleKind rule);
// Whether a rule with this value, null if it is not set, lets a resource with no reservations take the ask.
bool ruleAllows(RuleKind rule, const Value& value, const Ask& ask, const LocalTime& time);
// Whether a value is null, or in a form that ruleAllows can read. What normalRule gives always is.
bool isStoredRule(RuleKind rule, const Value& value);

}  // namespace ratebook
