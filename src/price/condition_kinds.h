#pragma once

#include <algorithm>
#include <array>

#include "ratebook/schema.h"

// All that differs between the kinds of condition. A new kind is a member of ConditionKind and a row of
// kKindTraits. Other code asks a Condition what it is like, and never which kind it is.
namespace ratebook {

struct KindTraits {
  // What the cells hold. An empty cell says any, or leaves its end of a band open.
  enum class Holds : uint8_t {
    Values,    // The fact must equal the cell.
    Rules,     // The cell's rule must admit the fact.
    BandEnds,  // The fact must lie between the cells of the `first` and `upper` columns.
    Prefixes,  // The fact must start with one that the cell lists.
  };
  // One end of a band: whether it has a column, and whether a fact that equals its cell lies in the band.
  enum class End : uint8_t {
    None,
    Included,
    Excluded,
    AsDeclared,  // For an upper end: included if the condition says `through`.
  };
  // Which of two rows is more specific, if neither says any.
  enum class Prefers : uint8_t { Neither, HigherLowerEnd, LowerUpperEnd };

  ConditionKind kind;
  Holds holds;
  End lowerEnd = End::None;  // A condition that has an upper end may go without this column.
  End upperEnd = End::None;
  Prefers prefers = Prefers::Neither;
  bool wraps = false;       // A band that starts after it ends goes round.
  bool sharesEnds = false;  // See ladders.h.
};

inline constexpr auto kKindTraits = [] {
  using Holds = KindTraits::Holds;
  using End = KindTraits::End;
  using Prefers = KindTraits::Prefers;
  return std::to_array<KindTraits>({
      {ConditionKind::Equals, Holds::Values},
      {ConditionKind::Rules, Holds::Rules},
      {ConditionKind::Threshold, Holds::BandEnds, End::Included, End::None, Prefers::HigherLowerEnd},
      {ConditionKind::Range, Holds::BandEnds, End::Included, End::AsDeclared},
      {ConditionKind::UpTo, Holds::BandEnds, End::None, End::Included, Prefers::LowerUpperEnd},
      {ConditionKind::Over, Holds::BandEnds, End::Excluded, End::None, Prefers::HigherLowerEnd},
      {ConditionKind::Above, Holds::BandEnds, End::Excluded, End::AsDeclared},
      {.kind = ConditionKind::Bands, .holds = Holds::Rules, .sharesEnds = true},
      {ConditionKind::Prefix, Holds::Prefixes},
      {.kind = ConditionKind::Cycle,
       .holds = Holds::BandEnds,
       .lowerEnd = End::Included,
       .upperEnd = End::AsDeclared,
       .wraps = true},
  });
}();

static_assert(
    [] {
      std::array<ConditionKind, kKindTraits.size()> kinds{};
      for (size_t at = 0; at < kinds.size(); ++at) kinds[at] = kKindTraits[at].kind;
      return std::equal(kinds.begin(), kinds.end(), kEvery<ConditionKind>.begin(),
                        kEvery<ConditionKind>.end());
    }(),
    "kKindTraits needs one row for each ConditionKind, in order");

}  // namespace ratebook
