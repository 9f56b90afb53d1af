#pragma once

#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "ratebook/status.h"
#include "ratebook/value.h"

// What a book's tables are. Schema aside, these are plain values.
namespace ratebook {

// A book is a set of named tables. Any table can be searched and written. A table of prices can also price a
// purchase, and the table of reservations holds the calendar.
RATEBOOK_ENUM(TableRole, Plain, Prices, Reservations);

// The names with a meaning of their own. The calendar books the rows of kResources, and kPrices prices stays.
constexpr std::string_view kPrices = "prices";
constexpr std::string_view kResources = "resources";
constexpr std::string_view kReservations = "reservations";

// A named option of a table, such as a calendar's "minNights": one value, or a field that holds it for each
// row. Settings are stored by name, so a new one needs no new snapshot format.
struct Setting {
  std::string name;
  Value value;
  FieldIndex field = kNoField;
};

// How the rows that fit a purchase are ranked. docs/prices.md explains each.
RATEBOOK_ENUM(Step, Priority, Specific, Lowest, First, Highest, Narrowest);

// Equals and Rules read one column. Threshold reads a lower end, and Range an upper end or both.
// UpTo reads an upper end that is included, and the lowest that a fact is within is the most specific.
// Over and Above are Threshold and Range with the lower end excluded. Bands is Rules, where an end that two
// bands share is the lower one's. Prefix reads text. Cycle is a Range of Time or MonthDay, which may wrap.
RATEBOOK_ENUM(ConditionKind, Equals, Rules, Threshold, Range, UpTo, Over, Above, Bands, Prefix, Cycle);

// A condition's position in the declared order, and a set of them, a bit each.
using ConditionIndex = uint32_t;
using ConditionMask = uint64_t;
constexpr ConditionIndex kNoCondition = UINT32_MAX;

// What one fact of a purchase is matched against.
struct ConditionSchema {
  std::string name;
  ConditionKind kind = ConditionKind::Equals;
  FieldIndex first = kNoField;  // The only column, or a range's lower end, which it may lack.
  FieldIndex upper = kNoField;  // A range's upper end.
  bool through = false;         // Whether the upper end is included.

  // A column whose type the facts have.
  FieldIndex typedField() const { return first != kNoField ? first : upper; }
};

// The conditions that a search for stays fills in for each night.
struct StayConditions {
  ConditionIndex resource = kNoCondition;
  ConditionIndex date = kNoCondition;
  ConditionIndex weekday = kNoCondition;  // It may be none,
  ConditionIndex nights = kNoCondition;   // and so may this.
};

// What makes a table a table of prices.
struct Pricing {
  FieldIndex amount = kNoField;    // A decimal field, empty only beside a note. A lookup may have none.
  FieldIndex priority = kNoField;  // An integer or decimal field, or none.
  std::vector<Step> prefer = {Step::Priority, Step::Specific};
  std::vector<ConditionSchema> conditions;
  std::optional<StayConditions> stays;
  std::vector<Setting> terms;  // How it counts in a total: see ratebook/totals.h.
};

// How a field's or a condition's values are shown.
struct Format {
  FieldType type = FieldType::String;
  int decimals = 0;
};

// A field or a condition, by its name or its position.
struct Key {
  Key() = default;
  Key(const char* named) : name(named) {}
  Key(std::string named) : name(std::move(named)) {}
  template <typename Integer, typename = std::enable_if_t<std::is_integral_v<Integer>>>
  Key(Integer at)
      : position(static_cast<uint64_t>(at) < UINT32_MAX ? static_cast<uint32_t>(at) : UINT32_MAX) {}

  std::string name;
  std::optional<uint32_t> position;
};

class Cell;
struct NamedTable;

// A table's name, fields and conditions, as they were when a book gave this out.
// It shares that version of the book, and keeps it alive. Use it only on the thread that is using the book.
class Schema {
 public:
  explicit Schema(std::shared_ptr<const NamedTable> table) : table_(std::move(table)) {}

  const std::string& name() const;
  TableRole role() const;
  uint32_t rowCount() const;

  // The fields that rows show, in order.
  std::vector<FieldIndex> fields() const;
  FieldIndex idField() const;
  // Fails with UnknownField. The methods that take an index need one that this table has.
  Result<FieldIndex> find(const Key& field) const;
  const Field& field(FieldIndex field) const;
  Format format(FieldIndex field) const;
  // How many different values a field has held, null aside. Those of rows that are gone may still
  // count, and so may those that a later version has written.
  uint32_t valueCount(FieldIndex field) const;
  // One of those values. `code` runs from 1 through valueCount.
  Cell value(FieldIndex field, uint32_t code) const;

  // The rest are for a table of prices.
  Pricing pricing() const;
  // The field that says what currency an amount is in, or kNoField. It is found by its name.
  FieldIndex currencyField() const;
  // The field that says why a row has no amount, or kNoField.
  FieldIndex noteField() const;
  uint32_t conditionCount() const;
  const ConditionSchema& condition(ConditionIndex condition) const;
  Format conditionFormat(ConditionIndex condition) const;
  // Whether a condition's cells are the ends of bands, rather than values or rules.
  bool hasBands(ConditionIndex condition) const;

 private:
  std::shared_ptr<const NamedTable> table_;
};

}  // namespace ratebook
