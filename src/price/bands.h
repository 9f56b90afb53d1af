#pragma once

#include <vector>

#include "price/lookup.h"

namespace ratebook {

// One step of a graduated price. It lasts until the next one starts.
struct Band {
  Number start;  // How much of a quantity comes before it.
  Number probe;  // A quantity that finds its price, or shows that it has none.
};

// The steps from zero up, for the facts that `lookup` holds. It changes the fact of `quantity`.
//
// Bands are written in two ways. 0–100, 100–500 measure a quantity from zero; 1–100, 101–500 number its
// units, and so does any list that includes its upper ends or starts at 1. Only rows that win have a say.
std::vector<Band> graduatedBands(Lookup& lookup, ConditionIndex quantity);

}  // namespace ratebook
