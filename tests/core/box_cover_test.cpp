// The search for a free point, against trying every point.
#include "price/overlap/box_cover.h"

#include "core/rows.h"

namespace ratebook::test {
namespace {

std::vector<Axis> randomAxes(Random& random, uint32_t boxes) {
  std::vector<Axis> axes(random.pick({0, 1, 2, 3, 3, 4}));
  for (Axis& axis : axes) {
    axis.size = random.pick({1, 2, 5, 9});
    for (uint32_t box = 0; box < boxes; ++box) {
      CodeSet places;
      if (random.oneIn(4)) places.add(0, axis.size);
      for (uint32_t left = random.pick({0, 1, 1, 1, 2, 3}); left > 0; --left) {
        const uint32_t begin = random.below(axis.size);
        places.add(begin, begin + 1 + random.below(axis.size - begin));
      }
      places.seal();
      const auto first = static_cast<uint32_t>(axis.spans.size());
      axis.spans.insert(axis.spans.end(), places.spans().begin(), places.spans().end());
      axis.spansOfBox.push_back({first, static_cast<uint32_t>(axis.spans.size())});
    }
  }
  return axes;
}

bool isFree(const std::vector<Axis>& axes, uint32_t boxes, const std::vector<uint32_t>& point) {
  for (uint32_t box = 0; box < boxes; ++box) {
    size_t holding = 0;
    for (size_t at = 0; at < axes.size(); ++at) {
      for (Span own = axes[at].spansOfBox[box]; own.begin < own.end; ++own.begin)
        holding += axes[at].spans[own.begin].has(point[at]) ? 1 : 0;
    }
    if (holding == axes.size()) return false;
  }
  return true;
}

bool hasFreePoint(const std::vector<Axis>& axes, uint32_t boxes) {
  std::vector<uint32_t> point(axes.size());
  while (!isFree(axes, boxes, point)) {
    size_t at = 0;
    for (; at < axes.size() && ++point[at] == axes[at].size; ++at) point[at] = 0;
    if (at == axes.size()) return false;
  }
  return true;
}

TEST(BoxCover, IsRightOrSaysThatItDoesNotKnow) {
  forEachSeedAndMode(150, [](Random& random) {
    const uint32_t boxes = random.pick({0, 1, 4, 12, 30, 90});
    const std::vector<Axis> axes = randomAxes(random, boxes);
    const SearchOutcome expected = hasFreePoint(axes, boxes) ? SearchOutcome::Found : SearchOutcome::None;
    for (const int64_t allowed : {0, 40, 300, 100'000'000}) {
      BoxCover cover(axes, boxes);
      int64_t steps = allowed;
      const SearchOutcome outcome = cover.findFreePoint(steps);
      ASSERT_TRUE(outcome == expected || (outcome == SearchOutcome::GaveUp && steps < 0));
      ASSERT_TRUE(outcome != SearchOutcome::Found || isFree(axes, boxes, cover.point()));
    }
  });
}

}  // namespace
}  // namespace ratebook::test
