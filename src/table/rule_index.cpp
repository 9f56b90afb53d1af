#include "table/rule_index.h"

#include <algorithm>

namespace ratebook {

bool intervalsMeet(const Interval& left, const Interval& right, const Field& field) {
  const Cut& low = compareCuts(left.low, right.low, field.collation) > 0 ? left.low : right.low;
  const Cut& high = compareCuts(left.high, right.high, field.collation) < 0 ? left.high : right.high;
  if (compareCuts(low, high, field.collation) >= 0) return false;
  if (field.type == FieldType::String || field.type == FieldType::Decimal) return true;
  return left.isPoint() || right.isPoint() || Interval{low, high}.example(field, 0).has_value();
}

bool RuleIndex::load(const SortedValues& cells, const Field& field) {
  TextScratch scratch;
  for (Code code = 1; code < cells.size(); ++code) {
    const auto rule = decodeRule(cells.text(code, scratch), field.type);
    if (!rule) return false;
    admitted_.push_back(admittedBy(*rule, field.collation).withoutNull());
  }
  for (Code code = 1; code < cells.size(); ++code) {
    for (const Interval& interval : admitted(code).intervals())
      entries_.push_back({&interval, nullptr, code});
  }
  std::sort(entries_.begin(), entries_.end(), [&](const Entry& left, const Entry& right) {
    return compareCuts(left.interval->low, right.interval->low, field.collation) < 0;
  });
  linkSubtree({0, static_cast<uint32_t>(entries_.size())}, field.collation);
  return true;
}

const Cut* RuleIndex::linkSubtree(Span span, Collation collation) {
  if (span.size() == 0) return nullptr;
  const uint32_t root = span.begin + span.size() / 2;
  const Cut* highest = &entries_[root].interval->high;
  for (const Span child : {Span{span.begin, root}, Span{root + 1, span.end}}) {
    const Cut* high = linkSubtree(child, collation);
    if (high != nullptr && compareCuts(*high, *highest, collation) > 0) highest = high;
  }
  return entries_[root].subtreeHigh = highest;
}

void RuleIndex::search(Span span, const Interval& wanted, const Field& field, CodeSet& codes) const {
  while (span.size() > 0) {
    const uint32_t root = span.begin + span.size() / 2;
    const Entry& entry = entries_[root];
    if (compareCuts(*entry.subtreeHigh, wanted.low, field.collation) <= 0) return;
    search({span.begin, root}, wanted, field, codes);
    if (compareCuts(entry.interval->low, wanted.high, field.collation) >= 0) return;
    if (intervalsMeet(*entry.interval, wanted, field)) codes.add(entry.code);
    span.begin = root + 1;
  }
}

void RuleIndex::addCodesMeeting(const Interval& wanted, const Field& field, CodeSet& codes) const {
  search({0, static_cast<uint32_t>(entries_.size())}, wanted, field, codes);
}

}  // namespace ratebook
