#pragma once

#include "book/shelf/holding.h"
#include "price/facts.h"
#include "query/order.h"

// Checks what a caller of Book names and asks, and puts it in the terms of the layers below, which trust it.
namespace ratebook {

// The error for a book that lacks a table, a calendar or stays.
Status lacks(std::string_view what);
Result<const NamedTable*> tableNamed(const Contents& book, std::string_view name);
Result<const PriceTable*> pricesNamed(const Contents& book, std::string_view name);

Result<FieldIndex> fieldOf(const Table& table, const Key& key);
Result<ConditionIndex> conditionOf(const PriceTable& prices, const Key& key);

Result<ValueSet> valuesOf(const Rule& rule, const Field& field);
Result<Filter> filterOf(const Table& table, const Where& where, uint32_t depth = 0);
Result<SortKey> sortKeyOf(const Table& table, const OrderBy& order);
Status checkSortKeys(size_t count);
Status checkScale(std::optional<uint32_t> scale);
Status checkQuantity(const Decimal& quantity);

// These facts and no others.
Result<Facts> statedFacts(const PriceTable& prices, Purchase purchase);
// The same, and what follows from them.
Result<Facts> factsOf(const Contents& book, const PriceTable& prices, Purchase purchase);

}  // namespace ratebook
