#include "price/stated_tiers.h"

namespace ratebook {

std::vector<GraduatedTier> statedTiers(Lookup& lookup, ConditionIndex quantity) {
  const BandEnds ends = bandEndsOf(lookup, quantity);
  bool namesUnits = ends.includeUpper || lookup.prices().conditions()[quantity].through;
  for (const Number end : ends.positive) namesUnits = namesUnits && end % kOne == 0;
  const Number step = namesUnits ? kOne : 1;

  std::vector<GraduatedTier> tiers{{0, step}};
  for (const Number end : ends.positive) {
    if (namesUnits && end - kOne > tiers.back().start) tiers.push_back({end - kOne, end});
    tiers.push_back({end, end + step});
  }
  return tiers;
}

}  // namespace ratebook
