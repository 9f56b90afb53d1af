#pragma once

#include <optional>
#include <string>
#include <vector>

#include "book/named_table.h"
#include "ratebook/book.h"

namespace ratebook {

// What a snapshot holds, before its tables are opened in their roles. This decides what goes in which
// section: prices, resources and reservations have sections of their own, and any other table has a head that
// names it.
struct StoredBook {
  static Result<StoredBook> read(const Bytes& snapshot, size_t memoryLimit);
  Result<Bytes> write() const;

  // Null if there is none.
  const StoredTable* find(std::string_view name) const;

  std::string timeZone;
  std::vector<StoredTable> tables;             // The resources come before the reservations.
  std::shared_ptr<const BaseTable> displaced;  // See source_blocks.h. May be null.
  std::optional<uint64_t> calendarId;
  bool isPart = false;  // Of a shelf. It has only some of the rows, so it must not open as a book.

  // Of the snapshot that it was read from.
  uint32_t format = kFormatVersion;
  uint64_t checksum = 0;
};

}  // namespace ratebook
