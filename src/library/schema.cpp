#include <cassert>

#include "library/arguments.h"
#include "library/results.h"

namespace ratebook {

namespace {

const PriceSchema& priceSchemaOf(const NamedTable& table) {
  assert(table.prices() != nullptr);
  return table.prices()->schema();
}

const Condition& conditionIn(const NamedTable& table, ConditionIndex condition) {
  assert(condition < priceSchemaOf(table).conditions.size());
  return priceSchemaOf(table).conditions[condition];
}

}  // namespace

const std::string& Schema::name() const { return table_->name; }
TableRole Schema::role() const { return table_->role(); }
uint32_t Schema::rowCount() const { return table_->table().size(); }

std::vector<FieldIndex> Schema::fields() const { return visibleFields(table_->table()); }
FieldIndex Schema::idField() const { return table_->table().idField(); }
Result<FieldIndex> Schema::find(const Key& field) const { return fieldOf(table_->table(), field); }

const Field& Schema::field(FieldIndex field) const {
  assert(field < table_->table().fieldCount());
  return table_->table().field(field);
}

Format Schema::format(FieldIndex field) const {
  return {this->field(field).type, table_->table().decimals(field)};
}

uint32_t Schema::valueCount(FieldIndex field) const {
  return table_->table().column(field).dictionary().size() - 1;
}

Cell Schema::value(FieldIndex field, uint32_t code) const {
  assert(code <= valueCount(field));
  return {table_->table().column(field), code, table_->table().decimals(field)};
}

Pricing Schema::pricing() const {
  const PriceSchema& schema = priceSchemaOf(*table_);
  return {field(schema.amount).hidden ? kNoField : schema.amount, schema.priority, schema.prefer,
          {schema.conditions.begin(), schema.conditions.end()},   schema.stays,    schema.terms.stated};
}

FieldIndex Schema::currencyField() const { return priceSchemaOf(*table_).currency.field; }

FieldIndex Schema::noteField() const { return priceSchemaOf(*table_).terms.note; }

uint32_t Schema::conditionCount() const {
  return static_cast<uint32_t>(priceSchemaOf(*table_).conditions.size());
}

const ConditionSchema& Schema::condition(ConditionIndex condition) const {
  return conditionIn(*table_, condition);
}

// A range of an integer and a decimal column shows decimals.
Format Schema::conditionFormat(ConditionIndex condition) const {
  const Condition& described = conditionIn(*table_, condition);
  const Table& table = table_->table();
  return {described.precision(table) > 0 ? FieldType::Decimal : table.field(described.typedField()).type,
          described.decimals(table)};
}

bool Schema::hasBands(ConditionIndex condition) const { return conditionIn(*table_, condition).isBand(); }

}  // namespace ratebook
