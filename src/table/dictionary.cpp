#include "table/dictionary.h"

#include <algorithm>

namespace ratebook {

Dictionary::Dictionary(const SortedValues& base, const Field& field)
    : base_(base),
      addedCodes_(Before{field.holdsRules() ? Collation::CodePoint : field.collation}),
      storesText_(field.storesText()) {}

Value Dictionary::value(Code code) const {
  if (code == kNullCode) return {};
  TextScratch scratch;
  return storesText_ ? Value::ofText(text(code, scratch)) : Value::ofScaled(number(code));
}

uint32_t Dictionary::rankOf(const Value& value) const {
  const Code code = base_.lowerBound(value);
  return inBase(code) && base_.compare(code, value) == 0 ? code * 2 : code * 2 - 1;
}

int Dictionary::compare(Code code, const Value& value) const {
  return inBase(code) ? base_.compare(code, value)
                      : compareValues(added(code), value, addedCodes_.key_comp().collation);
}

int Dictionary::compare(Code left, Code right) const {
  if (left == right) return 0;
  const int order = threeWay(rank(left), rank(right));
  return order != 0 ? order : compare(left, added(right));
}

std::vector<Code> Dictionary::sortedCodes() const {
  std::vector<Code> codes;
  codes.reserve(size());
  Code next = 1;
  for (const auto& [value, code] : addedCodes_) {
    while (next * 2 < rank(code)) codes.push_back(next++);
    codes.push_back(code);
  }
  while (inBase(next)) codes.push_back(next++);
  return codes;
}

Code Dictionary::find(const Value& value) const {
  if (value.isNull()) return kNullCode;
  const uint32_t place = rankOf(value);
  return place % 2 == 0 ? place / 2 : findAdded(value);
}

Code Dictionary::findAdded(const Value& value) const {
  const auto found = addedCodes_.find(value);
  return found == addedCodes_.end() ? kNoCode : found->second;
}

Code Dictionary::intern(const Value& value) {
  if (value.isNull()) return kNullCode;
  const uint32_t place = rankOf(value);
  if (place % 2 == 0) return place / 2;
  const auto [entry, isNew] = addedCodes_.try_emplace(value, size());
  if (isNew) added_.push_back({&entry->first, place});
  return entry->second;
}

Code Dictionary::firstAbove(const Cut& cut) const {
  if (cut.isOpen()) return cut.side == Cut::Side::Start ? 1 : base_.size();
  return (rankOf(cut.value) + (cut.side == Cut::Side::Above ? 2 : 1)) / 2;
}

void Dictionary::addCodesIn(const Interval& interval, CodeSet& codes) const {
  if (interval.isPoint()) {
    if (const Code code = find(interval.low.value); code != kNoCode) codes.add(code);
    return;
  }
  codes.add(firstAbove(interval.low), firstAbove(interval.high));
  const auto entryAbove = [&](const Cut& cut) {
    if (cut.isOpen()) return cut.side == Cut::Side::Start ? addedCodes_.begin() : addedCodes_.end();
    return cut.side == Cut::Side::Below ? addedCodes_.lower_bound(cut.value)
                                        : addedCodes_.upper_bound(cut.value);
  };
  for (auto entry = entryAbove(interval.low), end = entryAbove(interval.high); entry != end; ++entry)
    codes.add(entry->second);
}

std::pair<Number, Number> Dictionary::extent() const {
  Number low = 0;
  Number high = 0;
  if (storesText_) return {low, high};
  if (inBase(1)) {
    low = std::min(low, base_.number(1));
    high = std::max(high, base_.number(base_.size() - 1));
  }
  if (!addedCodes_.empty()) {
    low = std::min(low, addedCodes_.begin()->first.number);
    high = std::max(high, addedCodes_.rbegin()->first.number);
  }
  return {low, high};
}

}  // namespace ratebook
