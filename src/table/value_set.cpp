#include "table/value_set.h"

#include <algorithm>

#include "base/civil.h"
#include "base/sort.h"

namespace ratebook {

namespace {

bool inside(const Interval& interval, const Value& value, Collation collation) {
  const Cut place = Cut::below(value);
  return compareCuts(interval.low, place, collation) <= 0 && compareCuts(place, interval.high, collation) < 0;
}

// The id of digits that comes next: 102 after 101, and 000 after 99.
std::string nextDigits(std::string digits) {
  for (size_t at = digits.size(); at-- > 0; digits[at] = '0') {
    if (digits[at]++ != '9') return digits;
  }
  return digits + '0';
}

std::optional<Value> exampleText(const Interval& interval, Collation collation) {
  for (const std::string_view suffix : {"", "other", "0", "!", "\x01"}) {
    const Value value = Value::ofText(interval.low.value.text + std::string(suffix));
    if (!value.text.empty() && inside(interval, value, collation)) return value;
  }
  if (!allDigits(interval.low.value.text)) return std::nullopt;
  const Value next = Value::ofText(nextDigits(interval.low.value.text));
  return inside(interval, next, collation) ? std::optional(next) : std::nullopt;
}

std::optional<Value> exampleNumber(const Interval& interval, FieldType type, Number step) {
  Number number = 0;
  if (!interval.low.isOpen()) {
    number =
        floorTo(interval.low.value.number - (interval.low.side == Cut::Side::Below ? 1 : 0), step) + step;
  } else if (!interval.high.isOpen()) {
    number = floorTo(interval.high.value.number - (interval.high.side == Cut::Side::Below ? 1 : 0), step);
  }
  if (const std::optional<Cycle> all = type == FieldType::Boolean ? Cycle{0, 2} : cycleOf(type))
    number = interval.low.isOpen() && type != FieldType::Boolean
                 ? all->first * kOne
                 : std::clamp<Number>(number, all->first * kOne, (all->end - 1) * kOne);
  const Value value = Value::ofScaled(number);
  return inside(interval, value, Collation::CodePoint) ? std::optional(value) : std::nullopt;
}

}  // namespace

Cut Cut::below(const Value& value) { return {value, Side::Below}; }

Cut Cut::above(const Value& value) { return {value, Side::Above}; }

int compareCuts(const Cut& left, const Cut& right, Collation collation) {
  const int order = left.isOpen() || right.isOpen() ? 0 : compareValues(left.value, right.value, collation);
  return order != 0 ? order : threeWay(left.side, right.side);
}

bool Interval::isPoint() const {
  return !low.isOpen() && !high.isOpen() && compareValues(low.value, high.value) == 0;
}

std::optional<Value> Interval::example(const Field& field, int decimals) const {
  if (field.type == FieldType::String) return exampleText(*this, field.collation);
  return exampleNumber(*this, field.type, unitOf(decimals));
}

void ValueSet::append(const Cut& low, const Cut& high) {
  if (compareCuts(low, high, collation_) < 0) intervals_.push_back({low, high});
}

ValueSet ValueSet::between(const Cut& low, const Cut& high, Collation collation) {
  ValueSet set(collation);
  set.append(low, high);
  return set;
}

ValueSet ValueSet::of(std::vector<Value> values, Collation collation) {
  std::sort(values.begin(), values.end(),
            [&](const Value& left, const Value& right) { return compareValues(left, right, collation) < 0; });
  ValueSet set(collation);
  for (const Value& value : values) {
    if (value.isNull()) {
      set.hasNull_ = true;
    } else if (set.intervals_.empty() || compareValues(set.intervals_.back().low.value, value) != 0) {
      set.append(Cut::below(value), Cut::above(value));
    }
  }
  return set;
}

ValueSet ValueSet::covering(const std::vector<Interval>& intervals, Collation collation) {
  std::vector<uint32_t> order = sequence(intervals.size());
  sortRows(order, [&](uint32_t a, uint32_t b) {
    return compareCuts(intervals[a].low, intervals[b].low, collation) < 0;
  });
  ValueSet set(collation);
  for (const uint32_t at : order) {
    const auto& [low, high] = intervals[at];
    if (set.intervals_.empty() || compareCuts(set.intervals_.back().high, low, collation) < 0) {
      set.append(low, high);
    } else if (compareCuts(set.intervals_.back().high, high, collation) < 0) {
      set.intervals_.back().high = high;
    }
  }
  return set;
}

ValueSet ValueSet::everything(Collation collation) { return ValueSet(collation).complement(); }

bool ValueSet::has(const Value& value) const {
  if (value.isNull()) return hasNull_;
  const Cut place = Cut::below(value);
  const auto size = static_cast<uint32_t>(intervals_.size());
  const uint32_t at =
      firstWhere(0, size, [&](uint32_t i) { return compareCuts(place, intervals_[i].high, collation_) < 0; });
  return at < size && compareCuts(intervals_[at].low, place, collation_) <= 0;
}

ValueSet ValueSet::complement() const {
  ValueSet set(collation_);
  set.hasNull_ = !hasNull_;
  const Cut start = Cut::start();
  const Cut* from = &start;
  for (const Interval& interval : intervals_) {
    set.append(*from, interval.low);
    from = &interval.high;
  }
  set.append(*from, Cut::end());
  return set;
}

ValueSet ValueSet::intersection(const ValueSet& other) const {
  ValueSet set(collation_);
  set.hasNull_ = hasNull_ && other.hasNull_;
  auto mine = intervals_.begin();
  auto theirs = other.intervals_.begin();
  while (mine != intervals_.end() && theirs != other.intervals_.end()) {
    const Cut& low = compareCuts(mine->low, theirs->low, collation_) > 0 ? mine->low : theirs->low;
    auto& endsFirst = compareCuts(mine->high, theirs->high, collation_) < 0 ? mine : theirs;
    set.append(low, endsFirst->high);
    ++endsFirst;
  }
  return set;
}

ValueSet ValueSet::withoutNull() const {
  ValueSet set = *this;
  set.hasNull_ = false;
  return set;
}

int compareSets(const ValueSet& left, const ValueSet& right, Collation collation) {
  const std::vector<Interval>& mine = left.intervals();
  const std::vector<Interval>& theirs = right.intervals();
  for (size_t at = 0; at < std::min(mine.size(), theirs.size()); ++at) {
    if (const int order = compareCuts(mine[at].low, theirs[at].low, collation); order != 0) return order;
    if (const int order = compareCuts(mine[at].high, theirs[at].high, collation); order != 0) return order;
  }
  return threeWay(mine.size(), theirs.size());
}

}  // namespace ratebook
