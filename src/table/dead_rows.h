#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <memory>
#include <vector>

#include "base/row_set.h"

namespace ratebook {

// The object behind `shared`, copied first if another owner would see the change.
template <typename T>
T& unshared(std::shared_ptr<T>& shared) {
  if (shared.use_count() != 1) shared = shared ? std::make_shared<T>(*shared) : std::make_shared<T>();
  return *shared;
}

// The rows that one version of a table no longer has. Copies share chunks, so a pinned version is cheap.
class DeadRows {
 public:
  bool has(Row row) const {
    const size_t index = row / kChunkRows;
    return index < chunks_.size() && chunks_[index] &&
           (((*chunks_[index])[row % kChunkRows / 64] >> (row & 63)) & 1) != 0;
  }

  void add(Row row) {
    if (row / kChunkRows >= chunks_.size()) chunks_.resize(row / kChunkRows + 1);
    unshared(chunks_[row / kChunkRows])[row % kChunkRows / 64] |= uint64_t{1} << (row & 63);
  }

  void removeFrom(RowSet& rows) const {
    for (size_t index = 0; index < chunks_.size(); ++index) {
      if (!chunks_[index]) continue;
      assert(index * kChunkWords < rows.wordCount());
      uint64_t* words = rows.words() + index * kChunkWords;
      const uint64_t* dead = chunks_[index]->data();
      const size_t count = std::min(kChunkWords, rows.wordCount() - index * kChunkWords);
      for (size_t word = 0; word < count; ++word) words[word] &= ~dead[word];
    }
  }

 private:
  static constexpr size_t kChunkWords = 256;
  static constexpr size_t kChunkRows = kChunkWords * 64;

  std::vector<std::shared_ptr<std::array<uint64_t, kChunkWords>>> chunks_;
};

}  // namespace ratebook
