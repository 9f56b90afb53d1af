#include "table/packed.h"

#include <bit>

namespace ratebook {

namespace {

// One unaligned 64-bit load reaches this many bits from any bit offset.
constexpr uint32_t kWidestUnaligned = 57;

}  // namespace

uint32_t Packed::widthOf(uint32_t count, NumberAt valueAt) {
  uint64_t bits = 0;
  for (uint32_t index = 0; index < count; ++index) bits |= valueAt(index);
  const auto needed = static_cast<uint32_t>(64 - std::countl_zero(bits));
  for (const uint32_t width : {0U, 4U, 8U, 16U}) {
    if (needed <= width) return width;
  }
  return needed <= kWidestUnaligned ? needed : 64;
}

uint32_t Packed::readWidth(Reader& in) {
  const uint32_t width = in.u8();
  in.expect(width <= kWidestUnaligned || width == 64);
  return width;
}

uint64_t Packed::bytesFor(uint32_t count, uint32_t width) {
  return (uint64_t{count} * width + 7) / 8 + kPadding;
}

void Packed::write(uint32_t count, NumberAt valueAt, Buffer& out) {
  const uint32_t width = widthOf(count, valueAt);
  out.u8(static_cast<uint8_t>(width));
  fill(out.extend(static_cast<size_t>(bytesFor(count, width))), count, width, valueAt);
}

Packed Packed::read(Reader& in, uint32_t count) {
  const uint32_t width = readWidth(in);
  return {in.bytes(bytesFor(count, width)).data(), width};
}

}  // namespace ratebook
