#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "calendar/busy_index.h"

namespace ratebook {

// What a calendar is apart from its reservations.
struct CalendarSchema {
  Period bounds;
  bool listedDaysOnly = false;  // Built from `days`: a resource added later starts out blocked.
  CalendarRules rules;
  LocalTime time;

  void write(Buffer& out) const;
  static CalendarSchema read(Reader& in, const Table& resources);
};

// Whether a table has the fields and the order of a table of reservations.
bool holdsReservations(const BaseTable& table);

// Why an ask is refused: the rule it breaks or, with none, the reservations that hold the seats.
struct Refusal {
  std::optional<RuleKind> rule;
  std::vector<Row> conflicts;
};

// One version of the reservations. A copy is cheap, and does not see later writes to the original.
// `refusal` is the one rule of availability; every search and write goes through it or its parts.
class Calendar {
 public:
  static Result<Calendar> open(const Table& resources, std::shared_ptr<const BaseTable> reservations,
                               std::string_view schemaBytes, const std::vector<Setting>& settings);

  const CalendarSchema& schema() const { return *schema_; }
  const LocalTime& time() const { return schema_->time; }
  const Table& reservations() const { return reservations_; }

  // Fails unless the ask is for seats, runs forward, and lies within the bounds.
  Status validate(const Ask& ask) const;
  // The rest take the book's current resources, and a valid ask.
  void load(const Table& resources, Row resource, Period period, Occupancy& out) const;
  // Nothing if the ask can be had. The reservation `ignored` is left out of account.
  std::optional<Refusal> refusal(const Table& resources, Row resource, const Ask& ask,
                                 Row ignored = kNoRow) const;
  // Keeps the resources that have no refusal.
  void filterFree(const Table& resources, const Ask& ask, RowSet& rows) const;

  // These ask no rule. The caller has checked that the table admits the cells.
  Row put(const Table& resources, const Cells& cells);
  void erase(const Table& resources, Row row);
  void tidy() { reservations_.tidy(); }

 private:
  Calendar(const Table& reservations, std::shared_ptr<const CalendarSchema> schema)
      : reservations_(reservations), schema_(std::move(schema)) {}
  void refreshIndex(const Table& resources, Row changed);

  Table reservations_;
  std::shared_ptr<const CalendarSchema> schema_;
  OccupancyLoader loader_;
  mutable std::shared_ptr<std::optional<BusyIndex>> index_ = std::make_shared<std::optional<BusyIndex>>();
};

}  // namespace ratebook
