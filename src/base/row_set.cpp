#include "base/row_set.h"

#include <cassert>

namespace ratebook {

namespace {

constexpr uint64_t kAll = ~uint64_t{0};

uint64_t bitsFrom(Row begin) { return kAll << (begin & 63); }
uint64_t bitsThrough(Row last) { return kAll >> (63 - (last & 63)); }
uint32_t bitCount(uint64_t word) { return static_cast<uint32_t>(std::popcount(word)); }

}  // namespace

RowSet::RowSet(Row size, bool full) : words_((size + 63) / 64, full ? kAll : 0), size_(size) {
  if (full && size > 0) words_.back() = bitsThrough(size - 1);
}

void RowSet::addRange(Row begin, Row end) {
  if (begin >= end) return;
  assert(end <= size_);
  const size_t last = (end - 1) >> 6;
  uint64_t bits = bitsFrom(begin);
  for (size_t word = begin >> 6; word < last; ++word, bits = kAll) words_[word] |= bits;
  words_[last] |= bits & bitsThrough(end - 1);
}

uint32_t RowSet::countRange(Row begin, Row end) const {
  if (begin >= end) return 0;
  assert(end <= size_);
  const size_t last = (end - 1) >> 6;
  uint32_t count = 0;
  for (size_t word = begin >> 6; word < last; ++word) count += bitCount(words_[word]);
  return count + bitCount(words_[last] & bitsThrough(end - 1)) -
         bitCount(words_[begin >> 6] & ~bitsFrom(begin));
}

void RowSet::unite(const RowSet& other) {
  assert(other.size_ <= size_);
  for (size_t word = 0, end = other.words_.size(); word < end; ++word) words_[word] |= other.words_[word];
}

void RowSet::subtract(const RowSet& other) {
  assert(other.size_ <= size_);
  for (size_t word = 0, end = other.words_.size(); word < end; ++word) words_[word] &= ~other.words_[word];
}

void RowSet::intersect(const RowSet& other) {
  assert(other.size_ == size_);
  for (size_t word = 0, end = words_.size(); word < end; ++word) words_[word] &= other.words_[word];
}

void RowSet::appendTo(std::vector<Row>& rows) const {
  const size_t before = rows.size();
  rows.resize(before + count());
  Row* next = rows.data() + before;
  forEach([&](Row row) { *next++ = row; });
}

}  // namespace ratebook
