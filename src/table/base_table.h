#pragma once

#include <memory>
#include <vector>

#include "base/result.h"
#include "table/base_column.h"
#include "table/run_index.h"

namespace ratebook {

// The immutable part of a table: one snapshot section, read in place.
struct BaseTable {
  // `section` lies within `owner`. What this accepts is safe to query, whatever the bytes were.
  static Result<std::shared_ptr<const BaseTable>> read(std::shared_ptr<const void> owner,
                                                       std::string_view section);

  std::shared_ptr<const void> owner;
  std::string_view section;
  uint64_t serial = 0;  // Tells base tables apart, for caches that outlive one.
  Row rows = 0;
  FieldIndex idField = 0;
  std::vector<FieldIndex> sortFields;
  std::vector<BaseColumn> columns;
  RunIndex runs;
};

// A number that no earlier call gave, on any thread.
uint64_t nextSerial();

}  // namespace ratebook
