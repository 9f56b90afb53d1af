#pragma once

#include <vector>

#include "price/lookup.h"

namespace ratebook {

// How many rows a result lists: candidates, beaten rows, nearest rows.
constexpr size_t kListedRows = 20;

struct Beaten {
  Row row;
  Ranking::Verdict verdict;
};

// The best rows that fit the facts and were outranked when the look-up ran. It matches again, which replaces
// the look-up's candidates.
std::vector<Beaten> beatenRows(Lookup& lookup);

struct NearMiss {
  Row row;
  ConditionMask failed;
};

// The best of the rows that fail the fewest facts.
std::vector<NearMiss> nearestRows(const Lookup& lookup);

}  // namespace ratebook
