#pragma once

#include <vector>

#include "book/contents.h"
#include "query/filter.h"

namespace ratebook {

struct StayRequest {
  Ask ask;              // The stay, or the window for one.
  uint32_t nights = 0;  // The length of a stay within the window; zero for fixed dates.
  Filter where;
  Facts facts;
  ValueSet total;
};

struct PricedStay {
  Row resource;
  int32_t from;  // A Day.
  Int128 total;  // In the amount's units.
};

struct FoundStays {
  std::vector<PricedStay> stays;  // One for each resource that is free and has a price for every night.
  uint32_t nights = 0;
};

// For a book that has stay conditions and a calendar.
Result<FoundStays> findStays(const Contents& book, const StayRequest& request);

}  // namespace ratebook
