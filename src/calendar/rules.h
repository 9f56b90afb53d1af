#pragma once

#include <array>
#include <string_view>

#include "calendar/local_time.h"
#include "table/table.h"

namespace ratebook {

enum class RuleKind : uint8_t { Capacity, Buffer, MinNights, MaxNights, CheckInDays, Hours };

constexpr std::array kAllRules = {RuleKind::Capacity,  RuleKind::Buffer,      RuleKind::MinNights,
                                  RuleKind::MaxNights, RuleKind::CheckInDays, RuleKind::Hours};
// Seats and capacities beyond this count as this, so that sums cannot overflow.
constexpr int64_t kMostSeats = 1'000'000'000;

// The option's name, such as "bufferMinutes".
std::string_view nameOf(RuleKind kind);

// Seats over a period.
struct Ask {
  Period period;
  int64_t seats = 1;
  bool whole = false;  // A block: it takes every seat, and the rules for guests do not bind it.
};

// Whether a rule with this value, null if it is not set, lets a resource with no reservations take the ask.
bool ruleAllows(RuleKind kind, const Value& value, const Ask& ask, const LocalTime& time);

// The calendar's rules: each a value for all resources, or a column of them.
class CalendarRules {
 public:
  struct Source {
    FieldIndex field = kNoField;
    Value constant;
  };

  void write(Buffer& out) const;
  // Rejects `in` unless the rules fit these resources.
  static CalendarRules read(Reader& in, const Table& resources);

  const Source& source(RuleKind kind) const { return sources_[static_cast<size_t>(kind)]; }
  Value value(RuleKind kind, const Table& resources, Row resource) const;
  int64_t capacity(const Table& resources, Row resource) const;
  int64_t bufferMs(const Table& resources, Row resource) const;

  // Whether a resource's cells are valid where rules are read from them.
  Status check(const Table& resources, const Cells& resource) const;
  // Keeps the resources whose rules allow the ask: ruleAllows, once for each distinct value.
  void filter(const Table& resources, const Ask& ask, const LocalTime& time, RowSet& rows) const;

 private:
  int64_t whole(RuleKind kind, const Table& resources, Row resource, int64_t unset, int64_t most) const;

  std::array<Source, kAllRules.size()> sources_;
};

}  // namespace ratebook
