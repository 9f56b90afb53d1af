#include "base/sort.h"

#include <algorithm>
#include <numeric>

namespace ratebook {

std::vector<uint32_t> sequence(size_t count) {
  std::vector<uint32_t> items(count);
  std::iota(items.begin(), items.end(), 0);
  return items;
}

void sortBy(std::vector<uint32_t>& items, Less less) {
  const size_t size = items.size();
  if (size < 2) return;
  std::vector<uint32_t> merged(size);
  for (size_t width = 1; width < size; width *= 2) {
    for (size_t begin = 0; begin < size; begin += 2 * width) {
      const size_t middle = std::min(begin + width, size);
      const size_t end = std::min(middle + width, size);
      const bool inOrder = middle == end || (width > 1 && !less(items[middle], items[middle - 1]));
      for (size_t left = begin, right = middle, to = begin; to < end; ++to) {
        const bool fromRight = left == middle || (!inOrder && right < end && less(items[right], items[left]));
        merged[to] = items[fromRight ? right++ : left++];
      }
    }
    items.swap(merged);
  }
}

void sortKeyed(Keyed* begin, Keyed* end) {
  std::sort(begin, end, [](const Keyed& left, const Keyed& right) {
    return left.key != right.key ? left.key < right.key : left.item < right.item;
  });
}

bool Least::before(const Keyed& left, const Keyed& right) const {
  return left.key != right.key ? left.key < right.key : breakTie_(left.item, right.item);
}

void Least::consider(Keyed entry) {
  if (heap_.size() < limit_) {
    size_t at = heap_.size();
    heap_.push_back(entry);
    for (; at > 0 && before(heap_[(at - 1) / 2], entry); at = (at - 1) / 2) heap_[at] = heap_[(at - 1) / 2];
    heap_[at] = entry;
  } else if (limit_ > 0 && before(entry, heap_[0])) {
    replaceWorst(entry);
  }
  if (heap_.size() == limit_ && limit_ > 0) worstKey_ = heap_[0].key;
}

void Least::replaceWorst(Keyed entry) {
  size_t at = 0;
  for (size_t child = 1; child < heap_.size(); child = 2 * at + 1) {
    if (child + 1 < heap_.size() && before(heap_[child], heap_[child + 1])) ++child;
    if (!before(entry, heap_[child])) break;
    heap_[at] = heap_[child];
    at = child;
  }
  heap_[at] = entry;
}

std::vector<uint32_t> Least::take() {
  std::vector<uint32_t> items(heap_.size());
  while (!heap_.empty()) {
    items[heap_.size() - 1] = heap_[0].item;
    const Keyed last = heap_.back();
    heap_.pop_back();
    if (!heap_.empty()) replaceWorst(last);
  }
  return items;
}

}  // namespace ratebook
