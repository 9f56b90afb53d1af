#include "calendar/overbooking.h"

#include <algorithm>

#include "base/sort.h"

namespace ratebook {

namespace {

void addOverbookings(const Calendar& calendar, Row resource, const Occupancy& occupancy,
                     std::vector<Overbooking>& found) {
  const Period bounds = calendar.schema().bounds;
  const auto first = static_cast<uint32_t>(found.size());
  for (const Period& over : occupancy.crowded(occupancy.capacity, 0)) {
    if (over.overlaps(bounds))
      found.push_back({resource, {std::max(over.from, bounds.from), std::min(over.to, bounds.to)}, {}});
  }
  const auto end = static_cast<uint32_t>(found.size());
  for (const Hold& hold : occupancy.holds) {
    uint32_t at = firstWhere(first, end, [&](uint32_t i) { return found[i].period.to > hold.period.from; });
    for (; at < end && found[at].period.overlaps(hold.period); ++at)
      found[at].reservations.push_back(hold.row);
  }
}

}  // namespace

std::vector<Overbooking> findOverbookings(const Calendar& calendar, const Table& resources) {
  const Table& reservations = calendar.reservations();
  std::vector<Row> rows;
  resources.liveRows().appendTo(rows);
  sortByColumn(resources.ids(), rows);
  std::vector<Overbooking> found;
  Occupancy occupancy;
  for (const Row resource : rows) {
    calendar.load(resources, resource, calendar.schema().bounds, occupancy);
    // A block takes every seat there is, so it cannot overbook a resource that has none.
    if (occupancy.capacity == 0)
      std::erase_if(occupancy.holds,
                    [&](const Hold& hold) { return reservation::isBlock(reservations, hold.row); });
    addOverbookings(calendar, resource, occupancy, found);
  }
  for (Overbooking& each : found) sortByColumn(reservations.ids(), each.reservations);
  return found;
}

}  // namespace ratebook
