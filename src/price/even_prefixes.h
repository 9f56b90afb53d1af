#pragma once

#include <optional>

#include "price/price_table.h"

// The longest prefix wins, so the rank of a cell such as `BT, IV41` depends on the fact. A look-up has one.
// But `options` and `check` reason about all purchases at once, and rely on each row having one rank. They
// ask a copy of the table in which such a row is split in two: one for `BT`, and one for `IV41`.
namespace ratebook {

// Nothing if no cell among these conditions has members of several lengths.
Result<std::optional<PriceTable>> withEvenPrefixes(const PriceTable& prices, ConditionMask conditions);

// The row of `prices` that a row of that copy came from.
Row originalOf(const PriceTable& prices, const PriceTable& copy, Row row);

}  // namespace ratebook
