#include "calendar/clashes.h"

#include <algorithm>

#include "base/sort.h"

namespace ratebook {

namespace {

void addClashes(const Calendar& calendar, Row resource, const Occupancy& occupancy,
                std::vector<Clash>& clashes) {
  const Period bounds = calendar.schema().bounds;
  const auto first = static_cast<uint32_t>(clashes.size());
  for (const Period& over : occupancy.crowded(occupancy.capacity, 0)) {
    if (over.overlaps(bounds))
      clashes.push_back({resource, {std::max(over.from, bounds.from), std::min(over.to, bounds.to)}, {}});
  }
  const auto end = static_cast<uint32_t>(clashes.size());
  for (const Hold& hold : occupancy.holds) {
    uint32_t at = firstWhere(first, end, [&](uint32_t i) { return clashes[i].period.to > hold.period.from; });
    for (; at < end && clashes[at].period.overlaps(hold.period); ++at)
      clashes[at].reservations.push_back(hold.row);
  }
}

}  // namespace

std::vector<Clash> findClashes(const Calendar& calendar, const Table& resources) {
  const Table& reservations = calendar.reservations();
  std::vector<Row> rows;
  resources.liveRows().appendTo(rows);
  sortByColumn(resources.ids(), rows);
  std::vector<Clash> clashes;
  Occupancy occupancy;
  for (const Row resource : rows) {
    calendar.load(resources, resource, calendar.schema().bounds, occupancy);
    // A block takes every seat there is, so it cannot overbook a resource that has none.
    if (occupancy.capacity == 0)
      std::erase_if(occupancy.holds,
                    [&](const Hold& hold) { return reservation::isBlock(reservations, hold.row); });
    addClashes(calendar, resource, occupancy, clashes);
  }
  for (Clash& clash : clashes) sortByColumn(reservations.ids(), clash.reservations);
  return clashes;
}

}  // namespace ratebook
