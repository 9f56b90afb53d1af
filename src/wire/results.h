#pragma once

#include <span>
#include <vector>

#include "base/json.h"
#include "price/lookup.h"
#include "query/pager.h"

// Writes the parts of results as JSON, in the shapes that users get.
namespace ratebook {

// A value of `type`, or null. A decimal gets at least `decimals` decimals.
void writeValue(Json& out, const Value& value, FieldType type, int decimals);
// An interval as a filter object.
void writeBand(Json& out, const Interval& band, FieldType type, int decimals);
// The same, but a single value stands bare.
void writeChoice(Json& out, const Interval& choice, FieldType type, int decimals);

void writeCell(Json& out, const Table& table, FieldIndex field, Code code);
void writeRow(Json& out, const Table& table, Row row, std::span<const FieldIndex> fields);
void writeIds(Json& out, const Table& table, std::span<const Row> rows);
std::vector<FieldIndex> visibleFields(const Table& table);

// A Relay connection.
void writeConnection(Json& out, const Sequence& sequence, const Page& page,
                     FunctionRef<void(uint32_t)> writeNode);

void writeConditionNames(Json& out, const PriceTable& prices, ConditionMask mask);
// The members of a find result, without its braces. Requires a look-up that has run.
void writeOutcome(Json& out, const Lookup& lookup, FunctionRef<void(Row)> writePrice);

}  // namespace ratebook
