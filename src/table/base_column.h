#pragma once

#include <optional>
#include <utility>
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

// One column of a snapshot, read in place, with the indexes that it loads or builds on first use.
class BaseColumn {
 public:
  // Writes what follows the field, its decimals and its values. `codes` are in stored row order.
  static void writeCodes(const std::vector<Code>& codes, Code codeCount, Buffer& out);
  // Rejects `in` unless every code has a value.
  static BaseColumn read(Reader& in, Row rows);

  Field field;
  uint8_t decimals = 0;
  SortedValues values;
  Packed codes;
  RuleIndex rules;
  Row rows = 0;
  bool hasNull = false;

  // Whether every code has a bitmap of its rows.
  bool isIndexed() const { return !bitmaps_.empty(); }
  // The first use checks the bitmap, and rebuilds one that is not valid.
  const Bitmap& bitmap(Code code) const;
  // Bitmap::stepsToCount, for one code and for all of them.
  size_t stepsToCount(Code code) const { return Bitmap::stepsToCount(bitmaps_[code].bytes, rows); }
  size_t stepsToCount() const;

  // True from the second call on. Loading bitmaps takes longer than one scan of narrow codes, so a first
  // answer comes sooner without them.
  bool isFilteredAgain() const { return std::exchange(filtered_, true); }

  // The rows by code, then by position.
  const std::vector<Row>& sortedRows() const;
  // Whether to use sortedRows() in place of a scan of `scanned` rows: true once scans have cost what building
  // it does.
  bool prefersSortedRows(uint32_t scanned) const;

 private:
  struct LazyBitmap {
    std::string_view bytes;
    std::optional<Bitmap> loaded;
  };

  void checkCodes(Reader& in);

  mutable std::vector<LazyBitmap> bitmaps_;
  mutable std::vector<Row> sortedRows_;
  mutable uint64_t scannedRows_ = 0;
  mutable bool filtered_ = false;
};

}  // namespace ratebook
