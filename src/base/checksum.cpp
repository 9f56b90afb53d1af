#include "base/checksum.h"

#include <array>

#include "base/bytes.h"

namespace ratebook {

namespace {

uint64_t mix(uint64_t state, uint64_t word) {
  const uint64_t product = (state ^ word) * 0x9e37'79b9'7f4a'7c15;
  return product ^ (product >> 29);
}

}  // namespace

uint64_t checksum(std::string_view bytes, uint64_t seed) {
  // Independent lanes let the multiplications overlap.
  std::array<uint64_t, 4> lanes = {1, 2, 3, 4};
  size_t at = 0;
  for (; bytes.size() - at >= sizeof lanes; at += sizeof lanes) {
    for (size_t lane = 0; lane < lanes.size(); ++lane) {
      lanes[lane] = mix(lanes[lane], load<uint64_t>(bytes.data() + at + lane * 8));
    }
  }
  uint64_t state = mix(seed, bytes.size());
  for (const uint64_t lane : lanes) state = mix(state, lane);
  for (; at < bytes.size(); ++at) state = mix(state, static_cast<uint8_t>(bytes[at]));
  return state;
}

}  // namespace ratebook
