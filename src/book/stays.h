#pragma once

#include <vector>

#include "book/contents.h"
#include "query/filter.h"

namespace ratebook {

struct StayRequest {
  Ask ask;              // The stay, or the window for one.
  uint32_t nights = 0;  // The length of a stay within the window; zero for fixed dates.
  Filter where;
  OrderFacts facts;
  ValueSet total;
};

struct PricedStay {
  Row resource;
  int32_t from;  // A Day.
  Int128 total;  // In units of the last decimal.
};

struct FoundStays {
  std::vector<PricedStay> stays;  // One for each resource that is free and has a price for every night.
  uint32_t nights = 0;
  int decimals = 0;
};

// Of a stay, or of the window for one.
Status checkNights(int64_t nights, int64_t least);

// For a book that has stay conditions and a calendar.
Result<FoundStays> findStays(const Contents& book, const StayRequest& request);

}  // namespace ratebook
