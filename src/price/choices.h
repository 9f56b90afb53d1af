#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "base/function_ref.h"
#include "price/currency/currencies.h"

namespace ratebook {

// A row and its amount; by default, none.
struct Offer {
  int64_t amount = INT64_MAX;
  Row row = kNoRow;

  void keepCheaper(const Offer& other) {
    if (other.amount < amount || row == kNoRow) *this = other;
  }
};

// The candidates that one choice would leave.
struct ChoiceTotal {
  Offer cheapest;
  uint32_t count = 0;
  CurrencyCode currency = kAnyCurrency;
  bool lowerBound = false;  // No cheaper row wins a purchase, but whether `cheapest` does is not known.

  void add(uint32_t rows, const Offer& least, CurrencyCode inCurrency);
  bool comparable() const { return count > 0 && currency != kMixedCurrencies; }
  bool hasFromPrice() const { return comparable() && cheapest.row != kNoRow; }
};

// What a user can choose for one condition: the values and bands of the live rows, in order. Every cell
// admits all of a choice or none of it.
struct ChoiceList {
  static ChoiceList& of(const PriceTable& prices, ConditionIndex index);

  // Visits each span of choices that a cell admits. The code of a column that the condition lacks is null.
  template <typename Visit>
  void forEachSpan(Code first, Code upper, const Visit& visit) const {
    for (uint32_t at = spanStarts[first]; at < spanStarts[first + 1]; ++at) {
      Span span{spans[at].begin, std::min(spans[at].end, endOfUpper[upper])};
      if (isCycle && span.begin >= span.end && upper != kNullCode) {
        if (span.end > 0) visit(Span{0, span.end});
        span.end = static_cast<uint32_t>(choices.size());
      }
      if (span.begin < span.end) visit(span);
    }
  }

  uint32_t serial = 0;  // Tells it from the table's other lists; never zero.
  bool isCycle = false;
  std::vector<Interval> choices;
  std::vector<uint32_t> spanStarts;  // By code of the first column: where its spans start.
  std::vector<Span> spans;
  std::vector<uint32_t> endOfUpper;  // By code of the upper column: the first choice beyond it.
  // The totals when no other fact is known. They belong to the table, not to a question.
  std::optional<std::vector<ChoiceTotal>> unconditional;
};

// Reads a condition's cells as the choices that they admit.
class ChoiceCells {
 public:
  ChoiceCells(const PriceTable& prices, ConditionIndex index);

  const ChoiceList& list() const { return list_; }
  const CellReader& reader() const { return reader_; }
  void forEachSpan(Row row, FunctionRef<void(Span)> visit) const;
  // The span that holds this choice; empty if the row does not admit it.
  Span spanAround(Row row, uint32_t choice) const;

 private:
  const ChoiceList& list_;
  CellReader reader_;
};

}  // namespace ratebook
