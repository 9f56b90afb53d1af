#pragma once

#include <cstdint>

#include "base/bytes.h"
#include "base/function_ref.h"

namespace ratebook {

// The numbers of a sequence, by position.
using NumberAt = FunctionRef<uint64_t(uint32_t)>;

// Unsigned integers of one bit width, read in place. It does not own its bytes.
class Packed {
 public:
  // Widths that a SIMD lane can hold are rounded up to 4, 8 or 16 bits.
  static uint32_t widthOf(uint32_t count, NumberAt valueAt);
  static uint32_t readWidth(Reader& in);
  static uint64_t bytesFor(uint32_t count, uint32_t width);
  // Packs into bytesFor(count, width) bytes. It asks for each value once, in order, and drops its higher
  // bits.
  template <typename ValueAt>
  static Packed fill(char* data, uint32_t count, uint32_t width, const ValueAt& valueAt);

  static void write(uint32_t count, NumberAt valueAt, Buffer& out);
  // Rejects `in` unless it holds `count` values, where count <= limits::kRows + 1.
  static Packed read(Reader& in, uint32_t count);

  Packed() = default;

  uint32_t width() const { return width_; }
  // Followed by enough padding to load 32 bytes from any value.
  const char* data() const { return data_; }

  // Reading a cell is the inner step of most loops, and code compiled for size inlines nothing unless told
  // to. The readers that are built on this one carry the same mark.
  [[gnu::always_inline]] uint64_t operator[](uint32_t index) const {
    const uint32_t bit = index * width_;
    return (load<uint64_t>(data_ + (bit >> 3)) >> (bit & 7)) & mask_;
  }
  // So that it is a NumberAt.
  uint64_t operator()(uint32_t index) const { return (*this)[index]; }

 private:
  static constexpr uint32_t kPadding = 32;

  Packed(const char* data, uint32_t width)
      : data_(data), mask_(width >= 64 ? UINT64_MAX : (uint64_t{1} << width) - 1), width_(width) {}

  const char* data_ = nullptr;
  uint64_t mask_ = 0;
  uint32_t width_ = 0;
};

template <typename ValueAt>
Packed Packed::fill(char* data, uint32_t count, uint32_t width, const ValueAt& valueAt) {
  const Packed packed(data, width);
  std::memset(data + bytesFor(count, width) - kPadding, 0, kPadding);
  uint64_t pending = 0;  // The bits of the byte at `data` that are known so far.
  uint32_t bits = 0;
  for (uint32_t index = 0; index < count; ++index) {
    pending |= (valueAt(index) & packed.mask_) << bits;
    store(data, pending);
    bits += width;
    data += bits / 8;
    pending = bits == 64 ? 0 : pending >> (bits & ~7U);
    bits %= 8;
  }
  return packed;
}

}  // namespace ratebook
