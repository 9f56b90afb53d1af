#pragma once

#include <string>
#include <string_view>

#include "core/random.h"

extern "C" size_t LLVMFuzzerMutate(uint8_t* data, size_t size, size_t mostBytes);

namespace ratebook::fuzz {

// One part of an input after a mutation by libFuzzer. It seldom gets room to grow, since that shifts its
// fields.
inline std::string mutated(std::string_view part, test::Random& random) {
  std::string bytes(part);
  bytes.resize(part.size() + (part.empty() || random.oneIn(4) ? 64 : 0));
  bytes.resize(LLVMFuzzerMutate(reinterpret_cast<uint8_t*>(bytes.data()), part.size(), bytes.size()));
  return bytes;
}

}  // namespace ratebook::fuzz
