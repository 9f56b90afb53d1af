#pragma once

#include <string_view>
#include <vector>

#include "base/result.h"
#include "table/value.h"

namespace ratebook {

// A place in an order: a value for each sort key, the id last.
using Position = std::vector<Value>;

// Writes and reads the cursors of one table in one order. They hold values only, so they outlive rows and
// snapshots.
class CursorCodec {
 public:
  explicit CursorCodec(std::string_view tableName);
  void addKey(const Field& field, bool descending);

  // URL-safe text.
  void write(const Position& position, Buffer& out) const;
  Result<Position> read(std::string_view cursor) const;

 private:
  uint64_t orderHash_;
  std::vector<FieldType> types_;
};

}  // namespace ratebook
