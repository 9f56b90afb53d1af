#pragma once

#include <cstdint>
#include <initializer_list>
#include <vector>

namespace ratebook::test {

// SplitMix64: one seed gives the same numbers with every compiler and library, unlike <random>'s
// distributions.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  uint64_t bits() {
    uint64_t mixed = state_ += 0x9e37'79b9'7f4a'7c15;
    mixed = (mixed ^ (mixed >> 30)) * 0xbf58'476d'1ce4'e5b9;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d0'49bb'1331'11eb;
    return mixed ^ (mixed >> 31);
  }
  uint32_t below(uint64_t end) { return static_cast<uint32_t>(bits() % end); }
  // Both ends are included.
  int64_t between(int64_t low, int64_t high) { return low + below(static_cast<uint64_t>(high - low + 1)); }
  bool oneIn(uint32_t times) { return below(times) == 0; }

  template <typename T>
  T pick(std::initializer_list<T> items) {
    return items.begin()[below(items.size())];
  }
  template <typename T>
  const T& pick(const std::vector<T>& items) {
    return items[below(items.size())];
  }

 private:
  uint64_t state_;
};

}  // namespace ratebook::test
