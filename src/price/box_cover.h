#pragma once

#include <cstdint>
#include <vector>

#include "table/code_set.h"

namespace ratebook {

// One direction of a grid, and how far each of some boxes extends along it.
struct Axis {
  uint32_t size = 0;             // How many places it has; at least one.
  std::vector<Span> spans;       // Those of one box are ascending, and apart from each other.
  std::vector<Span> spansOfBox;  // By box: which of `spans` it covers.
};

enum class Found : uint8_t { Yes, No, Unknown };

// Looks for a point of a grid that lies in none of some boxes.
//
// The method is a sweep with backjumping. Walk along one axis. At each place, keep the boxes that reach it,
// and ask the same question of the other axes. If they leave no point free, the boxes that showed this show
// it at every place up to where the first of them ends, so the walk jumps there.
//
// Take a year of dates by 1 to 4 guests, with a box for each day and party size, and one for all of summer.
// The walk along the dates stops once a day, and looks at that day's boxes alone. It crosses summer in one
// jump.
//
// In general the question is as hard as satisfiability, so the work is counted, and the answer may be
// Unknown.
class BoxCover {
 public:
  // `axes`, of which there may be 64, must outlive it.
  BoxCover(const std::vector<Axis>& axes, uint32_t boxes);

  // Draws on `steps`, and gives up when they run out.
  Found findFreePoint(int64_t& steps);
  // After Yes: its place on each axis.
  const std::vector<uint32_t>& point() const { return point_; }

 private:
  using AxisMask = uint64_t;

  Found search(const std::vector<uint32_t>& boxes, AxisMask open);
  Found sweep(const std::vector<uint32_t>& boxes, AxisMask open, uint32_t axis);
  uint32_t busiestAxis(const std::vector<uint32_t>& boxes, AxisMask open) const;
  uint32_t endOf(uint32_t box, uint32_t axis) const;
  bool reachesFarther(uint32_t box, uint32_t other) const;

  const std::vector<Axis>& axes_;
  std::vector<AxisMask> narrow_;  // By box: the axes that it does not fill.
  std::vector<uint32_t> walked_;  // The axes on which the point has a place so far, outermost first.
  std::vector<uint32_t> point_;
  std::vector<uint32_t> jumps_;  // By walked axis: where the first box ends that was needed at this place.
  int64_t steps_ = 0;
};

}  // namespace ratebook
