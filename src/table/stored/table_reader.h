#pragma once

#include <memory>
#include <vector>

#include "base/result.h"
#include "table/base_table.h"

namespace ratebook {

// The first format in which a table is stored without its indexes, and may be coded.
constexpr uint32_t kCodedFormat = 2;

// Reads the tables of one snapshot, in the order in which they were written.
// What it accepts is safe to query, whatever the bytes were.
class TableReader {
 public:
  // `owner` holds the sections, and the bytes of `room`.
  explicit TableReader(std::shared_ptr<const void> owner, uint32_t format = kCodedFormat, Room room = {})
      : owner_(std::move(owner)), format_(format), room_(room) {}

  Result<std::shared_ptr<const BaseTable>> read(std::string_view section);

 private:
  BaseColumn readColumn(Reader& in, const BaseTable& table);
  Packed readCodes(Reader& in, const BaseTable& table);

  std::shared_ptr<const void> owner_;
  uint32_t format_;
  Room room_;
  std::vector<SortedValues> earlier_;
};

}  // namespace ratebook
