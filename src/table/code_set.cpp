#include "table/code_set.h"

#include <algorithm>
#include <utility>

#include "base/sort.h"

namespace ratebook {

void CodeSet::add(Code begin, Code end) {
  if (begin >= end) return;
  if (!spans_.empty() && spans_.back().end == begin) {
    spans_.back().end = end;
  } else {
    spans_.push_back({begin, end});
  }
}

void CodeSet::seal() {
  const auto overlap = [](const Span& left, const Span& right) { return left.end >= right.begin; };
  if (std::adjacent_find(spans_.begin(), spans_.end(), overlap) != spans_.end()) {
    std::vector<Keyed> sorted;
    for (const Span span : std::exchange(spans_, {})) sorted.push_back({span.begin, span.end});
    sortKeyed(sorted);
    for (const auto& [begin, end] : sorted) {
      const Span span{static_cast<Code>(begin), static_cast<Code>(end)};
      if (spans_.empty() || span.begin > spans_.back().end) spans_.push_back(span);
      spans_.back().end = std::max(spans_.back().end, span.end);
    }
  }
  for (const Span& span : spans_) {
    for (Code code = span.begin; code < std::min<Code>(span.end, 256); ++code) {
      small_[code >> 3] |= static_cast<uint8_t>(1 << (code & 7));
    }
  }
}

uint32_t CodeSet::countBelow(Code end) const {
  uint32_t count = 0;
  for (const Span& span : spans_) count += std::min(span.end, end) - std::min(span.begin, end);
  return count;
}

bool CodeSet::hasLarge(Code code) const {
  const auto size = static_cast<uint32_t>(spans_.size());
  const uint32_t at = firstWhere(0, size, [&](uint32_t i) { return code < spans_[i].end; });
  return at < size && code >= spans_[at].begin;
}

}  // namespace ratebook
