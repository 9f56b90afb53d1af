#include "calendar/slots.h"

#include <algorithm>

#include "base/json.h"
#include "base/limits.h"
#include "calendar/schedule.h"

namespace ratebook {

namespace {

class SlotFinder {
 public:
  SlotFinder(const Calendar& calendar, const Table& resources, Row resource, const SlotRequest& request)
      : time_(calendar.time()), request_(request) {
    for (const RuleKind kind : kEvery<RuleKind>)
      rules_[static_cast<size_t>(kind)] = calendar.schema().rules.value(kind, resources, resource);
    calendar.load(resources, resource, request.window.period, occupancy_);
  }

  Result<std::vector<Period>> run() {
    const Ask& window = request_.window;
    if (!allows(Binds::Occupancy, window.period)) return slots_;
    std::vector<Period> busy;
    for (const Period& full : occupancy_.crowded(occupancy_.capacity - window.seats, occupancy_.buffer)) {
      appendMerged(busy, {full.from - occupancy_.buffer, full.to});
    }
    auto next = busy.begin();
    for (Period open : openTimes()) {
      open = {std::max(open.from, window.period.from), std::min(open.to, window.period.to)};
      for (Instant from = open.from; from < open.to;) {
        while (next != busy.end() && next->to <= from) ++next;
        const bool interrupted = next != busy.end() && next->from < open.to;
        const Period gap{from, interrupted ? next->from : open.to};
        if (gap.from < gap.to) request_.duration > 0 ? addSlots(gap, time_.wallOf(open.from)) : addGap(gap);
        if (slots_.size() > limits::kSlots) {
          return fail(ErrorCode::LimitExceeded, {"There are more than ", digitsOf(limits::kSlots),
                                                 " free slots. Ask for a shorter range or a longer step."});
        }
        from = interrupted ? next->to : open.to;
      }
    }
    return slots_;
  }

 private:
  const Value& rule(RuleKind kind) const { return rules_[static_cast<size_t>(kind)]; }
  bool allows(Binds binds, Period period) const {
    for (const RuleKind kind : kEvery<RuleKind>) {
      if (bindingOf(kind) == binds && !ruleAllows(kind, rule(kind), {period, request_.window.seats}, time_))
        return false;
    }
    return true;
  }

  std::vector<Period> openTimes() const {
    if (rule(RuleKind::Hours).isNull()) return {request_.window.period};
    const auto hours = WeeklyHours::parse(rule(RuleKind::Hours).text);
    return hours ? hours->openAround(request_.window.period, time_) : std::vector<Period>();
  }

  void addGap(Period gap) {
    for (Day day = time_.dayOf(gap.from); gap.from < gap.to && !allows(Binds::Start, gap);)
      gap.from = time_.startOf(++day);
    if (gap.from < gap.to && allows(Binds::Shortest, gap)) slots_.push_back(gap);
  }

  void addSlot(Instant from) {
    const Period slot{from, from + request_.duration};
    if (allows(Binds::Shortest, slot) && allows(Binds::Longest, slot) && allows(Binds::Start, slot))
      slots_.push_back(slot);
  }

  // Starts are whole steps of wall time from `anchor`, so they keep their times when the clocks change.
  void addSlots(Period gap, int64_t anchor) {
    const auto& stretches = time_.stretches();
    const Instant latest = gap.to - request_.duration;
    for (uint32_t at = time_.stretchAt(gap.from); gap.from <= latest; ++at) {
      const Instant end =
          at + 1 < stretches.size() ? std::min(stretches[at + 1].start, latest + 1) : latest + 1;
      // A start that the clocks skip moves forward with them, unless it would reach the next one.
      const int64_t jump = at == 0 ? 0 : stretches[at].offset - stretches[at - 1].offset;
      if (jump > 0 && jump < request_.step) {
        const int64_t late =
            floorModulo(anchor - stretches[at].start - stretches[at - 1].offset, request_.step);
        const Instant moved = stretches[at].start + late;
        if (late < jump && gap.from <= moved && moved < end) addSlot(moved);
      }
      Instant from = gap.from + floorModulo(anchor - gap.from - stretches[at].offset, request_.step);
      for (; from < end && slots_.size() <= limits::kSlots; from += request_.step) {
        // An hour that comes twice has its slots twice only if they are a whole step apart.
        const int64_t wall = from + stretches[at].offset;
        const Instant firstTime = time_.instantOf(wall);
        if (firstTime < from && (from - firstTime) % request_.step != 0) continue;
        addSlot(from);
      }
      gap.from = end;
    }
  }

  const LocalTime& time_;
  const SlotRequest& request_;
  std::array<Value, kEvery<RuleKind>.size()> rules_;
  Occupancy occupancy_;
  std::vector<Period> slots_;
};

}  // namespace

Result<std::vector<Period>> freeSlots(const Calendar& calendar, const Table& resources, Row resource,
                                      const SlotRequest& request) {
  return SlotFinder(calendar, resources, resource, request).run();
}

}  // namespace ratebook
