#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "base/function_ref.h"

// The core's only sorts. Each is compiled once, which keeps the download small.
namespace ratebook {

using Less = FunctionRef<bool(uint32_t, uint32_t)>;

struct Keyed {
  uint64_t key;
  uint32_t item;
};

// A key that orders as the signed value does.
inline uint64_t orderedKey(int64_t value) { return static_cast<uint64_t>(value) ^ (uint64_t{1} << 63); }

// 0, 1, … count - 1.
std::vector<uint32_t> sequence(size_t count);
// Stable, and safe even when `less` is not a strict order.
void sortBy(std::vector<uint32_t>& items, Less less);
// By key, then item.
void sortKeyed(Keyed* begin, Keyed* end);
inline void sortKeyed(std::vector<Keyed>& entries) {
  sortKeyed(entries.data(), entries.data() + entries.size());
}

// The first index in [begin, end) where `holds` is true, given that it stays true from there; else `end`.
template <typename Predicate>
uint32_t firstWhere(uint32_t begin, uint32_t end, const Predicate& holds) {
  while (begin < end) {
    const uint32_t middle = begin + (end - begin) / 2;
    if (holds(middle)) {
      end = middle;
    } else {
      begin = middle + 1;
    }
  }
  return begin;
}

// Keeps the `limit` least items offered: by key, then by `breakTie`, which must outlive it.
class Least {
 public:
  Least(size_t limit, Less breakTie) : limit_(limit), breakTie_(breakTie) {}

  // No item with a greater key can be kept.
  uint64_t worstKey() const { return worstKey_; }
  void offer(uint64_t key, uint32_t item) {
    if (key <= worstKey_) consider({key, item});
  }
  // The kept items in order. Leaves this empty.
  std::vector<uint32_t> take();

 private:
  bool before(const Keyed& left, const Keyed& right) const;
  void consider(Keyed entry);
  void replaceWorst(Keyed entry);

  size_t limit_;
  Less breakTie_;
  std::vector<Keyed> heap_;  // The worst entry is first.
  uint64_t worstKey_ = UINT64_MAX;
};

}  // namespace ratebook
