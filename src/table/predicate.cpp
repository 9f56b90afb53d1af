#include "table/predicate.h"

#include <algorithm>

#include "base/shortcuts.h"
#include "base/sort.h"
#include "table/scan.h"

namespace ratebook {

namespace {

constexpr uint32_t kFewBitmaps = 8;
constexpr uint32_t kFewBitmapsOfWideCodes = 128;
constexpr uint32_t kStepsToVisitRow = 2;
constexpr float kNarrowShare = 1.0F / 16;

// Whether to unite the bitmaps of the codes that fail, because there are fewer of them.
bool listsRejected(const Predicate& test) { return test.share > 0.5F; }

// Narrow codes are scanned in about the time that a few dense bitmaps take. Scattered ones can take longer.
bool bitmapsBeatNarrowScan(const Predicate& test) {
  const BaseColumn& base = test.column->base();
  size_t steps = 0;
  for (Code code = 0; code < base.values.size(); ++code)
    steps += test.codes.has(code) != listsRejected(test) ? base.bitmaps()[code].stepsToCount() : 0;
  return steps <= size_t{kFewBitmaps} * (base.rows / 64);
}

bool bitmapsBeatVisits(const BaseColumn& base, uint32_t rows) {
  // No bitmap is made for so few rows that one pass over its words would take longer.
  if (!takeShortcut(rows * kStepsToVisitRow > base.rows / 64) || !base.prefersBitmaps(rows)) return false;
  size_t steps = 0;
  for (const Bitmap& bitmap : base.bitmaps()) steps += bitmap.stepsToCount();
  return takeShortcut(steps < rows * kStepsToVisitRow);
}

void filterByBitmaps(const Predicate& test, RowSet& rows) {
  const BaseColumn& base = test.column->base();
  const bool byRejected = listsRejected(test);
  std::vector<const Bitmap*> bitmaps;
  for (Code code = 0; code < base.values.size(); ++code) {
    if (test.codes.has(code) != byRejected) bitmaps.push_back(&base.bitmaps()[code]);
  }
  RowSet listed(rows.size());
  Bitmap::addAllTo(bitmaps, listed);
  if (byRejected) return rows.subtract(listed);
  listed.addRange(base.rows, rows.size());
  rows.intersect(listed);
}

void filterBySortedRows(const Predicate& test, RowSet& rows) {
  const BaseColumn& base = test.column->base();
  const std::vector<Row>& sorted = base.sortedRows();
  RowSet passing(rows.size());
  for (const Span& span : test.codes.spans()) {
    uint32_t at = firstWhere(0, base.rows, [&](uint32_t i) { return base.codes[sorted[i]] >= span.begin; });
    for (; at < base.rows && base.codes[sorted[at]] < span.end; ++at) passing.add(sorted[at]);
  }
  passing.addRange(base.rows, rows.size());
  rows.intersect(passing);
}

void filterByScan(const Predicate& test, RowSet& rows) {
  const Packed codes = test.column->baseCodes();
  const Row baseRows = test.column->base().rows;
  const std::vector<Span>& spans = test.codes.spans();
  const bool oneWideSpan =
      codes.width() > 16 && (spans.size() == 1 || !test.column->dictionary().inBase(spans[1].begin));
  for (Row first = 0; first + 64 <= baseRows; first += 64) {
    uint64_t& word = rows.words()[first / 64];
    if (word == 0) continue;
    uint64_t passing = 0;
    if (oneWideSpan) {
      for (uint64_t left = word; left != 0; left &= left - 1) {
        const auto lane = static_cast<Row>(std::countr_zero(left));
        passing |= uint64_t{static_cast<Code>(codes[first + lane]) - spans[0].begin < spans[0].size()}
                   << lane;
      }
    } else {
      for (Row lane = 0; lane < 64; lane += kBlockRows) {
        passing |= uint64_t{testBlock(codes, first + lane, (word >> lane) & 0xffff, test.codes)} << lane;
      }
    }
    word = passing;
  }
}

}  // namespace

Predicate::Predicate(const Column& tested, CodeSet accepted) : column(&tested), codes(std::move(accepted)) {
  const BaseColumn& base = tested.base();
  const Code first = base.hasNull ? kNullCode : 1;
  baseCodes = codes.countBelow(base.values.size()) - codes.countBelow(first);
  share = static_cast<float>(baseCodes) / static_cast<float>(std::max<Code>(base.values.size() - first, 1));
  if (baseCodes != 1) return;
  const auto span =
      std::find_if(codes.spans().begin(), codes.spans().end(), [&](const Span& s) { return s.end > first; });
  onlyBaseCode = std::max(span->begin, first);
}

void Predicate::filter(RowSet& rows) const {
  const BaseColumn& base = column->base();
  const bool wide = base.codes.width() > 8;
  const uint32_t rejected = base.values.size() - (base.hasNull ? 0 : 1) - baseCodes;
  Row settled = base.rows;
  if (rejected == 0) {
    // Every base row passes.
  } else if (baseCodes == 0) {
    rows.subtract(RowSet(base.rows, true));
  } else if (wide ? takeShortcut(std::min(baseCodes, rejected) <= kFewBitmapsOfWideCodes) &&
                        base.prefersBitmaps()
                  : base.prefersBitmaps() && takeShortcut(bitmapsBeatNarrowScan(*this))) {
    filterByBitmaps(*this, rows);
  } else if (takeShortcut(wide && share < kNarrowShare) && base.prefersSortedRows(rows.count())) {
    filterBySortedRows(*this, rows);
  } else {
    filterByScan(*this, rows);
    settled -= settled % 64;
  }
  for (Row first = settled & ~Row{63}; first < rows.size(); first += 64) {
    uint64_t& word = rows.words()[first / 64];
    uint64_t failing = 0;
    for (uint64_t left = word; left != 0; left &= left - 1) {
      const auto lane = static_cast<Row>(std::countr_zero(left));
      failing |= uint64_t{!passes(first + lane)} << lane;
    }
    word &= ~failing;
  }
}

void filterByAll(std::vector<const Predicate*> predicates, RowSet& rows) {
  std::erase(predicates, nullptr);
  // The most selective goes first: later scans skip the stretches that it has emptied.
  std::vector<uint32_t> order = sequence(predicates.size());
  sortRows(order,
           [&](uint32_t left, uint32_t right) { return predicates[left]->share < predicates[right]->share; });
  for (const uint32_t at : order) predicates[at]->filter(rows);
}

std::vector<uint32_t> countCodes(const Column& column, const RowSet& rows) {
  const BaseColumn& base = column.base();
  std::vector<uint32_t> counts(column.dictionary().size());
  uint32_t uncounted = rows.countRange(0, base.rows);
  if (bitmapsBeatVisits(base, uncounted)) {
    const Code last = base.values.size() - 1;
    const bool everyRow = uncounted == base.rows;
    for (Code code = 0; code < last; ++code) {
      counts[code] = everyRow ? base.bitmaps()[code].size() : base.bitmaps()[code].countIn(rows);
      uncounted -= counts[code];
    }
    counts[last] = uncounted;
  } else {
    rows.forEach(0, base.rows, [codes = base.codes, sums = counts.data()](Row row) { ++sums[codes[row]]; });
  }
  rows.forEach(base.rows, rows.size(), [&](Row row) { ++counts[column.code(row)]; });
  return counts;
}

}  // namespace ratebook
