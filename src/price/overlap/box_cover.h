#pragma once

#include <cstdint>
#include <vector>

#include "table/code_set.h"

// The box cover problem: do some boxes cover a grid, or is there a point that lies in none of them? Here a
// point is a purchase, and a box holds the purchases that one row matches.
//
// The method is a sweep with backjumping. Walk along one axis. At each place, keep the boxes that reach it,
// and ask the same question of the other axes. If they leave no point free, the boxes that showed this show
// it at every place up to where the first of them ends, so the walk jumps there.
//
//                 nights 1–2   3–7   8–14      A: 110.00 for 1–7 nights
//     guests 1–2         A     A     B         B:  95.00 for 8–14 nights and 1–2 guests
//     guests 3–4         A C   A     .         C: 120.00 for 1–2 nights and 3–4 guests
//
// The walk along the nights starts at 1–2. There A covers all guests, so the walk jumps past the end of A, to
// 8–14. Only B reaches that place, and a walk along the guests finds 3–4 free.
//
// In general the question is as hard as satisfiability, so the work is counted, and the search may give up.
namespace ratebook {

// One direction of a grid, and how far each of some boxes extends along it.
struct Axis {
  uint32_t size = 0;             // How many places it has; at least one.
  std::vector<Span> spans;       // Those of one box are ascending, and apart from each other.
  std::vector<Span> spansOfBox;  // By box: which of `spans` it covers.
};

// None is a proof that there is nothing to find. GaveUp proves nothing.
enum class SearchOutcome : uint8_t { Found, None, GaveUp };

class BoxCover {
 public:
  // `axes`, of which there may be 64, must outlive it.
  BoxCover(const std::vector<Axis>& axes, uint32_t boxes);

  // Draws on `steps`, and gives up when they run out.
  SearchOutcome findFreePoint(int64_t& steps);
  // Once a point is found: its place on each axis.
  const std::vector<uint32_t>& point() const { return point_; }

 private:
  using AxisMask = uint64_t;

  SearchOutcome search(const std::vector<uint32_t>& boxes, AxisMask open);
  SearchOutcome sweep(const std::vector<uint32_t>& boxes, AxisMask open, uint32_t axis);
  uint32_t busiestAxis(const std::vector<uint32_t>& boxes, AxisMask open) const;
  uint32_t endOf(uint32_t box, uint32_t axis) const;
  bool reachesFarther(uint32_t box, uint32_t other) const;

  const std::vector<Axis>& axes_;
  std::vector<AxisMask> narrow_;  // By box: the axes that it does not fill.
  std::vector<uint32_t> walked_;  // The axes on which the point has a place so far, outermost first.
  std::vector<uint32_t> point_;
  // By walked axis: where its walk goes next. That is the nearest end of a box that was needed to cover the
  // place where it stands.
  std::vector<uint32_t> jumps_;
  int64_t steps_ = 0;
};

}  // namespace ratebook
