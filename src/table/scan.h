#pragma once

#include <bit>
#include <cstdint>

#include "table/code_set.h"

#if defined(__wasm_simd128__) && !defined(RATEBOOK_SCALAR)
#define RATEBOOK_SIMD
#include <wasm_simd128.h>
#endif

// The hot loop of filters and look-ups: tests 16 packed codes at once.
namespace ratebook {

constexpr uint32_t kBlockRows = 16;

inline uint32_t testEach(const Packed& codes, uint32_t first, uint32_t rows, const CodeSet& wanted) {
  for (uint32_t left = rows; left != 0; left &= left - 1) {
    const auto lane = static_cast<uint32_t>(std::countr_zero(left));
    if (!wanted.has(static_cast<Code>(codes[first + lane]))) rows &= ~(1U << lane);
  }
  return rows;
}

#ifdef RATEBOOK_SIMD

// Looks each byte up in the set's 256-bit table; a swizzle gives zero for an index past 15.
inline uint32_t testBytes(v128_t codes, const CodeSet& wanted) {
  const v128_t byteIndex = wasm_u8x16_shr(codes, 3);
  const v128_t low = wasm_i8x16_swizzle(wasm_v128_load(wanted.smallCodes()), byteIndex);
  const v128_t high = wasm_i8x16_swizzle(wasm_v128_load(wanted.smallCodes() + 16),
                                         wasm_i8x16_sub(byteIndex, wasm_i8x16_splat(16)));
  const v128_t bit =
      wasm_i8x16_swizzle(wasm_u64x2_splat(0x8040'2010'0804'0201), wasm_v128_and(codes, wasm_i8x16_splat(7)));
  return wasm_i8x16_bitmask(wasm_i8x16_eq(wasm_v128_and(wasm_v128_or(low, high), bit), bit));
}

inline v128_t unpackNibbles(const char* bytes) {
  const v128_t pairs = wasm_u16x8_load8x8(bytes);
  return wasm_v128_and(wasm_v128_or(pairs, wasm_i16x8_shl(pairs, 4)), wasm_i8x16_splat(15));
}

inline uint32_t testShorts(const char* bytes, const CodeSet& wanted) {
  v128_t found[2] = {wasm_i16x8_splat(0), wasm_i16x8_splat(0)};
  for (const Span& span : wanted.spans()) {
    if (span.begin > UINT16_MAX) break;
    const v128_t begin = wasm_u16x8_splat(static_cast<uint16_t>(span.begin));
    const v128_t reach = wasm_u16x8_splat(
        static_cast<uint16_t>((span.end > UINT16_MAX ? UINT16_MAX : span.end - 1) - span.begin));
    for (size_t half = 0; half < 2; ++half) {
      const v128_t offsets = wasm_i16x8_sub(wasm_v128_load(bytes + half * 16), begin);
      found[half] = wasm_v128_or(found[half], wasm_u16x8_le(offsets, reach));
    }
  }
  return wasm_i8x16_bitmask(wasm_i8x16_narrow_i16x8(found[0], found[1]));
}

#endif

// `rows` has a bit for each of the 16 rows from `first`, which is even. Returns those whose code is wanted.
[[gnu::always_inline]] inline uint32_t testBlock(const Packed& codes, uint32_t first, uint32_t rows,
                                                 const CodeSet& wanted) {
#ifdef RATEBOOK_SIMD
  constexpr size_t kFewSpans = 8;
  if (codes.width() == 4) return rows & testBytes(unpackNibbles(codes.data() + first / 2), wanted);
  if (codes.width() == 8) return rows & testBytes(wasm_v128_load(codes.data() + first), wanted);
  if (codes.width() == 16 && wanted.spans().size() <= kFewSpans)
    return rows & testShorts(codes.data() + first * 2, wanted);
#endif
  return testEach(codes, first, rows, wanted);
}

}  // namespace ratebook
