#pragma once

#include <memory>
#include <vector>

#include "calendar/rules.h"
#include "table/id_link.h"

namespace ratebook {

// The fields of the reservations table. Extra ones follow, and last a hidden flag for blocks.
namespace reservation {
constexpr FieldIndex kId = 0;
constexpr FieldIndex kResource = 1;
constexpr FieldIndex kFrom = 2;
constexpr FieldIndex kTo = 3;
constexpr FieldIndex kSeats = 4;
inline FieldIndex wholeField(const Table& reservations) { return reservations.fieldCount() - 1; }
inline bool isBlock(const Table& reservations, Row row) {
  return reservations.column(wholeField(reservations)).code(row) != kNullCode;
}
inline bool isBlock(const Cells& cells) { return !cells.back().isNull(); }
inline void markBlock(Cells& cells, bool block) { cells.back() = block ? Value::ofWhole(1) : Value(); }
inline Ask askOf(const Cells& cells) {
  return {{cells[kFrom].whole(), cells[kTo].whole()}, cells[kSeats].whole(), isBlock(cells)};
}
}  // namespace reservation

// The live reservations that name a resource, known or not, and overlap a period.
std::vector<Row> reservationsDuring(const Table& reservations, const Value& resource, Period period);

// A reservation's claim on its resource.
struct Hold {
  Period period;
  int64_t seats;
  Row row;
};

// One resource: its limits, and its reservations near a period. It can be loaded again without allocating.
struct Occupancy {
  int64_t capacity = 1;
  int64_t buffer = 0;
  std::vector<Hold> holds;

  // When more than `mostSeats` are held, in order. Each hold lasts `linger` past its end.
  std::vector<Period> crowded(int64_t mostSeats, int64_t linger) const;
  // Whether the ask fits beside the holds when `gap` must lie between two reservations of a seat.
  bool fits(const Ask& ask, int64_t gap) const;
  // The holds that keep the ask from fitting.
  std::vector<Row> inTheWay(const Ask& ask, int64_t gap) const;

 private:
  int64_t spareFor(const Ask& ask) const { return ask.whole ? 0 : capacity - ask.seats; }
};

// Finds a resource's reservations: a run of the base table, sorted by start, and those added since.
class OccupancyLoader {
 public:
  // Loads the live reservations that come within the resource's buffer of `period`.
  void load(const Table& resources, Row resource, const Table& reservations, const CalendarRules& rules,
            Period period, Occupancy& out) const;

 private:
  struct Memo {
    uint64_t serial = 0;
    std::vector<int64_t> longest;  // By resource code: its longest base reservation, or 0 if not known yet.
    std::vector<Row> scratch;
  };

  IdLink link_;
  mutable std::shared_ptr<Memo> memo_;
};

}  // namespace ratebook
