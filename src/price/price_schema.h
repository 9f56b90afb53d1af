#pragma once

#include <optional>
#include <vector>

#include "price/condition.h"
#include "price/currency/column.h"

namespace ratebook {

inline ConditionMask bitOf(ConditionIndex condition) { return ConditionMask{1} << condition; }

// What makes a table a price table.
struct PriceSchema {
  FieldIndex amount = kNoField;
  FieldIndex priority = kNoField;
  FieldIndex sourceOrder = kNoField;  // A hidden column, there when `prefer` has First.
  std::vector<Step> prefer;
  std::vector<Condition> conditions;
  std::optional<StayConditions> stays;

  CurrencyColumn currency;  // Not stored, but found when the schema is read.

  void write(Buffer& out) const;
  // What is stored by name, beside what `write` writes.
  std::vector<Setting> settings() const;
  static bool knows(const Setting& setting);
  // Rejects `in` unless the schema fits these fields.
  static PriceSchema read(Reader& in, const std::vector<Field>& fields);
};

}  // namespace ratebook
