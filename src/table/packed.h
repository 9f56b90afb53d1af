#pragma once

#include <cstdint>

#include "base/bytes.h"
#include "base/function_ref.h"

namespace ratebook {

// Unsigned integers of one bit width, read in place. It does not own its bytes.
class Packed {
 public:
  // Widths that a SIMD lane can hold are rounded up to 4, 8 or 16 bits.
  static void write(uint32_t count, FunctionRef<uint64_t(uint32_t)> valueAt, Buffer& out);
  // Rejects `in` unless it holds `count` values, where count <= limits::kRows + 1.
  static Packed read(Reader& in, uint32_t count);

  uint32_t width() const { return width_; }
  // Followed by enough padding to load 32 bytes from any value.
  const char* data() const { return data_; }

  // Reading a cell is the inner step of most loops, and code compiled for size inlines nothing unless told
  // to. The readers that are built on this one carry the same mark.
  [[gnu::always_inline]] uint64_t operator[](uint32_t index) const {
    const uint32_t bit = index * width_;
    return (load<uint64_t>(data_ + (bit >> 3)) >> (bit & 7)) & mask_;
  }

 private:
  const char* data_ = nullptr;
  uint64_t mask_ = 0;
  uint32_t width_ = 0;
};

}  // namespace ratebook
