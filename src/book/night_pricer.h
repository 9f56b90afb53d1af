#pragma once

#include <vector>

#include "book/contents.h"
#include "price/lookup.h"

namespace ratebook {

// Prices a run of nights for one resource after another. The nights that each cell covers are worked out
// once, as bits, so a resource costs one look-up and a few word operations a row, however many nights there
// are.
class NightPricer {
 public:
  // Facts are complete; `stayNights` is the length of a stay. `book` must outlive it, unchanged.
  NightPricer(const Contents& book, const Facts& facts, Day first, uint32_t nights, uint32_t stayNights);

  // Fails only if it would have to compare amounts in two currencies.
  Status price(Row resource);

  // After price, for `count` nights from the one at `offset`:
  bool allPriced(uint32_t offset, uint32_t count) const {
    return priced_[offset + count] - priced_[offset] == count;
  }
  Int128 total(uint32_t offset, uint32_t count) const { return sums_[offset + count] - sums_[offset]; }
  // The row that prices a night, or kNoRow.
  Row rowOf(uint32_t night) const { return winners_[night]; }

 private:
  // For one column: by code, then by word, the nights that the cell allows.
  struct NightBits {
    const Column* column;
    std::vector<uint64_t> words;
  };
  struct Claim {
    Row row;
    uint64_t nights;
    uint64_t won;
  };

  void addNightly(ConditionIndex index, FunctionRef<Value(Day)> factOn, Day first);
  uint64_t nightsInSeason(Row row, uint32_t word) const;
  Status settle(const std::vector<Row>& rows, uint32_t word);

  const IdLink& pricesOfResources_;
  const Table& resources_;
  const PriceTable& prices_;
  uint32_t nights_;
  uint32_t wordCount_;
  Lookup lookup_;
  FactTest resourceTest_;
  FactTest anyNightTest_;
  std::vector<NightBits> nightly_;
  std::vector<Day> monthDays_;  // Of each night, if the date is a cycle.
  std::vector<Claim> claims_;
  std::vector<Row> winners_;
  std::vector<int64_t> amounts_;
  std::vector<Int128> sums_;      // Of the nights before each index.
  std::vector<uint32_t> priced_;  // How many of those have a price.
};

}  // namespace ratebook
