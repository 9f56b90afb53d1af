#pragma once

#include <memory>
#include <vector>

#include "table/table.h"

namespace ratebook {

// Translates the ids of one table into the codes of a column of another that names them, and remembers the
// answers.
class IdLink {
 public:
  // kNoCode if the column never held this row's id. `field` is the same at every call.
  Code codeOf(const Table& source, Row row, const Table& target, FieldIndex field) const;

 private:
  struct Memo {
    uint64_t sourceSerial = 0;
    uint64_t targetSerial = 0;
    std::vector<Code> baseCodes;  // By source row; the null code stands for not asked yet.
  };

  mutable std::shared_ptr<Memo> memo_;  // Copies share it for as long as they rest on the same base tables.
};

}  // namespace ratebook
