#pragma once

#include "price/graduated_tiers.h"

// The tiers of a list that says what it means, so that nothing is guessed as in graduated_tiers.h.
//
// The quantities are cut at both ends of every row that fits, and a look-up just above each cut finds the
// price of the piece. With limits of 10 and 20, the pieces start at 0, 10 and 20.
//
// Bands of whole numbers that include their upper ends, as 1–100 and 101–500 do, name units. Unit 101 is the
// quantity from 100 to 101, so there the cuts come before and after each unit that a row names, and a piece
// is looked up by its first unit.
namespace ratebook {

// As graduatedTiers. Neighbours may have the same row.
std::vector<GraduatedTier> statedTiers(Lookup& lookup, ConditionIndex quantity);

}  // namespace ratebook
