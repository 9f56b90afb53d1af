#include "price/cell_tests.h"

#include "price/witness.h"

namespace ratebook {

namespace {

constexpr size_t kSlotsInCondition = 256;

}  // namespace

uint64_t cellOf(const PriceTable& prices, ConditionIndex index, Row row) {
  const CellReader cell(prices.table(), prices.conditions()[index]);
  return uint64_t{cell.upper(row)} << 32 | cell.first(row);
}

bool sameCells(const PriceTable& prices, ConditionMask conditions, Row left, Row right) {
  for (ConditionIndex index = 0; index < prices.conditions().size(); ++index) {
    if ((conditions & bitOf(index)) != 0 && cellOf(prices, index, left) != cellOf(prices, index, right))
      return false;
  }
  return true;
}

const FactTest* CellTests::of(const PriceTable& prices, ConditionIndex index, Row row, Passing passing) {
  const Table& table = prices.table();
  const Condition& condition = prices.conditions()[index];
  const uint64_t cell = cellOf(prices, index, row);
  if (cell == 0 && passing == Passing::Overlap) return nullptr;
  if (cell != 0 && passing == Passing::Alike && condition.rankedField() != condition.typedField())
    passing = Passing::Overlap;

  std::shared_ptr<CellTests>& kept = prices.cellTestCache();
  if (!kept) {
    kept = std::make_shared<CellTests>();
    kept->slots_.resize(prices.conditions().size() * kSlotsInCondition);
  }
  const size_t place = (cell + (cell >> 32) * 31 + static_cast<uint64_t>(passing) * 85) % kSlotsInCondition;
  std::unique_ptr<Remembered>& slot = kept->slots_[index * kSlotsInCondition + place];
  if (slot && slot->cell == cell && slot->passing == passing) return &slot->test;

  FactTest test;
  if (passing == Passing::Overlap) {
    test = FactTest(table, condition, condition.admitted(table, row));
  } else if (passing == Passing::Alike && cell != 0) {
    test = FactTest::ofCode(table, condition, table.column(condition.typedField()).code(row));
  } else if (const auto sample = exampleOf(prices, index, condition.admitted(table, row))) {
    test = FactTest::of(table, condition, {*sample});
  } else {
    return nullptr;
  }
  slot = std::make_unique<Remembered>(Remembered{cell, passing, std::move(test)});
  return &slot->test;
}

}  // namespace ratebook
