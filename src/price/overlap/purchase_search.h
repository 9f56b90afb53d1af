#pragma once

#include <optional>
#include <vector>

#include "base/function_ref.h"
#include "price/overlap/box_cover.h"
#include "price/price_table.h"

// Finds a purchase, among a set of them, that none of some rows match. `options` uses it to prove that a row
// wins something, and `check` to show a tie or a gap.
//
// There are too many purchases to try, so it uses coordinate compression. The values of each condition are
// cut wherever a row starts or ends. A row then matches all of a piece or none of it, so one value can stand
// for the piece. The pieces make a grid in which each row is a box, and BoxCover looks for a free point.
//
// Take stays of 1–14 nights, and avoid the rows 110.00 for 1–2 nights and 95.00 for 3–7. The pieces are 1–2,
// 3–7 and 8–14; no whole number lies between 2 and 3. The last is free, so the answer is a stay of 8 nights.
namespace ratebook {

// A set of purchases: for each condition, the facts that it may have.
using PurchaseSet = std::vector<ValueSet>;

// The purchases that a row matches.
PurchaseSet purchasesOf(const PriceTable& prices, Row row);
// One of these facts, if a purchase can have any. It prefers null, the fact that the fewest rows match.
std::optional<Value> exampleFact(const PriceTable& prices, ConditionIndex index, const ValueSet& values);

struct ExamplePurchase {
  SearchOutcome outcome = SearchOutcome::None;
  std::vector<Value> facts;  // If one was found: a fact for each condition.
};

// Narrows a search to some facts of one condition that a ValueSet cannot list, such as all Fridays. Only the
// pieces that hold a wanted fact are searched. The example has some fact of its piece, wanted or not.
struct FactFilter {
  ConditionIndex condition;
  FunctionRef<bool(const Interval&)> holdsWanted;
};

// Each search may do work in proportion to its rows. Beyond that, the searches of one object share a limit.
class PurchaseSearch {
 public:
  // Every row is taken to match the conditions outside `searched`, whose facts come back null.
  explicit PurchaseSearch(const PriceTable& prices, ConditionMask searched = ~ConditionMask{0})
      : prices_(prices), searched_(searched) {}

  ExamplePurchase find(const PurchaseSet& purchases, std::vector<Row> avoided,
                       const FactFilter* filter = nullptr);

 private:
  static constexpr int64_t kSharedSteps = 20'000'000;

  SearchOutcome searchGrid(const PurchaseSet& purchases, const std::vector<ConditionIndex>& conditions,
                           const std::vector<Row>& avoided, const FactFilter* filter,
                           std::vector<Value>& facts);

  const PriceTable& prices_;
  ConditionMask searched_;
  int64_t sharedSteps_ = kSharedSteps;
};

}  // namespace ratebook
