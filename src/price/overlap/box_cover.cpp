#include "price/overlap/box_cover.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <limits>
#include <numeric>

namespace ratebook {

namespace {

constexpr uint32_t kNoBox = UINT32_MAX;
constexpr int kMostWeighedAxes = 24;

// One stretch that a box covers along an axis.
struct BoxSpan {
  Span span;
  uint32_t box;
};

}  // namespace

BoxCover::BoxCover(const std::vector<Axis>& axes, uint32_t boxes)
    : axes_(axes), narrow_(boxes), point_(axes.size()), jumps_(axes.size()) {
  assert(axes.size() <= std::numeric_limits<AxisMask>::digits);
  for (uint32_t axis = 0; axis < axes.size(); ++axis) {
    assert(axes[axis].size > 0 && axes[axis].spansOfBox.size() == boxes);
    for (uint32_t box = 0; box < boxes; ++box) {
      const Span own = axes[axis].spansOfBox[box];
      if (own.size() == 0 || axes[axis].spans[own.begin].size() < axes[axis].size)
        narrow_[box] |= AxisMask{1} << axis;
    }
  }
}

SearchOutcome BoxCover::findFreePoint(int64_t& steps) {
  steps_ = steps;
  std::vector<uint32_t> boxes(narrow_.size());
  std::iota(boxes.begin(), boxes.end(), 0);
  const SearchOutcome outcome = search(boxes, ~AxisMask{0});
  steps = steps_;
  return outcome;
}

// `boxes` are those that hold the point on every axis but the `open` ones.
SearchOutcome BoxCover::search(const std::vector<uint32_t>& boxes, AxisMask open) {
  if (boxes.empty()) return SearchOutcome::Found;
  steps_ -= static_cast<int64_t>(boxes.size());
  // A box that fills every open axis covers all that is left. Of several, the longest allows the longest
  // jump.
  uint32_t filling = kNoBox;
  for (const uint32_t box : boxes) {
    if ((narrow_[box] & open) == 0 && (filling == kNoBox || reachesFarther(box, filling))) filling = box;
  }
  if (filling != kNoBox) {
    for (const uint32_t axis : walked_) jumps_[axis] = std::min(jumps_[axis], endOf(filling, axis));
    return SearchOutcome::None;
  }
  if (steps_ < 0) return SearchOutcome::GaveUp;
  const uint32_t axis = busiestAxis(boxes, open);
  walked_.push_back(axis);
  const SearchOutcome outcome = sweep(boxes, open & ~(AxisMask{1} << axis), axis);
  walked_.pop_back();
  return outcome;
}

SearchOutcome BoxCover::sweep(const std::vector<uint32_t>& boxes, AxisMask open, uint32_t axis) {
  const Axis& along = axes_[axis];
  std::vector<BoxSpan> waiting;
  for (const uint32_t box : boxes) {
    for (uint32_t at = along.spansOfBox[box].begin; at < along.spansOfBox[box].end; ++at)
      waiting.push_back({along.spans[at], box});
  }
  steps_ -= static_cast<int64_t>(waiting.size());
  std::sort(waiting.begin(), waiting.end(),
            [](const BoxSpan& left, const BoxSpan& right) { return left.span.begin < right.span.begin; });

  std::vector<BoxSpan> reached;
  std::vector<uint32_t> here;
  size_t next = 0;
  for (uint32_t place = 0; place < along.size; place = jumps_[axis]) {
    for (; next < waiting.size() && waiting[next].span.begin <= place; ++next)
      reached.push_back(waiting[next]);
    std::erase_if(reached, [&](const BoxSpan& each) { return each.span.end <= place; });
    here.clear();
    for (const BoxSpan& each : reached) here.push_back(each.box);
    point_[axis] = place;
    jumps_[axis] = along.size;
    if (const SearchOutcome outcome = search(here, open); outcome != SearchOutcome::None) return outcome;
  }
  return SearchOutcome::None;
}

// The axis to walk next: the one that most boxes do not fill. A box counts double for each axis fewer that it
// leaves unfilled, since it is that much nearer to covering all that is left.
uint32_t BoxCover::busiestAxis(const std::vector<uint32_t>& boxes, AxisMask open) const {
  std::vector<uint64_t> weights(axes_.size());
  for (const uint32_t box : boxes) {
    const AxisMask narrow = narrow_[box] & open;
    const uint64_t weight = uint64_t{1} << std::max(0, kMostWeighedAxes - std::popcount(narrow));
    for (AxisMask left = narrow; left != 0; left &= left - 1) weights[std::countr_zero(left)] += weight;
  }
  return static_cast<uint32_t>(std::max_element(weights.begin(), weights.end()) - weights.begin());
}

// Where the box's span around the point ends.
uint32_t BoxCover::endOf(uint32_t box, uint32_t axis) const {
  const Span* spans = axes_[axis].spans.data();
  const Span own = axes_[axis].spansOfBox[box];
  const Span* around = std::partition_point(spans + own.begin, spans + own.end,
                                            [&](Span span) { return span.end <= point_[axis]; });
  assert(around != spans + own.end && around->has(point_[axis]));
  return around->end;
}

// Whether `box` allows longer jumps than `other`. The innermost walk counts first, since it stops most often.
bool BoxCover::reachesFarther(uint32_t box, uint32_t other) const {
  for (size_t level = walked_.size(); level-- > 0;) {
    const uint32_t mine = endOf(box, walked_[level]);
    const uint32_t theirs = endOf(other, walked_[level]);
    if (mine != theirs) return mine > theirs;
  }
  return false;
}

}  // namespace ratebook
