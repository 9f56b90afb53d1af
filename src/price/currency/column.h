#pragma once

#include <vector>

#include "price/condition.h"

namespace ratebook {

// Where a table says what currency its amounts are in. It may not say.
struct CurrencyColumn {
  FieldIndex field = kNoField;
  ConditionIndex condition = kNoCondition;  // The condition that reads the field, if one does.
};

CurrencyColumn currencyIn(FieldIndex field, const std::vector<Condition>& conditions);

// Finds it by name. The name `currency` comes before other spellings, such as `currency_code`; among equals a
// condition comes before a column, and then the first.
CurrencyColumn findCurrency(const std::vector<Field>& fields, FieldIndex amount,
                            const std::vector<Condition>& conditions);

}  // namespace ratebook
