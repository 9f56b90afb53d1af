#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "table/packed.h"

namespace ratebook {

// A value's number in its column's dictionary.
using Code = uint32_t;
constexpr Code kNullCode = 0;
constexpr Code kNoCode = UINT32_MAX;

// [begin, end)
struct Span {
  uint32_t begin = 0;
  uint32_t end = 0;

  uint32_t size() const { return end - begin; }
  bool has(uint32_t at) const { return at >= begin && at < end; }
};

// The codes that pass a test.
class CodeSet {
 public:
  // Spans may come in any order and overlap; call `seal` before reading.
  void add(Code begin, Code end);
  void add(Code code) { add(code, code + 1); }
  void seal();
  // Keeps its memory.
  void clear() {
    small_ = {};
    spans_.clear();
  }

  // Ascending, and apart from each other.
  const std::vector<Span>& spans() const { return spans_; }
  // How many of its codes are below `end`.
  uint32_t countBelow(Code end) const;
  [[gnu::always_inline]] bool has(Code code) const {
    return code < 256 ? ((small_[code >> 3] >> (code & 7)) & 1) != 0 : hasLarge(code);
  }
  // A bit for each code below 256.
  const uint8_t* smallCodes() const { return small_.data(); }

 private:
  bool hasLarge(Code code) const;

  std::array<uint8_t, 32> small_{};
  std::vector<Span> spans_;
};

}  // namespace ratebook
