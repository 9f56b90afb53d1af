#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "base/function_ref.h"

// What the standard library's sorts and searches lack.
namespace ratebook {

// A key that orders as the signed value does.
inline uint64_t orderedKey(int64_t value) { return static_cast<uint64_t>(value) ^ (uint64_t{1} << 63); }

// A number to sort by, and one that goes with it. Each type that std::sort is used with adds to the download,
// so the sorts of plain numbers share this one.
struct Keyed {
  int64_t key = 0;
  int64_t item = 0;
};
// By key, then by item.
void sortKeyed(std::span<Keyed> entries);

// A stable sort. `before` need not be a strict weak order, which that of a damaged snapshot may not be.
void sortRows(std::vector<uint32_t>& rows, FunctionRef<bool(uint32_t, uint32_t)> before);

// Sorts, then visits each run of rows that are equal in that order. It stops, and gives false, when `visit`
// does.
bool forEachGroup(std::vector<uint32_t>& rows, FunctionRef<bool(uint32_t, uint32_t)> before,
                  FunctionRef<bool(std::span<const uint32_t>)> visit);

// 0, 1, … count - 1.
std::vector<uint32_t> sequence(size_t count);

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

// Keeps the `limit` least items offered: by key, then by `breakTie`, which must outlive it. A key sums up
// an item's place in the order, so that most items are turned away by one comparison of integers.
class Least {
 public:
  Least(size_t limit, FunctionRef<bool(uint32_t, uint32_t)> breakTie) : limit_(limit), before_{breakTie} {}

  // No item with a greater key can be kept.
  uint64_t worstKey() const { return worstKey_; }
  void offer(uint64_t key, uint32_t item) {
    if (key <= worstKey_) consider({key, item});
  }
  // The kept items in order. Leaves this empty.
  std::vector<uint32_t> take();

 private:
  struct Entry {
    uint64_t key;
    uint32_t item;
  };
  struct Before {
    FunctionRef<bool(uint32_t, uint32_t)> breakTie;
    bool operator()(const Entry& left, const Entry& right) const {
      return left.key != right.key ? left.key < right.key : breakTie(left.item, right.item);
    }
  };

  void consider(Entry entry);
  void replaceWorst(Entry entry);

  size_t limit_;
  Before before_;
  std::vector<Entry> heap_;  // The worst entry is first.
  uint64_t worstKey_ = UINT64_MAX;
};

}  // namespace ratebook
