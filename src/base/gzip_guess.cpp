// Gzip replaces bytes that it has seen lately by a distance and a length, and gives the other bytes codes
// that are shorter the more common they are. This does the same in haste, and only adds up the bits: in
// "abcdXabcd", the second "abcd" costs one match, and the other five bytes cost log2(5) bits each.
#include "base/gzip_guess.h"

#include <algorithm>
#include <array>
#include <vector>

#include "base/bytes.h"

namespace ratebook {

namespace {

constexpr uint32_t kShortestMatch = 4;
constexpr uint32_t kLongestMatch = 258;
constexpr uint32_t kWindow = 32768;
constexpr uint32_t kHashBits = 13;
constexpr uint32_t kBitsOfLength = 6;

// In sixteenths of a bit, along straight lines between the powers of two.
uint32_t logarithm(uint32_t number) {
  const auto whole = static_cast<uint32_t>(31 - std::countl_zero(number));
  return whole * 16 + static_cast<uint32_t>((uint64_t{number} << 4 >> whole) & 15);
}

}  // namespace

uint64_t guessGzipSize(std::string_view bytes) {
  const auto size = static_cast<uint32_t>(bytes.size());
  std::vector<uint32_t> lastSeen(size_t{1} << kHashBits);
  std::array<uint32_t, 256> literals{};
  uint32_t literalCount = 0;
  uint64_t sixteenths = 0;
  for (uint32_t at = 0; at < size;) {
    uint32_t from = at;
    if (size - at >= kShortestMatch)
      from = std::exchange(lastSeen[load<uint32_t>(&bytes[at]) * 0x9e37'79b1U >> (32 - kHashBits)], at);
    const uint32_t most = from < at && at - from <= kWindow ? std::min(kLongestMatch, size - at) : 0;
    uint32_t length = 0;
    while (length < most && bytes[from + length] == bytes[at + length]) ++length;
    if (length >= kShortestMatch) {
      sixteenths += kBitsOfLength * 16 + logarithm(at - from);
      at += length;
    } else {
      ++literals[static_cast<uint8_t>(bytes[at++])];
      ++literalCount;
    }
  }
  for (const uint32_t count : literals) {
    if (count > 0) sixteenths += uint64_t{count} * std::max(logarithm(literalCount) - logarithm(count), 16U);
  }
  return sixteenths / 16 / 8;
}

}  // namespace ratebook
