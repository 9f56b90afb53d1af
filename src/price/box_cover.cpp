#include "price/box_cover.h"

#include <algorithm>
#include <bit>

#include "base/sort.h"

namespace ratebook {

namespace {

constexpr uint32_t kNoBox = UINT32_MAX;
constexpr int kMostWeighedAxes = 24;

}  // namespace

BoxCover::BoxCover(const std::vector<Axis>& axes, uint32_t boxes)
    : axes_(axes), narrow_(boxes), point_(axes.size()), jumps_(axes.size()) {
  for (uint32_t axis = 0; axis < axes.size(); ++axis) {
    for (uint32_t box = 0; box < boxes; ++box) {
      const Span own = axes[axis].spansOfBox[box];
      if (own.size() == 0 || axes[axis].spans[own.begin].size() < axes[axis].size)
        narrow_[box] |= AxisMask{1} << axis;
    }
  }
}

Found BoxCover::findFreePoint(int64_t& steps) {
  steps_ = steps;
  const Found found = search(sequence(narrow_.size()), ~AxisMask{0});
  steps = steps_;
  return found;
}

// `boxes` are those that hold the point on every axis but the `open` ones.
Found BoxCover::search(const std::vector<uint32_t>& boxes, AxisMask open) {
  if (boxes.empty()) return Found::Yes;
  steps_ -= static_cast<int64_t>(boxes.size());
  uint32_t filling = kNoBox;
  for (const uint32_t box : boxes) {
    if ((narrow_[box] & open) == 0 && (filling == kNoBox || reachesFarther(box, filling))) filling = box;
  }
  if (filling != kNoBox) {
    for (const uint32_t axis : walked_) jumps_[axis] = std::min(jumps_[axis], endOf(filling, axis));
    return Found::No;
  }
  if (steps_ < 0) return Found::Unknown;
  const uint32_t axis = busiestAxis(boxes, open);
  walked_.push_back(axis);
  const Found found = sweep(boxes, open & ~(AxisMask{1} << axis), axis);
  walked_.pop_back();
  return found;
}

Found BoxCover::sweep(const std::vector<uint32_t>& boxes, AxisMask open, uint32_t axis) {
  const Axis& along = axes_[axis];
  std::vector<Keyed> waiting;  // Each span of each box, as its begin and its end in one key.
  for (const uint32_t box : boxes) {
    for (uint32_t at = along.spansOfBox[box].begin; at < along.spansOfBox[box].end; ++at)
      waiting.push_back({uint64_t{along.spans[at].begin} << 32 | along.spans[at].end, box});
  }
  steps_ -= static_cast<int64_t>(waiting.size());
  sortKeyed(waiting);

  std::vector<Keyed> reached;
  std::vector<uint32_t> here;
  size_t next = 0;
  for (uint32_t place = 0; place < along.size; place = jumps_[axis]) {
    for (; next < waiting.size() && waiting[next].key >> 32 <= place; ++next)
      reached.push_back(waiting[next]);
    std::erase_if(reached, [&](const Keyed& span) { return static_cast<uint32_t>(span.key) <= place; });
    here.clear();
    for (const Keyed& span : reached) here.push_back(span.item);
    point_[axis] = place;
    jumps_[axis] = along.size;
    if (const Found found = search(here, open); found != Found::No) return found;
  }
  return Found::No;
}

// The axis that most boxes depend on. A box counts the more, the fewer other axes it depends on.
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
  const std::vector<Span>& spans = axes_[axis].spans;
  const Span own = axes_[axis].spansOfBox[box];
  return spans[firstWhere(own.begin, own.end, [&](uint32_t at) { return spans[at].end > point_[axis]; })].end;
}

// The innermost walk has the first say, since it stops most often.
bool BoxCover::reachesFarther(uint32_t box, uint32_t other) const {
  for (size_t level = walked_.size(); level-- > 0;) {
    const uint32_t mine = endOf(box, walked_[level]);
    const uint32_t theirs = endOf(other, walked_[level]);
    if (mine != theirs) return mine > theirs;
  }
  return false;
}

}  // namespace ratebook
