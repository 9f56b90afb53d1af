#pragma once

#include <optional>
#include <string>
#include <vector>

#include "book/named_table.h"
#include "ratebook/book.h"

namespace ratebook {

class Checkout;
struct Holding;
struct StoredBook;

// One version of everything in a book. A copy is cheap, and does not see later writes.
// It trusts its arguments; Book checks them.
struct Contents {
  // What this accepts is safe to query, whatever the bytes were.
  static Result<Contents> open(const Bytes& snapshot, size_t memoryLimit = SIZE_MAX);
  static Result<Contents> of(StoredBook stored);
  Result<Bytes> save() const;

  // Whether a new table may have this name in this role.
  bool hasRoomFor(std::string_view name, TableRole role) const;
  Status add(StoredTable table);

  // Null if the book lacks it.
  const NamedTable* find(std::string_view name) const;
  NamedTable* find(std::string_view name);
  const NamedTable& at(std::string_view name) const;

  bool hasCalendar() const { return find(kReservations) != nullptr; }
  // These are for a book that has them.
  const PriceTable& prices() const { return std::get<PriceTable>(at(kPrices).data); }
  const Table& resources() const { return std::get<Table>(at(kResources).data); }
  Table& resources() { return std::get<Table>(find(kResources)->data); }
  const Calendar& calendar() const { return std::get<Calendar>(at(kReservations).data); }
  Calendar& calendar() { return std::get<Calendar>(find(kReservations)->data); }

  // In the book's zone.
  int64_t wallOf(Instant instant) const;
  Day dayOf(Instant instant) const { return floorDivide(wallOf(instant), kDayMs); }
  Instant startOf(Day day) const;

  // All or nothing. Reservations go through the calendar instead.
  Status upsert(std::string_view name, std::vector<Cells> rows);
  void remove(std::string_view name, const std::vector<std::string>& ids);
  // Lets each table compact itself.
  void tidy();

  std::string timeZone;
  uint32_t format = kFormatVersion;
  std::string version;
  std::shared_ptr<const Holding> holding;  // Null unless it lacks rows of its shelf.
  OffsetAt offsetAt;                       // May be empty.
  std::vector<NamedTable> tables;
  uint64_t calendarId = 0;         // Names the snapshot's calendar, whatever its prices are.
  std::optional<Table> displaced;  // See source_blocks.h.
  IdLink pricesOfResources;
  // It points into this version's tables, so Book::write drops it, from a copy too.
  mutable std::shared_ptr<Checkout> checkout;
};

}  // namespace ratebook
