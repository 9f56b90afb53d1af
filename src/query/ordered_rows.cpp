#include "query/ordered_rows.h"

#include <algorithm>
#include <cassert>

#include "base/shortcuts.h"
#include "base/sort.h"

namespace ratebook {

namespace {

// A tie this long on one key is settled by the next key's order, not by visiting its rows.
constexpr uint32_t kLongTie = 4096;
constexpr uint32_t kFewRows = 1024;
constexpr Row kSampleStride = 64 * 64;

}  // namespace

// Takes base rows by their codes, which order as their values do, then merges the appended rows in.
// Methods with a `level` are given rows that tie on all keys before it; `bounded` says that the cursor ties
// with them too.
class OrderedRows::Taker {
 public:
  Taker(const OrderedRows& sequence, const Seek& seek) : sequence_(sequence), seek_(seek) {
    for (size_t level = 0; seek.from != nullptr && level < sequence.keys_.size(); ++level) {
      cursorRanks_.push_back(onward(sequence.keys_[level].rankOf((*seek.from)[level])));
    }
  }

  std::vector<Row> take(size_t limit) const {
    std::vector<Row> taken;
    takeBase(0, sequence_.rows_, seek_.from != nullptr, limit, taken);
    if (sequence_.rows_.size() > sequence_.baseRows_) mergeAppended(limit, taken);
    return taken;
  }

 private:
  uint32_t onward(uint32_t rank) const { return seek_.backward ? ~rank : rank; }
  [[gnu::always_inline]] uint32_t rank(size_t level, Row row) const {
    const ColumnOrder& key = sequence_.keys_[level];
    return onward(key.rankOfCode(key.column->code(row)));
  }
  size_t next(size_t level) const { return std::min(level + 1, sequence_.keys_.size() - 1); }
  bool nearer(Row left, Row right) const {
    return sequence_.compare(seek_.backward ? right : left, seek_.backward ? left : right) < 0;
  }
  bool reached(Row row) const { return seek_.reaches(sequence_.compare(row, *seek_.from)); }

  void offer(size_t level, bool bounded, Row row, Least& least) const {
    const uint64_t high = uint64_t{rank(level, row)} << 32;
    if (high > least.worstKey()) return;
    const uint64_t key = high | rank(next(level), row);
    if (bounded) {
      const uint64_t cursor = uint64_t{cursorRanks_[level]} << 32 | cursorRanks_[next(level)];
      if (key < cursor || (key == cursor && !reached(row))) return;
    }
    least.offer(key, row);
  }

  void takeBase(size_t level, const RowSet& rows, bool bounded, size_t limit, std::vector<Row>& taken) const {
    const Row baseRows = sequence_.baseRows_;
    const uint32_t count = rows.countRange(0, baseRows);
    const size_t wanted = limit - taken.size();
    const bool walkIsShorter = count > kFewRows && uint64_t{wanted} * (baseRows / count) < count;
    if (count > 0 && takeShortcut(walkIsShorter) &&
        sequence_.keys_[level].column->base().prefersSortedRows(count)) {
      return walk(level, rows, bounded, limit, taken);
    }
    const auto breakTie = [&](Row left, Row right) { return nearer(left, right); };
    Least least(wanted, breakTie);
    const auto offerRow = [&](Row row) { offer(level, bounded, row, least); };
    // A sample goes first. Without it, rows stored in the opposite order would each displace the one before.
    for (Row first = 0; first < baseRows; first += kSampleStride)
      rows.forEach(first, std::min(first + 64, baseRows), offerRow);
    for (Row first = 0; first < baseRows; first += kSampleStride)
      rows.forEach(first + 64, std::min(first + kSampleStride, baseRows), offerRow);
    for (const Row row : least.take()) taken.push_back(row);
  }

  // Follows the column's sorted rows from the cursor, so a page costs the same anywhere.
  void walk(size_t level, const RowSet& rows, bool bounded, size_t limit, std::vector<Row>& taken) const {
    const ColumnOrder& key = sequence_.keys_[level];
    const std::vector<Row>& sorted = key.column->base().sortedRows();
    const auto size = static_cast<uint32_t>(sorted.size());
    const uint32_t nulls =
        key.column->base().hasNull
            ? firstWhere(0, size, [&](uint32_t at) { return key.column->code(sorted[at]) != kNullCode; })
            : 0;
    const auto rowAt = [&](uint32_t step) {
      const uint32_t at = seek_.backward ? size - 1 - step : step;
      return sorted[key.descending ? size - 1 - at : at < size - nulls ? at + nulls : at - (size - nulls)];
    };
    const auto firstRanked = [&](uint32_t from, uint64_t least) {
      return firstWhere(from, size, [&](uint32_t step) { return rank(level, rowAt(step)) >= least; });
    };
    const auto breakTie = [&](Row left, Row right) { return nearer(left, right); };
    const uint32_t longTie = shortcuts == Shortcuts::Always ? 2 : kLongTie;

    for (uint32_t step = bounded ? firstRanked(0, cursorRanks_[level]) : 0;
         step < size && taken.size() < limit;) {
      const Row row = rowAt(step);
      if (!rows.has(row)) {
        ++step;
        continue;
      }
      const uint32_t tieRank = rank(level, row);
      const bool atCursor = bounded && tieRank == cursorRanks_[level];
      if (next(level) > level && size - step > longTie && rank(level, rowAt(step + longTie)) == tieRank) {
        CodeSet code;
        code.add(key.column->code(row));
        code.seal();
        RowSet tied = rows;
        Predicate(*key.column, std::move(code)).filter(tied);
        takeBase(level + 1, tied, atCursor, limit, taken);
        step = firstRanked(step, uint64_t{tieRank} + 1);
        continue;
      }
      Least least(limit - taken.size(), breakTie);
      for (; step < size && rank(level, rowAt(step)) == tieRank; ++step) {
        if (rows.has(rowAt(step))) offer(next(level), atCursor, rowAt(step), least);
      }
      for (const Row tied : least.take()) taken.push_back(tied);
    }
  }

  void mergeAppended(size_t limit, std::vector<Row>& taken) const {
    const auto breakTie = [&](Row left, Row right) { return nearer(left, right); };
    Least least(limit, breakTie);
    for (const Row row : taken) least.offer(rank(0, row), row);
    const uint32_t lowest = seek_.from == nullptr ? 0 : cursorRanks_[0];
    sequence_.rows_.forEach(sequence_.baseRows_, sequence_.rows_.size(), [&](Row row) {
      const uint32_t key = rank(0, row);
      if (key >= lowest && (key > lowest || seek_.from == nullptr || reached(row))) least.offer(key, row);
    });
    taken = least.take();
  }

  const OrderedRows& sequence_;
  const Seek& seek_;
  std::vector<uint32_t> cursorRanks_;
};

OrderedRows::OrderedRows(const Table& table, std::string_view tableName, RowSet rows)
    : baseRows_(table.base().rows), rows_(std::move(rows)), cursors_(tableName) {}

Result<OrderedRows> OrderedRows::create(const Table& table, std::string_view tableName, RowSet rows,
                                        std::vector<SortKey> keys) {
  OrderedRows ordered(table, tableName, std::move(rows));
  keys.push_back({table.idField()});
  bool total = false;
  for (const SortKey key : keys) {
    RB_LET(order, orderOf(table, key));
    if (total) continue;
    ordered.keys_.push_back(order);
    ordered.cursors_.addKey(table.field(key.field), key.descending);
    total = key.field == table.idField();
  }
  return ordered;
}

std::vector<Row> OrderedRows::take(const Seek& seek, size_t limit) const {
  return Taker(*this, seek).take(limit);
}

bool OrderedRows::hasAny(const Seek& seek) const {
  assert(seek.from != nullptr);
  // Away from the ends of the order, almost any row will do as proof.
  constexpr size_t kProbes = 32;
  for (size_t word = 0; word < rows_.wordCount(); word += rows_.wordCount() / kProbes + 1) {
    const uint64_t bits = rows_.words()[word];
    if (bits != 0 && seek.reaches(compare(
                         static_cast<Row>(word * 64) + static_cast<Row>(std::countr_zero(bits)), *seek.from)))
      return true;
  }
  return Sequence::hasAny(seek);
}

int OrderedRows::compare(Row left, Row right) const {
  for (const ColumnOrder& key : keys_) {
    if (const int order = key.compare(left, right); order != 0) return order;
  }
  return 0;
}

int OrderedRows::compare(Row row, const Position& position) const {
  for (size_t level = 0; level < keys_.size(); ++level) {
    if (const int order = keys_[level].compare(row, position[level]); order != 0) return order;
  }
  return 0;
}

Position OrderedRows::positionOf(Row row) const {
  Position position;
  for (const ColumnOrder& key : keys_) position.push_back(key.column->value(row));
  return position;
}

}  // namespace ratebook
