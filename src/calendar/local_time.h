#pragma once

#include <vector>

#include "base/civil.h"
#include "ratebook/calendar.h"

namespace ratebook {

// Adds a period to an ordered list whose last one starts no later, joining them if they touch.
void appendMerged(std::vector<Period>& periods, Period next);

// The book's time zone, as the offsets that it has around the calendar's bounds.
// A wall time is local time counted as if it were UTC.
class LocalTime {
 public:
  explicit LocalTime(std::vector<ZoneOffset> stretches) : stretches_(std::move(stretches)) {}

  void write(Buffer& out) const;
  static LocalTime read(Reader& in);

  // Never empty. The first also covers all earlier time, and the last all later.
  const std::vector<ZoneOffset>& stretches() const { return stretches_; }
  uint32_t stretchAt(Instant instant) const;

  int64_t wallOf(Instant instant) const { return instant + stretches_[stretchAt(instant)].offset; }
  Day dayOf(Instant instant) const { return floorDivide(wallOf(instant), kDayMs); }
  // A skipped local time moves forward; a repeated one takes the first.
  Instant instantOf(int64_t wall) const;
  Instant startOf(Day day) const { return instantOf(day * kDayMs); }
  // The local midnights crossed.
  int64_t nights(Period period) const { return dayOf(period.to) - dayOf(period.from); }

 private:
  std::vector<ZoneOffset> stretches_;
};

}  // namespace ratebook
