#pragma once

#include <array>
#include <string>
#include <vector>

#include "base/civil.h"
#include "base/sort.h"
#include "price/condition_kinds.h"
#include "table/table.h"

namespace ratebook {

// Whether the set is exactly one value, with or without null.
inline bool isOneValue(const ValueSet& values) {
  return values.intervals().size() == 1 && values.intervals()[0].isPoint();
}

// A condition, and how it reads the cells of a row.
struct Condition : ConditionSchema {
  using Kind = ConditionKind;

  const KindTraits& traits() const { return kKindTraits[static_cast<size_t>(kind)]; }
  // What its cells are: values that a fact must equal, rules, the ends of a band, or prefixes.
  bool holdsValues() const { return traits().holds == KindTraits::Holds::Values; }
  bool holdsRules() const { return traits().holds == KindTraits::Holds::Rules; }
  bool isBand() const { return traits().holds == KindTraits::Holds::BandEnds; }
  bool holdsPrefixes() const { return traits().holds == KindTraits::Holds::Prefixes; }
  // Whether its cells name whole values, alone or in rules.
  bool namesValues() const { return holdsValues() || (holdsRules() && !traits().sharesEnds); }
  bool isCycle() const { return traits().wraps; }
  bool hasBothEnds() const { return first != kNoField && upper != kNoField; }
  bool includesLowerEnd() const { return traits().lowerEnd != KindTraits::End::Excluded; }
  // The column by which `specific` ranks two rows that do not say any, or kNoField; and which way.
  FieldIndex rankedField() const;
  bool prefersLowerCell() const { return traits().prefers == KindTraits::Prefers::LowerUpperEnd; }

  bool holdsNumbers(const Table& table) const;
  // How many decimals its values are shown with, and how many a purchase has (see precisionOf).
  int decimals(const Table& table) const;
  int precision(const Table& table) const;

  bool isAny(const Table& table, Row row) const {
    return (first == kNoField || table.column(first).code(row) == kNullCode) &&
           (upper == kNoField || table.column(upper).code(row) == kNullCode);
  }
  // False only if no row says any.
  bool mayBeAny(const Table& table) const;
  // For a band: the facts between a row's cells, and where the cell of each end cuts the facts.
  Interval band(const Table& table, Row row) const;
  Cut lowCut(const Value& cell) const;
  Cut highCut(const Value& cell) const;
  // For a cycle: whether the row's band goes round, and whether it holds a value of the cycle.
  bool wraps(const Table& table, Row row) const;
  bool cycleHolds(const Table& table, Row row, int64_t value) const;
  // The facts that the row matches; with null only if it says any.
  ValueSet admitted(const Table& table, Row row) const;

  void write(Buffer& out) const;
  // Rejects `in` unless the condition fits these fields.
  static Condition read(Reader& in, const std::vector<Field>& fields);
};

// kNoCondition if there is none.
ConditionIndex conditionNamed(const std::vector<Condition>& conditions, std::string_view name);

// A condition's two codes for a row; null for a column that it lacks.
struct CellReader {
  CellReader(const Table& table, const Condition& condition)
      : firstColumn(condition.first == kNoField ? nullptr : &table.column(condition.first)),
        upperColumn(condition.upper == kNoField ? nullptr : &table.column(condition.upper)) {}

  [[gnu::always_inline]] Code first(Row row) const {
    return firstColumn == nullptr ? kNullCode : firstColumn->code(row);
  }
  [[gnu::always_inline]] Code upper(Row row) const {
    return upperColumn == nullptr ? kNullCode : upperColumn->code(row);
  }
  uint64_t key(Row row) const { return uint64_t{upper(row)} << 32 | first(row); }

  const Column* firstColumn;
  const Column* upperColumn;
};

// A fact, ready to test rows against. It is stale once the table's dictionaries grow.
class FactTest {
 public:
  FactTest() = default;
  // Passes the rows that say any, and those that admit one of `values`.
  FactTest(const Table& table, const Condition& condition, const ValueSet& values);
  static FactTest of(const Table& table, const Condition& condition, const std::vector<Value>& values);
  // Passes the rows whose cell in the condition's `typedField` is empty or has this code, which may be
  // kNoCode. It reuses the memory of `spare`.
  static FactTest ofCode(const Table& table, const Condition& condition, Code code, CodeSet spare = {});

  // For the condition's `first` and `upper` columns; `column` is null where it lacks one.
  std::array<Predicate, 2> predicates;

  // Whether the fact is exactly one value.
  bool isSingle() const { return single_; }
  // The predicates only say that a band overlaps the stretch from the fact's lowest value to its highest.
  // With the values 5 and 50, the band 10–20 does so and holds neither. Then a row must pass `confirm` too,
  // as it must in a cycle, where the predicates pass every row.
  bool needsConfirming() const { return !scattered_.intervals().empty(); }
  bool confirm(const Table& table, const Condition& condition, Row row) const;
  bool passes(const Table& table, const Condition& condition, Row row) const;
  void filter(const Table& table, const Condition& condition, RowSet& rows) const;
  // For prefixes: the length of a cell's longest member that takes the fact. It is zero unless the fact is a
  // list of values.
  uint32_t prefixLength(Code code) const;

 private:
  static FactTest ofPrefixes(const Column& column, const std::vector<Value>& values);

  std::vector<Keyed> prefixLengths_;  // Codes and lengths, in order.
  ValueSet scattered_;                // The fact, if it needs confirming.
  bool single_ = false;
};

}  // namespace ratebook
