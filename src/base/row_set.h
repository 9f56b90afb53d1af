#pragma once

#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace ratebook {

// A row's position in one version of a table.
using Row = uint32_t;
constexpr Row kNoRow = UINT32_MAX;

// The rows that a query has selected so far, a bit each. Bits past size() are always clear.
class RowSet {
 public:
  RowSet() = default;
  explicit RowSet(Row size, bool full = false);

  Row size() const { return size_; }
  size_t wordCount() const { return words_.size(); }
  uint64_t* words() { return words_.data(); }
  const uint64_t* words() const { return words_.data(); }

  bool has(Row row) const {
    assert(row < size_);
    return ((words_[row >> 6] >> (row & 63)) & 1) != 0;
  }
  void add(Row row) {
    assert(row < size_);
    words_[row >> 6] |= uint64_t{1} << (row & 63);
  }
  void remove(Row row) {
    assert(row < size_);
    words_[row >> 6] &= ~(uint64_t{1} << (row & 63));
  }
  void addRange(Row begin, Row end);
  uint32_t countRange(Row begin, Row end) const;

  // `other` may be the shorter set; rows past its end count as absent from it.
  void unite(const RowSet& other);
  void subtract(const RowSet& other);
  // Both sets are of one size.
  void intersect(const RowSet& other);

  uint32_t count() const { return countRange(0, size_); }
  void appendTo(std::vector<Row>& rows) const;

  // Visits the rows in [begin, end) in order. `visit` may remove the row that it is given.
  template <typename Visit>
  void forEach(Row begin, Row end, const Visit& visit) const {
    for (Row first = begin & ~Row{63}; first < end; first += 64) {
      uint64_t word = words_[first >> 6];
      if (first < begin) word &= ~uint64_t{0} << (begin - first);
      if (end - first < 64) word &= ~(~uint64_t{0} << (end - first));
      for (; word != 0; word &= word - 1) visit(first + static_cast<Row>(std::countr_zero(word)));
    }
  }
  template <typename Visit>
  void forEach(const Visit& visit) const {
    forEach(0, size_, visit);
  }

 private:
  std::vector<uint64_t> words_;
  Row size_ = 0;
};

}  // namespace ratebook
