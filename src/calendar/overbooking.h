#pragma once

#include <vector>

#include "calendar/calendar.h"

namespace ratebook {

// A period in which a resource's reservations hold more seats than it has.
struct Overbooking {
  Row resource;
  Period period;
  std::vector<Row> reservations;  // Every one that overlaps the period, in id order.
};

// Those within the calendar's bounds, by resource id and then by time. Buffers play no part.
std::vector<Overbooking> findOverbookings(const Calendar& calendar, const Table& resources);

}  // namespace ratebook
