#include "book/numbering.h"

#include "base/checksum.h"
#include "base/json.h"

namespace ratebook {

// Sums make the result the same for any order of rows and columns. docs/snapshot-format.md specifies it.
std::string originOf(const Table& table) {
  std::vector<uint64_t> rowSums(table.rowEnd());
  Buffer bytes;
  for (FieldIndex field = 0; field < table.fieldCount(); ++field) {
    if (table.field(field).hidden) continue;
    const Column& column = table.column(field);
    const uint64_t seed = checksum(table.field(field).name);
    std::vector<uint64_t> hashes(column.dictionary().size());
    for (Code code = 1; code < hashes.size(); ++code) {
      bytes.truncate(0);
      storeValue(bytes, column.dictionary().value(code));
      hashes[code] = checksum(bytes.view(), seed);
    }
    for (Row row = 0; row < rowSums.size(); ++row) rowSums[row] += hashes[column.code(row)];
  }
  uint64_t sum = 0;
  for (const uint64_t rowSum : rowSums) sum += checksum({}, rowSum);
  return digitsOf(static_cast<int64_t>(sum >> 1));
}

Status matchOrigin(NamedTable& table, std::string_view origin) {
  std::string& own = table.origin;
  // A snapshot of an earlier release records none, but may hold the very rows that were numbered.
  if ((own.empty() ? originOf(table.original()) : own) != origin) {
    return fail(ErrorCode::Conflict,
                {"The change set names ", table.name,
                 " by row number, and this book was built from other rows. Apply it to a book of the same "
                 "data, or give the source an id column."});
  }
  own = origin;
  return {};
}

}  // namespace ratebook
