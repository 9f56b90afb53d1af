#pragma once

#include <cstdint>
#include <string_view>

namespace ratebook {

// Detects damage, not tampering. Every step is one-to-one, so a change within one aligned 8-byte word
// always changes the result. docs/snapshot-format.md specifies it.
uint64_t checksum(std::string_view bytes, uint64_t seed = 0);

}  // namespace ratebook
