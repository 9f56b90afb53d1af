#pragma once

#include <optional>
#include <string>
#include <vector>

#include "price/condition.h"
#include "ratebook/totals.h"

namespace ratebook {

// How a table's amounts count in a total: its settings, as ratebook/totals.h lists them, with the defaults.
struct Terms {
  // Fails with InvalidInput, naming a setting that does not fit the table or the others.
  static Result<Terms> read(const std::vector<Setting>& settings, const std::vector<Field>& fields,
                            const std::vector<Condition>& conditions);

  bool isGraduated() const { return tiers == Tiers::Graduated; }
  // Whether one row must win. Otherwise every row that fits counts, and none can tie.
  bool picksOne() const { return match == RowsTaken::One; }
  // A discount below zero would be a charge, and an included tax below zero cannot be taken out.
  bool refusesNegatives() const { return kind == StepKind::Discount || included; }

  std::vector<Setting> stated;
  bool areOfTotals = false;  // Whether any of those bears on a total.

  StepKind kind = StepKind::Base;
  Per per = Per::Unit;
  RowsTaken match = RowsTaken::One;
  bool required = true;
  bool percent = false;
  bool included = false;
  std::vector<std::string> of;
  std::vector<FieldIndex> gives;

  std::string times;
  Number above = 0;
  Number pack = 0;  // Zero if there are no packs.

  std::optional<Tiers> tiers;
  FieldIndex flat = kNoField;
  ConditionIndex quantity = kNoCondition;
  std::string pool;

  std::string currency;
  FieldIndex currencyField = kNoField;

  FieldIndex note = kNoField;

  std::string weekday;
  std::string nights;
};

// The facts that a total fills in.
constexpr std::string_view kQuantityFact = "quantity";
constexpr std::string_view kSubtotalFact = "subtotal";

}  // namespace ratebook
