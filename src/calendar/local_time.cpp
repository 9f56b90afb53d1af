#include "calendar/local_time.h"

#include <algorithm>

#include "base/sort.h"

namespace ratebook {

void appendMerged(std::vector<Period>& periods, Period next) {
  if (next.from >= next.to) return;
  if (periods.empty() || next.from > periods.back().to) periods.push_back(next);
  periods.back().to = std::max(periods.back().to, next.to);
}

void LocalTime::write(Buffer& out) const {
  out.u32(static_cast<uint32_t>(stretches_.size()));
  for (const ZoneOffset& stretch : stretches_) {
    out.i64(stretch.start);
    out.i64(stretch.offset);
  }
}

LocalTime LocalTime::read(Reader& in) {
  std::vector<ZoneOffset> stretches;
  Instant previous = -kFarthestInstant;
  for (uint32_t left = in.count(); left > 0 && in.ok(); --left) {
    const ZoneOffset stretch{in.i64(), in.i64()};
    in.expect(stretch.start > previous && stretch.start < kFarthestInstant && stretch.offset > -kDayMs &&
              stretch.offset < kDayMs);
    previous = stretch.start;
    stretches.push_back(stretch);
  }
  in.expect(!stretches.empty());
  return LocalTime(std::move(stretches));
}

uint32_t LocalTime::stretchAt(Instant instant) const {
  return firstWhere(1, static_cast<uint32_t>(stretches_.size()),
                    [&](uint32_t at) { return stretches_[at].start > instant; }) -
         1;
}

Instant LocalTime::instantOf(int64_t wall) const {
  const Instant byEarlierOffset = wall - stretches_[stretchAt(wall - kDayMs)].offset;
  const Instant byLaterOffset = wall - stretches_[stretchAt(wall + kDayMs)].offset;
  return wallOf(byEarlierOffset) != wall && wallOf(byLaterOffset) == wall ? byLaterOffset : byEarlierOffset;
}

}  // namespace ratebook
