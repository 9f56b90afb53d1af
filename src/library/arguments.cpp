#include "library/arguments.h"

#include <algorithm>

#include "base/json.h"
#include "base/limits.h"
#include "library/inputs.h"
#include "price/weekdays.h"

namespace ratebook {

namespace {

Status unknown(const Key& key, std::string_view what) {
  return fail(ErrorCode::UnknownField, {"The table has no ", what, " ",
                                        key.position ? digitsOf(*key.position) : shown(key.name), "."});
}

}  // namespace

Status lacks(std::string_view what) {
  return fail(ErrorCode::InvalidQuery, {"This book has no ", what, ". Pass ",
                                        what == kReservations ? "calendar" : what, " to build()."});
}

Result<const NamedTable*> tableNamed(const Contents& book, std::string_view name) {
  if (const NamedTable* table = book.find(name)) return table;
  if (name == kPrices || name == kResources || name == kReservations) return lacks(name);
  return fail(ErrorCode::InvalidQuery, {"This book has no table ", shown(name), "."});
}

Result<const PriceTable*> pricesNamed(const Contents& book, std::string_view name) {
  RB_LET(table, tableNamed(book, name));
  if (table->prices() != nullptr) return table->prices();
  return fail(ErrorCode::InvalidQuery, {"The table ", shown(name), " holds no prices."});
}

Result<FieldIndex> fieldOf(const Table& table, const Key& key) {
  const FieldIndex field = key.position ? *key.position : table.fieldNamed(key.name);
  if (field >= table.fieldCount() || table.field(field).hidden) return unknown(key, "field");
  return field;
}

Result<ConditionIndex> conditionOf(const PriceTable& prices, const Key& key) {
  const ConditionIndex index = key.position ? *key.position : conditionNamed(prices.conditions(), key.name);
  if (index >= prices.conditions().size()) return unknown(key, "condition");
  return index;
}

Result<ValueSet> valuesOf(const Rule& rule, const Field& field) {
  if (isRuleOver(rule, field.type) && isInRange(rule)) return admittedBy(rule, field.collation);
  return fail(ErrorCode::InvalidQuery, {"The filter on ", shown(field.name), ": ", notARule(field), "."});
}

Result<Filter> filterOf(const Table& table, const Where& where, uint32_t depth) {
  if (depth > limits::kWhereNesting)
    return fail(ErrorCode::LimitExceeded, {"The filter is nested too deeply."});
  Filter filter;
  filter.kind = where.kind;
  if (where.kind == WhereKind::Field) {
    RB_LET(field, fieldOf(table, where.field));
    RB_LET(values, valuesOf(where.rule, table.field(field)));
    filter.field = field;
    filter.values = std::move(values);
    return filter;
  }
  for (const Where& each : where.children) {
    RB_LET(child, filterOf(table, each, depth + 1));
    filter.children.push_back(std::move(child));
  }
  return filter;
}

Result<SortKey> sortKeyOf(const Table& table, const OrderBy& order) {
  RB_LET(field, fieldOf(table, order.field));
  return SortKey{field, order.descending};
}

Status checkSortKeys(size_t count) {
  if (count <= limits::kSortFields) return {};
  return fail(ErrorCode::LimitExceeded, {"An order has ", digitsOf(limits::kSortFields), " keys at most."});
}

Status checkScale(std::optional<uint32_t> scale) {
  if (scale.value_or(0) <= uint32_t{kMaxDecimals}) return {};
  return fail(ErrorCode::InvalidQuery, {"The scale is ", digitsOf(kMaxDecimals), " at most."});
}

Status checkQuantity(const Decimal& quantity) {
  if (quantity.units >= 0 && quantity.isValid()) return {};
  return fail(ErrorCode::InvalidQuery,
              {"A quantity must be 0 or more, with up to 19 digits and 12 decimals."});
}

Result<Facts> statedFacts(const PriceTable& prices, Purchase purchase) {
  Facts facts(prices.conditions().size());
  for (KnownFact& known : purchase) {
    RB_LET(condition, conditionOf(prices, known.condition));
    RB_LET(fact, factOf(prices, condition, std::move(known.values), known.bands));
    facts[condition] = std::move(fact);
  }
  return facts;
}

Result<Facts> factsOf(const Contents& book, const PriceTable& prices, Purchase purchase) {
  Result<Facts> facts = statedFacts(prices, std::move(purchase));
  if (facts.ok()) fillWeekday(prices, *facts, [&](Instant instant) { return book.dayOf(instant); });
  return facts;
}

}  // namespace ratebook
