#pragma once

#include "base/civil.h"
#include "core/rows.h"
#include "price/price_table.h"
#include "ratebook/builder.h"

// Making price tables and calendars, and naive models of what they answer.
namespace ratebook::test {

// A price list in plain rows. Its first fields are the id, the amount, the priority and the source order.
struct PriceList {
  static constexpr FieldIndex kAmount = 1;
  static constexpr FieldIndex kPriority = 2;
  static constexpr FieldIndex kSourceOrder = 3;

  explicit PriceList(std::vector<Step> prefer = {Step::Priority, Step::Specific});
  // Adds a condition and its columns; a range has two.
  void addCondition(Field field, Condition::Kind kind = Condition::Kind::Equals, bool through = false);
  // Adds or replaces a row, and gives its cells.
  Cells put(std::string_view id, std::string_view amount, const Cells& conditions,
            const Value& priority = {});
  PriceTable build() const;
  Book book() const;
  void addTo(Builder& builder, std::string_view name = kPrices) const;

  bool saysAny(const Cells& row, ConditionIndex index) const;
  bool matches(const Cells& row, ConditionIndex index, const Value& fact) const;
  // Negative if the left row wins. `mixed` is set if that would take comparing two currencies.
  int rank(const Cells& left, const Cells& right, const Facts& facts, bool& mixed) const;
  // Which of CHF, EUR, USD and ZAR the row names; none if it says any.
  std::vector<std::string> currenciesOf(const Cells& row) const;
  // Whether amounts of the two cannot be compared. With one currency as a fact, both are in that one.
  bool mixes(const Cells& left, const Cells& right, const Facts& facts) const;
  // The rows that no fact contradicts, less those outranked by a row that surely applies.
  std::vector<const Cells*> candidates(const Facts& facts) const;

  std::vector<Field> fields;
  PriceSchema schema;
  std::vector<Setting> terms;  // For `addTo`.
  Rows rows;
  int64_t lastPlace = 0;
};

constexpr int64_t kHourMs = 60 * kMinuteMs;
// Monday 2027-03-01, and the instant on Sunday the 28th when Berlin's clocks go from 02:00 to 03:00.
constexpr Day kMarch1 = 20'878;
constexpr Instant kSummerTime = (kMarch1 + 27) * kDayMs + kHourMs;
// On Sunday 2027-10-31 they go back from 03:00 to 02:00.
constexpr Instant kWinterTime = kSummerTime + 217 * kDayMs;

// A Berlin time in 2027, with 1 March as day 1. It must exist, and exist once.
Instant berlin(int64_t day, int64_t hour = 0);

// A calendar in plain rows. A resource is its id, then a cell for each rule; missing cells are null.
struct Diary {
  static Cells resource(std::string_view id, Cells rules = {});
  static Cells reservation(std::string_view id, std::string_view resource, Period period, int64_t seats = 1,
                           bool block = false);
  void addTo(Builder& builder) const;
  Book build(const PriceList* prices = nullptr) const;

  // Counts seats hour by hour, so every time must be a whole hour. Gives "free", or the reason.
  std::string verdict(const std::string& resource, const Ask& ask, const std::string& ignored = "") const;

  Period bounds{berlin(1), berlin(300)};
  bool listedDaysOnly = false;
  Rows resources;
  Rows reservations;
};

// The visible cells of a row, as a caller writes them.
NewRow inputsOf(const std::vector<Field>& fields, const Cells& cells);
NewTable newTable(std::string_view name, const std::vector<Field>& fields, const std::vector<Cells>& rows);
Reservation reservationOf(const Cells& cells);
Purchase purchaseOf(const Facts& facts);
Ids idsOf(const std::vector<Record>& records);

Result<Book> openBytes(std::string_view snapshot);
// The book as it is after saving it and opening that.
Book reopened(const Book& book);

}  // namespace ratebook::test
