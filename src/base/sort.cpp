#include "base/sort.h"

#include <algorithm>
#include <numeric>

namespace ratebook {

void sortKeyed(std::span<Keyed> entries) {
  std::sort(entries.begin(), entries.end(), [](const Keyed& left, const Keyed& right) {
    return left.key != right.key ? left.key < right.key : left.item < right.item;
  });
}

void sortRows(std::vector<uint32_t>& rows, FunctionRef<bool(uint32_t, uint32_t)> before) {
  std::stable_sort(rows.begin(), rows.end(), before);
}

bool forEachGroup(std::vector<uint32_t>& rows, FunctionRef<bool(uint32_t, uint32_t)> before,
                  FunctionRef<bool(std::span<const uint32_t>)> visit) {
  sortRows(rows, before);
  for (size_t start = 0, end = 1; start < rows.size(); start = end++) {
    while (end < rows.size() && !before(rows[start], rows[end])) ++end;
    if (!visit({&rows[start], end - start})) return false;
  }
  return true;
}

std::vector<uint32_t> sequence(size_t count) {
  std::vector<uint32_t> items(count);
  std::iota(items.begin(), items.end(), 0);
  return items;
}

void Least::consider(Entry entry) {
  if (heap_.size() < limit_) {
    heap_.push_back(entry);
    std::push_heap(heap_.begin(), heap_.end(), before_);
  } else if (limit_ > 0 && before_(entry, heap_.front())) {
    replaceWorst(entry);
  }
  if (heap_.size() == limit_ && limit_ > 0) worstKey_ = heap_.front().key;
}

// The standard heap cannot replace its top. A pop and a push would cost more, and would keep other items
// where `breakTie` is not transitive, as among prices in several currencies.
void Least::replaceWorst(Entry entry) {
  size_t at = 0;
  for (size_t child = 1; child < heap_.size(); child = 2 * at + 1) {
    if (child + 1 < heap_.size() && before_(heap_[child], heap_[child + 1])) ++child;
    if (!before_(entry, heap_[child])) break;
    heap_[at] = heap_[child];
    at = child;
  }
  heap_[at] = entry;
}

std::vector<uint32_t> Least::take() {
  std::sort_heap(heap_.begin(), heap_.end(), before_);
  std::vector<uint32_t> items(heap_.size());
  std::transform(heap_.begin(), heap_.end(), items.begin(), [](const Entry& entry) { return entry.item; });
  heap_.clear();
  return items;
}

}  // namespace ratebook
