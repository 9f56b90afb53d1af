#pragma once

#include <vector>

#include "book/book.h"
#include "query/filter.h"

namespace ratebook {

struct StayRequest {
  Ask ask;              // The stay, or the window for one.
  uint32_t nights = 0;  // The length of a stay within the window; zero for fixed dates.
  Filter where;
  Facts facts;
  ValueSet total;
};

struct Stay {
  Row resource;
  int32_t from;  // A Day.
  Int128 total;  // In the amount's units.
};

struct FoundStays {
  std::vector<Stay> stays;  // One for each resource that is free and has a price for every night.
  uint32_t nights = 0;
};

// Requires a book with stay conditions and a calendar.
Result<FoundStays> findStays(const Book& book, const StayRequest& request);

}  // namespace ratebook
