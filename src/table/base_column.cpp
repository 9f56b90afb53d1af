#include "table/base_column.h"

#include <algorithm>
#include <cassert>

#include "base/shortcuts.h"
#include "base/sort.h"
#include "table/scan.h"

namespace ratebook {

namespace {

// Past this, a bitmap a value costs more than scanning the codes.
constexpr Code kMostIndexedCodes = 1024;
constexpr uint64_t kScansToBuildBitmaps = 2;
// Any scan counts as this share of a whole one, so that a column in steady use soon has its bitmaps.
constexpr uint32_t kLeastScanOneIn = 6;
constexpr uint64_t kScansToBuildOrder = 3;
// Sorting this many rows at a time takes little memory, and fills one container of each bitmap.
constexpr Row kRowsInContainer = 1 << 16;

}  // namespace

bool BaseColumn::prepare() {
  return codes.width() <= 32 && checkCodes() && (!field.holdsRules() || rules.load(values, field));
}

bool BaseColumn::checkCodes() {
  if (codes.width() == 0) {
    hasNull = rows > 0;
    return true;
  }
  CodeSet nonNull;
  nonNull.add(1, values.size());
  nonNull.seal();
  CodeSet known = nonNull;
  known.add(kNullCode);
  known.seal();
  Row row = 0;
  if (codes.width() <= 16) {
    for (constexpr uint32_t kAll = 0xffff; rows - row >= kBlockRows; row += kBlockRows) {
      if (testBlock(codes, row, kAll, nonNull) == kAll) continue;
      hasNull = true;
      if (testBlock(codes, row, kAll, known) != kAll) return false;
    }
  }
  uint64_t lowest = UINT64_MAX;
  uint64_t highest = 0;
  for (; row < rows; ++row) {
    lowest = std::min(lowest, codes[row]);
    highest = std::max(highest, codes[row]);
  }
  hasNull = hasNull || lowest == kNullCode;
  return highest < values.size();
}

bool BaseColumn::isIndexable() const {
  return values.size() <= kMostIndexedCodes && size_t{values.size()} * 4 <= rows;
}

std::vector<Bitmap> BaseColumn::makeBitmaps() const {
  assert(isIndexable());
  std::vector<Bitmap> made(values.size());
  for (Row first = 0; first < rows; first += kRowsInContainer) {
    std::vector<Row> some = sequence(std::min(kRowsInContainer, rows - first));
    for (Row& row : some) row += first;
    const std::vector<uint32_t> starts = sortByOwnCode(some);
    for (Code code = 0; code < made.size(); ++code)
      made[code].add({some.data() + starts[code], starts[code + 1] - starts[code]});
  }
  for (Bitmap& bitmap : made) bitmap.seal(rows);
  return made;
}

const std::vector<Bitmap>& BaseColumn::bitmaps() const {
  if (bitmaps_.empty()) bitmaps_ = makeBitmaps();
  return bitmaps_;
}

bool BaseColumn::prefersBitmaps(uint32_t visited) const {
  visitedWithoutBitmaps_ += std::max(visited, rows / kLeastScanOneIn);
  return isIndexable() && takeShortcut(visitedWithoutBitmaps_ > rows * kScansToBuildBitmaps);
}

std::vector<uint32_t> BaseColumn::sortByOwnCode(std::vector<Row>& some) const {
  return sortByCode(some, values.size(),
                    [packed = codes](Row row) { return static_cast<Code>(packed[row]); });
}

const std::vector<Row>& BaseColumn::sortedRows() const {
  if (sortedRows_.size() == rows) return sortedRows_;
  if (!hasNull && values.size() == rows + 1) {
    // Each row has its own code, as with ids, so no counting is needed.
    sortedRows_.resize(rows);
    for (Row row = 0; row < rows; ++row) sortedRows_[static_cast<Code>(codes[row]) - 1] = row;
  } else {
    sortedRows_ = sequence(rows);
    sortByOwnCode(sortedRows_);
  }
  return sortedRows_;
}

bool BaseColumn::prefersSortedRows(uint32_t scanned) const {
  scannedRows_ += scanned;
  return takeShortcut(!sortedRows_.empty() || scannedRows_ > rows * kScansToBuildOrder);
}

}  // namespace ratebook
