#pragma once

#include <optional>
#include <vector>

#include "price/condition.h"
#include "price/currency/column.h"
#include "price/terms.h"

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

  Terms terms;

  // Not stored, but found when the schema is read.
  CurrencyColumn currency;
  ConditionIndex weekday = kNoCondition;  // The condition that a stay fills with weekdays.

  void write(Buffer& out) const;
  // What is stored by name, beside what `write` writes.
  std::vector<Setting> settings() const;
  static bool knows(const Setting& setting);
  // Fails unless the schema and its settings fit these fields.
  static Result<PriceSchema> read(std::string_view bytes, const std::vector<Setting>& settings,
                                  const std::vector<Field>& fields);

  bool ranksByAmount() const { return prefers(Step::Lowest) || prefers(Step::Highest); }
  bool prefers(Step step) const { return std::find(prefer.begin(), prefer.end(), step) != prefer.end(); }
};

}  // namespace ratebook
