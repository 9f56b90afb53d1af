#pragma once

#include <array>
#include <vector>

#include "calendar/rule_kinds.h"
#include "table/table.h"

namespace ratebook {

// Where one calendar's rules get their values: each is the same for all resources, or in a field of theirs.
class CalendarRules {
 public:
  // The calendar section of a snapshot has a slot for each of the first rules. Later ones are stored by name.
  static constexpr size_t kSlots = 6;

  void writeSlots(Buffer& out) const;
  // Rejects `in` unless the rules fit these resources.
  static CalendarRules readSlots(Reader& in, const Table& resources);
  // Fails with InvalidInput unless it fits them, and with UnsupportedVersion if there is no such rule.
  Status set(const Setting& setting, const Table& resources);
  // Those that are set, from the rule at `first` on.
  std::vector<Setting> settings(size_t first = 0) const;

  // The field that holds a rule, or kNoField.
  FieldIndex fieldOf(RuleKind rule) const { return source(rule).field; }
  bool isSet(RuleKind rule) const { return fieldOf(rule) != kNoField || !source(rule).constant.isNull(); }
  Value value(RuleKind rule, const Table& resources, Row resource) const;
  int64_t capacity(const Table& resources, Row resource) const;
  int64_t bufferMs(const Table& resources, Row resource) const;

  // Whether a resource's cells are valid where rules are read from them.
  Status check(const Table& resources, const Cells& resource) const;
  // Keeps the resources whose rules allow the ask: ruleAllows, once for each distinct value.
  void filter(const Table& resources, const Ask& ask, const LocalTime& time, RowSet& rows) const;

 private:
  struct Source {
    FieldIndex field = kNoField;
    Value constant;

    bool fits(RuleKind rule, const Table& resources) const;
  };

  const Source& source(RuleKind rule) const { return sources_[static_cast<size_t>(rule)]; }
  int64_t whole(RuleKind rule, const Table& resources, Row resource, int64_t unset, int64_t most) const;

  std::array<Source, kEvery<RuleKind>.size()> sources_;
};

}  // namespace ratebook
