#include "table/packed.h"

#include <bit>

namespace ratebook {

namespace {

constexpr uint32_t kPadding = 32;
// One unaligned 64-bit load reaches this many bits from any bit offset.
constexpr uint32_t kWidestUnaligned = 57;

uint64_t bytesFor(uint32_t count, uint32_t width) { return (uint64_t{count} * width + 7) / 8 + kPadding; }

uint32_t widthFor(uint64_t bits) {
  const auto needed = static_cast<uint32_t>(64 - std::countl_zero(bits));
  for (const uint32_t width : {0U, 4U, 8U, 16U}) {
    if (needed <= width) return width;
  }
  return needed <= kWidestUnaligned ? needed : 64;
}

}  // namespace

void Packed::write(uint32_t count, FunctionRef<uint64_t(uint32_t)> valueAt, Buffer& out) {
  uint64_t bits = 0;
  for (uint32_t index = 0; index < count; ++index) bits |= valueAt(index);
  const uint32_t width = widthFor(bits);
  out.u8(static_cast<uint8_t>(width));
  const size_t start = out.size();
  out.appendZeros(static_cast<size_t>(bytesFor(count, width)));
  for (uint32_t index = 0; index < count; ++index) {
    const uint32_t bit = index * width;
    char* at = out.data() + start + (bit >> 3);
    store(at, load<uint64_t>(at) | valueAt(index) << (bit & 7));
  }
}

Packed Packed::read(Reader& in, uint32_t count) {
  Packed packed;
  packed.width_ = in.u8();
  in.expect(packed.width_ <= kWidestUnaligned || packed.width_ == 64);
  packed.data_ = in.bytes(bytesFor(count, packed.width_)).data();
  packed.mask_ = packed.width_ >= 64 ? UINT64_MAX : (uint64_t{1} << packed.width_) - 1;
  return packed;
}

}  // namespace ratebook
