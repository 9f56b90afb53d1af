#pragma once

#include <vector>

#include "book/book.h"
#include "query/filter.h"
#include "query/order.h"
#include "query/pager.h"

// Reads the parts of a request, as web/runtime/core/request.ts writes them. Each rejects `in` if the bytes
// do not fit the table, so what they give is safe to use only once `in` is found to be ok.
namespace ratebook {

Value readValue(Reader& in);
// Text, or null.
Value readId(Reader& in);
std::vector<Value> readIds(Reader& in);
// A whole number of at most `most` in size.
int64_t readWhole(Reader& in, int64_t most);

// A value that `field` can store.
Value readCell(Reader& in, const Field& field);
// A cell for each field, with an id.
Cells readCells(Reader& in, const Table& table);
std::vector<Cells> readRows(Reader& in, const Table& table);

std::vector<FieldIndex> readFields(Reader& in, const Table& table);
ValueSet readValueSet(Reader& in, const Field& field);
Filter readFilter(Reader& in, const Table& table, uint32_t depth = 0);
SortKey readSortKey(Reader& in, const Table& table);
PageRequest readPageRequest(Reader& in);

Fact readFact(Reader& in, const PriceTable& prices, ConditionIndex condition);
Facts readFacts(Reader& in, const PriceTable& prices);
Ask readAsk(Reader& in);

// Whether the request was read whole and without fault.
Status finish(const Reader& in);

}  // namespace ratebook
