#pragma once

#include <vector>

#include "base/bitmap.h"
#include "table/rule_index.h"

namespace ratebook {

// A counting sort of `rows` by their codes, which are below `codeCount`. It keeps the order of equal ones.
// Returns where each code's rows start, and last the number of rows.
template <typename CodeOf>
std::vector<uint32_t> sortByCode(std::vector<Row>& rows, Code codeCount, const CodeOf& codeOf) {
  std::vector<uint32_t> starts(size_t{codeCount} + 2);
  for (const Row row : rows) ++starts[codeOf(row) + 2];
  for (size_t i = 2; i < starts.size(); ++i) starts[i] += starts[i - 1];
  std::vector<Row> sorted(rows.size());
  for (const Row row : rows) sorted[starts[codeOf(row) + 1]++] = row;
  rows.swap(sorted);
  starts.pop_back();
  return starts;
}

// One column of a snapshot, with the indexes that it builds once they are of use.
class BaseColumn {
 public:
  // Call it once the other members are set. False unless every code has a value, and every rule can be read.
  [[nodiscard]] bool prepare();

  Field field;
  uint8_t decimals = 0;
  SortedValues values;
  Packed codes;
  RuleIndex rules;
  Row rows = 0;
  bool hasNull = false;

  // Whether it has few enough codes for a bitmap of the rows of each.
  bool isIndexable() const;
  std::vector<Bitmap> makeBitmaps() const;
  // The same, kept.
  const std::vector<Bitmap>& bitmaps() const;
  // Whether to use bitmaps() in place of a scan that visits `visited` rows one by one. Making them takes as
  // long as several scans, so a first answer comes sooner without them.
  bool prefersBitmaps(uint32_t visited = 0) const;

  // The rows by code, then by position.
  const std::vector<Row>& sortedRows() const;
  // Whether to use sortedRows() in place of a scan of `scanned` rows: true once scans have cost what building
  // it does.
  bool prefersSortedRows(uint32_t scanned) const;

 private:
  bool checkCodes();
  std::vector<uint32_t> sortByOwnCode(std::vector<Row>& some) const;

  mutable std::vector<Bitmap> bitmaps_;
  mutable std::vector<Row> sortedRows_;
  mutable uint64_t scannedRows_ = 0;
  mutable uint64_t visitedWithoutBitmaps_ = 0;
};

}  // namespace ratebook
