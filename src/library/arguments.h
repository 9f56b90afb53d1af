#pragma once

#include "book/shelf/holding.h"
#include "query/order.h"

// Checks what a caller of Book names and asks, and puts it in the terms of the layers below, which trust it.
namespace ratebook {

// The error for a book that lacks a table, a calendar or stays.
Status lacks(std::string_view what);
Result<const NamedTable*> tableNamed(const Contents& book, std::string_view name);
Result<const PriceTable*> pricesNamed(const Contents& book, std::string_view name);

Result<FieldIndex> fieldOf(const Table& table, const Key& key);
Result<ConditionIndex> conditionOf(const PriceTable& prices, const Key& key);

// Whether it has no more digits than Decimal::parse reads, so that sums and products of it cannot overflow.
bool isInRange(const Value& value);
Result<ValueSet> valuesOf(const Rule& rule, const Field& field);
Result<Filter> filterOf(const Table& table, const Where& where, uint32_t depth = 0);
Result<SortKey> sortKeyOf(const Table& table, const OrderBy& order);
Status checkSortKeys(size_t count);

Result<Fact> factOf(const PriceTable& prices, ConditionIndex condition, std::vector<Value> values);
// These facts and no others.
Result<Facts> statedFacts(const PriceTable& prices, Purchase purchase);
// The same, and what follows from them.
Result<Facts> factsOf(const Contents& book, const PriceTable& prices, Purchase purchase);

}  // namespace ratebook
