#pragma once

#include <optional>
#include <string>

#include "book/contents.h"

// The facts of a total come from the caller, from cells and from the total itself, and each may be read by
// several tables, whose columns need not have the same types.
namespace ratebook {

// What an OrderFact holds.
struct GivenFact {
  GivenFact(std::string called, Fact given, std::optional<FieldType> ofType, std::vector<Rule> ofBands);

  std::string name;
  uint32_t hash;
  Fact values;
  std::vector<Rule> bands;
  std::optional<FieldType> type;
  uint64_t serial;  // No other has the same.
  bool isNone;      // Whether it has no value but null.
};

Status unknownFact(const GivenFact& fact);

// Names a fact without copying it. Within one version of a book, equal keys are equal facts.
// What it is made from must outlive it.
class FactRef {
 public:
  // None: null, or left out.
  FactRef() = default;
  static FactRef of(const GivenFact& fact) {
    return fact.isNone ? FactRef() : FactRef(Origin::Given, fact.serial, &fact);
  }
  // `owner` tells the tables of a book apart.
  static FactRef ofCell(uint32_t owner, const Table& table, FieldIndex field, Row row) {
    const Column& column = table.column(field);
    const Code code = column.code(row);
    if (code == kNullCode) return {Origin::None, 0, &column};
    return {Origin::Cell, uint64_t{owner} << 48 | uint64_t{field} << 32 | code, &column};
  }
  static FactRef ofNumber(const Decimal& number);
  static FactRef ofDay(Day day) { return {Origin::Day, static_cast<uint32_t>(day), nullptr}; }
  // A bit for each of kWeekdays.
  static FactRef ofWeekdays(uint32_t days) { return {Origin::Weekdays, days, nullptr}; }

  uint64_t key() const { return key_; }
  bool isNone() const { return key_ == 0; }
  bool isEmptyCell() const { return isNone() && source_ != nullptr; }

  std::optional<FieldType> type() const;
  // Its values as they are.
  Fact values() const;
  // Its values as a field of another type would hold them. `name` is for the error.
  // Text that is no number is an error too, unless it may be `dropped`.
  Result<Fact> as(FieldType wanted, const Contents& book, std::string_view name, bool dropped = false) const;
  // Its values as the fact of a condition.
  Result<Fact> asFactOf(const Contents& book, const PriceTable& prices, ConditionIndex condition) const;

 private:
  enum class Origin : uint8_t { None, Given, Cell, Number, Day, Weekdays };
  static constexpr int kOriginShift = 60;

  FactRef(Origin origin, uint64_t which, const void* source)
      : key_(uint64_t{static_cast<uint8_t>(origin)} << kOriginShift | which), source_(source) {}
  Origin origin() const { return static_cast<Origin>(key_ >> kOriginShift); }
  bool hasBands() const {
    return origin() == Origin::Given && !static_cast<const GivenFact*>(source_)->bands.empty();
  }

  uint64_t key_ = 0;
  const void* source_ = nullptr;
};

}  // namespace ratebook
