#include "table/prefix_index.h"

#include <algorithm>
#include <array>
#include <bit>

#include "base/checksum.h"
#include "base/sort.h"

namespace ratebook {

namespace {

constexpr uint64_t kHashed = uint64_t{1} << 63;
constexpr size_t kLongestPacked = 12;

// Up to 12 digits and capitals are a number in base 37, which is made for all the starts of a text at once.
// Any other key is only hashed, so a match must be checked against the cell.
class PackedStarts {
 public:
  explicit PackedStarts(std::string_view text) : text_(text) {
    for (; count_ < std::min(text.size(), kLongestPacked); ++count_) {
      const char each = text[count_];
      const bool isDigit = each >= '0' && each <= '9';
      if (!isDigit && (each < 'A' || each > 'Z')) break;
      numbers_[count_ + 1] =
          numbers_[count_] * 37 + static_cast<uint64_t>(isDigit ? each - '0' + 1 : each - 'A' + 11);
    }
  }

  uint64_t of(size_t size) const {
    return size <= count_ ? numbers_[size] : checksum(text_.substr(0, size)) | kHashed;
  }

 private:
  std::string_view text_;
  std::array<uint64_t, kLongestPacked + 1> numbers_{};
  size_t count_ = 0;
};

bool hasKey(const Dictionary& cells, Code code, std::string_view key) {
  TextScratch scratch;
  bool found = false;
  forEachPrefix(cells.text(code, scratch), [&](const Prefix& prefix) { found = found || prefix.key == key; });
  return found;
}

}  // namespace

size_t PrefixIndex::placeOf(uint64_t key) const {
  return static_cast<size_t>(key * 0x9e37'79b9'7f4a'7c15 >> 32) & (slots_.size() - 1);
}

void PrefixIndex::insert(const Slot& slot) {
  size_t at = placeOf(slot.key);
  while (slots_[at].code != kNullCode) at = (at + 1) & (slots_.size() - 1);
  slots_[at] = slot;
}

void PrefixIndex::update(const Dictionary& cells) {
  TextScratch scratch;
  for (auto code = static_cast<Code>(lengths_.size()); code < cells.size(); ++code) {
    uint32_t& length = lengths_.emplace_back();
    forEachPrefix(cells.text(code, scratch), [&](const Prefix& prefix) {
      if (++used_ * 2 > slots_.size()) {
        const size_t room = std::bit_ceil((used_ + cells.size() - code) * 2);
        for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(room))) {
          if (slot.code != kNullCode) insert(slot);
        }
      }
      const auto size = static_cast<uint32_t>(prefix.key.size());
      insert({PackedStarts(prefix.key).of(size), code, static_cast<uint8_t>(prefix.length - size),
              prefix.outward});
      const auto place =
          std::find_if(keySizes_.begin(), keySizes_.end(), [&](uint32_t each) { return each <= size; });
      if (place == keySizes_.end() || *place != size) keySizes_.insert(place, size);
      const bool differs = length != 0 && length != prefix.length;
      length = std::max(length & ~kMixed, prefix.length) | (differs ? kMixed : 0);
      hasMixed_ = hasMixed_ || differs;
    });
    starts_.clear();
  }
}

void PrefixIndex::forEachTaking(const Dictionary& cells, const Dialled& fact,
                                FunctionRef<void(Code, uint32_t)> visit) const {
  const PackedStarts starts(fact.text);
  // Each size is in another part of the table. Touching them all first lets the waits for memory overlap.
  Code touched = 0;
  for (const uint32_t size : keySizes_)
    touched |= size > fact.text.size() ? 0 : slots_[placeOf(starts.of(size))].code;
  [[maybe_unused]] const volatile Code kept = touched;
  for (const uint32_t size : keySizes_) {
    if (size > fact.text.size()) continue;
    const std::string_view key(fact.text.data(), size);
    const uint64_t wanted = starts.of(size);
    for (size_t at = placeOf(wanted); slots_[at].code != kNullCode; at = (at + 1) & (slots_.size() - 1)) {
      const Slot& slot = slots_[at];
      if (slot.key != wanted) continue;
      const Prefix prefix{key, size + slot.digitsAfter, slot.outward};
      if (!prefix.takes(fact) || ((wanted & kHashed) != 0 && !hasKey(cells, slot.code, key))) continue;
      visit(slot.code, prefix.length);
    }
  }
}

const std::vector<PrefixIndex::Start>& PrefixIndex::starts(const Dictionary& cells) const {
  if (!starts_.empty()) return starts_;
  std::vector<Start> all;
  TextScratch scratch;
  for (Code code = 1; code < lengths_.size(); ++code)
    forEachPrefix(cells.text(code, scratch), [&](const Prefix& prefix) {
      all.push_back({prefix.first(), code});
    });
  std::vector<uint32_t> order = sequence(all.size());
  sortRows(order, [&](uint32_t left, uint32_t right) { return all[left].fact < all[right].fact; });
  for (const uint32_t at : order) starts_.push_back(std::move(all[at]));
  return starts_;
}

// A member's facts are a block, so it meets the interval if it takes the interval's start, or starts within
// it.
void PrefixIndex::addCodesMeeting(const Dictionary& cells, const Interval& facts, CodeSet& codes) const {
  if (!facts.low.isOpen()) {
    forEachTaking(cells, Dialled(facts.low.value.text), [&](Code code, uint32_t) { codes.add(code); });
  }
  if (facts.isPoint()) return;
  const std::vector<Start>& all = starts(cells);
  const auto size = static_cast<uint32_t>(all.size());
  uint32_t at = firstWhere(0, size, [&](uint32_t each) { return all[each].fact >= facts.low.value.text; });
  for (; at < size && (facts.high.isOpen() || all[at].fact < facts.high.value.text); ++at)
    codes.add(all[at].code);
}

ValueSet factsOfPrefixes(std::string_view cell) {
  std::vector<Interval> blocks;
  forEachPrefix(cell, [&](const Prefix& prefix) {
    const ValueSet facts = prefix.facts();
    for (const Interval& each : facts.intervals()) blocks.push_back(each);
  });
  return ValueSet::covering(blocks, Collation::CodePoint);
}

}  // namespace ratebook
