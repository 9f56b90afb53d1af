#pragma once

#include <vector>

#include "calendar/calendar.h"

namespace ratebook {

// The periods in the window that a reservation could take, in order. The window must be a valid ask.
Result<std::vector<Period>> freeSlots(const Calendar& calendar, const Table& resources, Row resource,
                                      const SlotRequest& request);

}  // namespace ratebook
