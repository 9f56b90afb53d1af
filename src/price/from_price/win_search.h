#pragma once

#include <vector>

#include "price/choices.h"
#include "price/from_price/night_search.h"
#include "price/lookup.h"
#include "price/overlap/purchase_search.h"
#include "price/overlap/rival_filters.h"

// Does a row win some purchase that has the known facts and a given choice of one condition? It does if it
// matches a purchase that none of its rivals, the rows that outrank it, match.
//
// The method is filter and refine: cheap tests come first, and the full search is for what they leave open.
//
// 1. Try one sample purchase of the row. With a choice for which no rival matches the sample, the row wins.
// 2. If one rival says any, or the same as the row, on every other unknown condition, it takes all the row's
//    purchases. With the choices that this rival admits, the row loses.
// 3. Otherwise PurchaseSearch looks for a purchase that escapes all the rivals.
//
// In the example of from_price.h, the sample of the 95.00 row is 3 nights. No rival matches it, so the row
// wins. The sample of the 80.00 row is 1 night, which goes to the 110.00 row. That rival does not take all
// its nights, so it needs the search to show that the two rivals together do.
namespace ratebook {

class WinSearch {
 public:
  // Borrows `lookup`, which holds the known facts with `condition` unknown, until it is destroyed.
  WinSearch(Lookup& lookup, ConditionIndex condition, const ChoiceCells& cells, const NightSearch& nights);
  WinSearch(const WinSearch&) = delete;
  ~WinSearch();

  // Looks for a purchase with this choice that the row wins. What it learns is kept until the row changes, so
  // ask about one row's choices together.
  SearchOutcome find(Row row, uint32_t choice);

 private:
  void trySample();
  SearchOutcome search(const FactTest* chosen, uint32_t choice);
  std::vector<Row> rivals();

  Lookup& lookup_;
  const PriceTable& prices_;
  ConditionIndex condition_;
  const ChoiceCells& cells_;
  const NightSearch& nights_;
  ConditionMask unknown_;  // Without `condition_`.
  PurchaseSearch purchaseSearch_;

  // What is known of the row that was asked about last.
  Row row_ = kNoRow;
  bool hasPurchases_ = false;
  bool searchedAllChoices_ = false;
  CodeSet contested_;  // The choices for which the sample does not prove a win.
  CodeSet lost_;       // Those for which one rival takes all its purchases.
  // The choices that all the rivals of the last failed search admit, so that it would fail again.
  Span lostInSearch_;
};

}  // namespace ratebook
