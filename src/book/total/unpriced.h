#pragma once

#include "base/function_ref.h"
#include "book/total/plan.h"

// Finds the base rows that can never be sold, because a required table has no row for them.
//
// A base row settles some facts of a purchase: by its other columns, its conditions, its resource's fields,
// and what lookups can make of those. The table is asked for rows that fit these, with every other fact left
// open. If a row has the tax class `books` and no tax rate names that or says any, no country can help.
// Rows that agree on the cells that matter are asked about once.
namespace ratebook {

struct UnpricedRows {
  std::vector<Row> rows;  // The first 20.
  uint32_t count = 0;
  std::vector<std::optional<Interval>> facts;
};

// Stops, and gives false, when `report` does.
bool findUnpriced(const Contents& book, const Plan& plan, const PlannedTable& table,
                  FunctionRef<bool(UnpricedRows)> report);

}  // namespace ratebook
