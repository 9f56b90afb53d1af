#include "price/overlap/rival_filters.h"

#include "price/overlap/purchase_search.h"

namespace ratebook {

namespace {

constexpr size_t kSlotsInCondition = 256;

}  // namespace

const FactTest* RivalFilters::of(const PriceTable& prices, ConditionIndex index, Row row, Passing passing) {
  const Table& table = prices.table();
  const Condition& condition = prices.conditions()[index];
  const uint64_t cell = cellKeyOf(prices, index, row);
  if (cell == kAnyCell && passing == Passing::Overlap) return nullptr;
  if (cell != kAnyCell && passing == Passing::Alike && condition.rankedField() != condition.typedField())
    passing = Passing::Overlap;

  std::shared_ptr<RivalFilters>& kept = prices.rivalFilterCache();
  if (!kept) {
    kept = std::make_shared<RivalFilters>();
    kept->slots_.resize(prices.conditions().size() * kSlotsInCondition);
  }
  // Each cell and kind of filter has one slot, and takes it from whatever was there.
  const size_t place = (cell + (cell >> 32) * 31 + static_cast<uint64_t>(passing) * 85) % kSlotsInCondition;
  std::unique_ptr<Remembered>& slot = kept->slots_[index * kSlotsInCondition + place];
  if (slot && slot->cell == cell && slot->passing == passing) return &slot->test;

  FactTest test;
  if (passing == Passing::Overlap) {
    test = FactTest(table, condition, condition.admitted(table, row));
  } else if (passing == Passing::Alike && cell != kAnyCell) {
    test = FactTest::ofCode(table, condition, table.column(condition.typedField()).code(row));
  } else if (const auto sample = exampleFact(prices, index, condition.admitted(table, row))) {
    test = FactTest::of(table, condition, {*sample});
  } else {
    return nullptr;
  }
  slot = std::make_unique<Remembered>(Remembered{cell, passing, std::move(test)});
  return &slot->test;
}

}  // namespace ratebook
