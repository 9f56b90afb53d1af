#pragma once

#include "price/price_schema.h"

namespace ratebook {

// Sets the schema's `currency` and `currencyCondition`, by name. The name `currency` comes before other
// spellings, such as `currency_code`; among equals a condition comes before a column, and then the first.
void findCurrency(PriceSchema& schema, const std::vector<Field>& fields);

// The currencies that a cell of the currency column stands for. Requires a code that is not null.
ValueSet currenciesIn(const Column& column, Code code);

// The currencies that the live rows of one version of a table name.
struct LiveCurrencies {
  LiveCurrencies(const Table& table, FieldIndex field);

  // One code for each. Rules that admit the same currencies, as `EUR` and `{ in: ['EUR'] }` do, share one.
  std::vector<Code> codes;
  // For a rule column, by the code of a live cell: its entry in `codes`.
  std::vector<Code> sharedCodes;
};

// Two currencies agree if they are the same, or one row names none.
inline bool currenciesAgree(Code left, Code right) {
  return left == right || left == kNullCode || right == kNullCode;
}

}  // namespace ratebook
