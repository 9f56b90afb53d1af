#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>

#include "calendar/calendar.h"
#include "price/price_table.h"

namespace ratebook {

enum class TableName : uint8_t { Prices, Resources, Reservations };

constexpr std::array kAllTables = {TableName::Prices, TableName::Resources, TableName::Reservations};

std::string_view nameOf(TableName name);

// One version of everything in a snapshot. A copy is cheap and is a pinned view: it does not see later
// writes.
struct Book {
  Book();
  Book(const Book& other);
  Book& operator=(const Book& other);
  ~Book();

  // What this accepts is safe to query, whatever the bytes were.
  static Result<Book> open(const std::shared_ptr<const Buffer>& snapshot);
  Result<Buffer> save() const;

  // Null if the book lacks it.
  const Table* table(TableName name) const;
  // The table as it was opened. Requires table(name).
  Table original(TableName name) const { return Table(opened[static_cast<size_t>(name)]); }

  // Prices or resources; all or nothing.
  Status upsert(TableName name, std::vector<Cells> rows);
  void remove(TableName name, const std::vector<Value>& ids);
  // Lets each table compact itself. Call it after a write, whether or not that succeeded.
  void tidy();

  std::string timeZone;
  std::optional<PriceTable> prices;
  std::optional<Table> resources;
  std::optional<Calendar> calendar;  // Only with resources.
  uint64_t calendarId = 0;           // Names the snapshot's calendar, whatever its prices are.
  std::array<std::shared_ptr<const BaseTable>, kAllTables.size()> opened;
  std::optional<Table> displaced;                      // See source_blocks.h.
  std::array<std::string, kAllTables.size()> origins;  // See numbering.h. Empty where there is none.
  IdLink pricesOfResources;
};

}  // namespace ratebook
