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

// Visits each cell that must change. `rows` holds, with any row, all that have its cells but for the bands.
void settleSharedEnds(const Table& table, const PriceSchema& schema, std::vector<Row> rows,
                      FunctionRef<void(Row, FieldIndex, const Value&)> change);

}  // namespace ratebook
