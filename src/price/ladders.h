#pragma once

#include "base/function_ref.h"
#include "price/price_schema.h"

// People write bands as 0-5 and 5-10, and mean that 5 is in the lower one. But 5 is in 5-10 for a product
// whose other band is 1-4. So a band yields its lower end only to a row that has the same cells in every
// other condition.
//
// The cell keeps its rule as written, and gains a last term that lists the ends which it yields. Everything
// that matches cells then agrees, and a write need only settle the rows beside the ones that it touches.
namespace ratebook {

bool hasSharedEnds(const PriceSchema& schema);

struct WrittenBands;

// Groups rows into the ladders of a condition: the rows that were written with the same cells in every other.
class Ladders {
 public:
  // `rows` holds the whole of each ladder that it touches. The rest must outlive this.
  Ladders(const Table& table, const PriceSchema& schema, std::vector<Row> rows);

  // Stops when `visit` gives false.
  void forEach(ConditionIndex own, FunctionRef<bool(std::span<const Row>)> visit) const;
  // Visits each cell of bands that must change.
  void settleSharedEnds(FunctionRef<void(Row, FieldIndex, const Value&)> change) const;

 private:
  const Table& table_;
  const std::vector<Condition>& conditions_;
  std::vector<Row> rows_;
  std::vector<std::shared_ptr<WrittenBands>> written_;  // For each condition of bands.
};

}  // namespace ratebook
