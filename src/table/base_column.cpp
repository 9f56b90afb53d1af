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
constexpr uint64_t kScansToBuildOrder = 3;

}  // namespace

void BaseColumn::writeCodes(const std::vector<Code>& codes, Code codeCount, Buffer& out) {
  Packed::write(
      static_cast<uint32_t>(codes.size()), [&](Row row) { return uint64_t{codes[row]}; }, out);
  const bool indexed = codeCount <= kMostIndexedCodes && size_t{codeCount} * 4 <= codes.size();
  out.u8(indexed ? 1 : 0);
  if (!indexed) return;
  std::vector<Row> rows = sequence(codes.size());
  const std::vector<uint32_t> starts = sortByCode(rows, codeCount, [&](Row row) { return codes[row]; });
  for (Code code = 0; code < codeCount; ++code) {
    Buffer bitmap;
    Bitmap::write({rows.data() + starts[code], starts[code + 1] - starts[code]}, bitmap);
    out.text(bitmap.view());
  }
}

BaseColumn BaseColumn::read(Reader& in, Row rows) {
  BaseColumn column;
  column.rows = rows;
  column.field = loadField(in);
  column.decimals = in.choice(uint8_t{kMaxDecimals});
  in.expect(column.decimals == 0 || column.field.type == FieldType::Decimal);
  column.values = SortedValues::read(in, column.field, column.decimals, rows);
  column.codes = Packed::read(in, rows);
  if (in.flag()) {
    in.expect(column.values.size() <= kMostIndexedCodes);
    for (Code code = 0; code < column.values.size() && in.ok(); ++code)
      column.bitmaps_.push_back({in.text(), {}});
  }
  in.expect(column.codes.width() <= 32);
  if (in.ok()) column.checkCodes(in);
  if (in.ok() && column.field.holdsRules()) in.expect(column.rules.load(column.values, column.field));
  return column;
}

void BaseColumn::checkCodes(Reader& in) {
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
      in.expect(testBlock(codes, row, kAll, known) == kAll);
    }
  }
  uint64_t lowest = UINT64_MAX;
  uint64_t highest = 0;
  for (; row < rows; ++row) {
    lowest = std::min(lowest, codes[row]);
    highest = std::max(highest, codes[row]);
  }
  hasNull = hasNull || lowest == kNullCode;
  in.expect(highest < values.size());
}

const Bitmap& BaseColumn::bitmap(Code code) const {
  assert(isIndexed());
  LazyBitmap& lazy = bitmaps_[code];
  if (!lazy.loaded) lazy.loaded = Bitmap::read(lazy.bytes, rows);
  if (!lazy.loaded) {
    std::vector<Row> members;
    for (Row row = 0; row < rows; ++row) {
      if (codes[row] == code) members.push_back(row);
    }
    Buffer rebuilt;
    Bitmap::write(members, rebuilt);
    lazy.loaded = Bitmap::read(rebuilt.view(), rows);
    assert(lazy.loaded);
  }
  return *lazy.loaded;
}

size_t BaseColumn::stepsToCount() const {
  size_t steps = 0;
  for (Code code = 0; code < bitmaps_.size(); ++code) steps += stepsToCount(code);
  return steps;
}

const std::vector<Row>& BaseColumn::sortedRows() const {
  if (sortedRows_.size() == rows) return sortedRows_;
  if (!hasNull && values.size() == rows + 1) {
    // Each row has its own code, as with ids, so no counting is needed.
    sortedRows_.resize(rows);
    for (Row row = 0; row < rows; ++row) sortedRows_[static_cast<Code>(codes[row]) - 1] = row;
  } else {
    sortedRows_ = sequence(rows);
    sortByCode(sortedRows_, values.size(), [&](Row row) { return static_cast<Code>(codes[row]); });
  }
  return sortedRows_;
}

bool BaseColumn::prefersSortedRows(uint32_t scanned) const {
  scannedRows_ += scanned;
  return takeShortcut(!sortedRows_.empty() || scannedRows_ > rows * kScansToBuildOrder);
}

}  // namespace ratebook
