#pragma once

#include <optional>
#include <vector>

#include "price/condition.h"

namespace ratebook {

enum class Step : uint8_t { Priority, Specific, Lowest, First };

std::string_view nameOf(Step step);

// A condition's position in the declared order, and a set of them, a bit each.
using ConditionIndex = uint32_t;
using ConditionMask = uint64_t;
constexpr ConditionIndex kNoCondition = UINT32_MAX;

inline ConditionMask bitOf(ConditionIndex condition) { return ConditionMask{1} << condition; }

// The conditions that `stays` fills in for each night. The last two may be kNoCondition.
struct StayConditions {
  ConditionIndex resource;
  ConditionIndex date;
  ConditionIndex weekday;
  ConditionIndex nights;
};

// What makes a table a price table.
struct PriceSchema {
  FieldIndex amount = kNoField;
  FieldIndex priority = kNoField;
  FieldIndex sourceOrder = kNoField;  // A hidden column, there when `prefer` has First.
  std::vector<Step> prefer;
  std::vector<Condition> conditions;
  std::optional<StayConditions> stays;

  // Found by name when read.
  FieldIndex currency = kNoField;
  ConditionIndex currencyCondition = kNoCondition;

  void write(Buffer& out) const;
  // Rejects `in` unless the schema fits these fields.
  static PriceSchema read(Reader& in, const std::vector<Field>& fields);
};

}  // namespace ratebook
