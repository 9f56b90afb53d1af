#pragma once

#include <array>
#include <cassert>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/bytes.h"
#include "ratebook/value.h"

namespace ratebook {

constexpr int64_t kMinuteMs = 60'000;
constexpr int64_t kDayMs = 86'400'000;
// A little past the year 9999, on either side of 1970.
constexpr Day kFarthestDay = 3'000'000;
constexpr Instant kFarthestInstant = kFarthestDay * kDayMs;

constexpr std::array<std::string_view, 7> kWeekdays = {"mon", "tue", "wed", "thu", "fri", "sat", "sun"};

inline int64_t floorDivide(int64_t value, int64_t divisor) {
  assert(divisor > 0);
  return value / divisor - (value % divisor < 0 ? 1 : 0);
}
inline int64_t floorModulo(int64_t value, int64_t divisor) {
  return value - floorDivide(value, divisor) * divisor;
}

// The values of a type that goes round: [first, end).
struct Cycle {
  int64_t first;
  int64_t end;
};
constexpr Cycle kDayCycle{0, 86'400};
constexpr Cycle kYearCycle{10'957, 11'323};

inline std::optional<Cycle> cycleOf(FieldType type) {
  if (type < FieldType::Time) return std::nullopt;
  return type == FieldType::Time ? kDayCycle : kYearCycle;
}
// The MonthDay of a date.
Day monthDayOf(Day day);

// An index into kWeekdays.
inline size_t weekdayOf(Day day) { return static_cast<size_t>(floorModulo(day + 3, 7)); }

// The weekday whose English name starts with these three letters or more, in any case: `Tue`, `tues`.
std::optional<size_t> weekdayStartingWith(std::string_view letters);
// The same, but only for three letters or the whole name.
std::optional<size_t> weekdayCalled(std::string_view name);
// The complaint about something else, which is `shown` already.
std::string notAWeekday(std::string_view shown);

// 2027-03-01
void writeDate(Buffer& out, Day day);
// 03-01
void writeMonthDay(Buffer& out, Day day);
// 14:00 or 14:00:30
void writeTime(Buffer& out, int64_t seconds);
// 2027-03-01T14:00:00.000Z
void writeInstant(Buffer& out, Instant instant);
std::string instantText(Instant instant);

}  // namespace ratebook
