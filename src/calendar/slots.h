#pragma once

#include <vector>

#include "calendar/calendar.h"

namespace ratebook {

struct SlotRequest {
  Ask window;            // Must be valid.
  int64_t duration = 0;  // Zero asks for the gaps.
  int64_t step = 0;      // Positive if there is a duration.
};

// The periods in the window that a reservation could take, in order.
Result<std::vector<Period>> freeSlots(const Calendar& calendar, const Table& resources, Row resource,
                                      const SlotRequest& request);

}  // namespace ratebook
