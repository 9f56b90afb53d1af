#include "query/pager.h"

#include <algorithm>

namespace ratebook {

Result<Page> readPage(const Sequence& sequence, const PageRequest& request) {
  Position after;
  Position before;
  Seek onward{false, nullptr, request.includeCursor};
  Seek backward{true, nullptr, request.includeCursor};
  if (request.after) {
    RB_LET(position, sequence.cursors().read(*request.after));
    after = std::move(position);
    onward.from = &after;
  }
  if (request.before) {
    RB_LET(position, sequence.cursors().read(*request.before));
    before = std::move(position);
    backward.from = &before;
  }

  const Seek& start = request.first ? onward : backward;
  const Seek& stop = request.first ? backward : onward;
  Page page;
  const uint32_t largest =
      std::min(std::max(request.first.value_or(0), request.last.value_or(0)), UINT32_MAX - 1);
  page.items = sequence.take(start, size_t{largest} + 1);
  while (stop.from != nullptr && !page.items.empty() &&
         !stop.reaches(sequence.compare(page.items.back(), *stop.from))) {
    page.items.pop_back();
  }
  if (start.backward) std::reverse(page.items.begin(), page.items.end());

  // Relay fixes the flag of a side whose size is given: it is about the items between the two cursors.
  const auto anyBehind = [&](const Seek& seek) {
    return seek.from != nullptr && sequence.hasAny({!seek.backward, seek.from, !seek.inclusive});
  };
  page.hasNext = request.first ? page.items.size() > *request.first : anyBehind(backward);
  page.hasPrevious = request.last ? page.items.size() > *request.last : anyBehind(onward);
  if (request.first && page.items.size() > *request.first) page.items.resize(*request.first);
  if (request.last && page.items.size() > *request.last) {
    page.items.erase(page.items.begin(), page.items.end() - static_cast<ptrdiff_t>(*request.last));
  }
  return page;
}

}  // namespace ratebook
