#include "table/sorted_values.h"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "base/sort.h"

namespace ratebook {

namespace {

constexpr size_t kMostDigits = 18;
constexpr std::string_view kHex = "0123456789abcdef";
// Where each byte's two digits stand in a UUID's text.
constexpr std::array<uint8_t, kUuidBytes> kUuidPlaces = {0,  2,  4,  6,  9,  11, 14, 16,
                                                         19, 21, 24, 26, 28, 30, 32, 34};

constexpr auto kHexPairs = [] {
  std::array<uint16_t, 256> pairs{};
  for (size_t byte = 0; byte < pairs.size(); ++byte)
    pairs[byte] = static_cast<uint16_t>(kHex[byte >> 4] | kHex[byte & 15] << 8);
  return pairs;
}();

// A table, because random digits defeat branch prediction. Other bytes are -1.
constexpr auto kHexValues = [] {
  std::array<int8_t, 256> values{};
  for (int8_t& value : values) value = -1;
  for (size_t value = 0; value < kHex.size(); ++value)
    values[static_cast<uint8_t>(kHex[value])] = static_cast<int8_t>(value);
  return values;
}();

int hexValue(char digit) { return kHexValues[static_cast<uint8_t>(digit)]; }

bool isUuid(std::string_view text) {
  return text.size() == TextScratch().size() && text[8] == '-' && text[13] == '-' && text[18] == '-' &&
         text[23] == '-' && std::all_of(kUuidPlaces.begin(), kUuidPlaces.end(), [&](size_t at) {
           return (hexValue(text[at]) | hexValue(text[at + 1])) >= 0;
         });
}

bool isPlainNumber(std::string_view text) {
  return allDigits(text) && text.size() <= kMostDigits && (text[0] != '0' || text.size() == 1);
}

}  // namespace

void SortedValues::writeProgression(Encoding encoding, const std::vector<int64_t>& units, Buffer& out) {
  const auto first = static_cast<uint64_t>(units.empty() ? 0 : units[0]);
  uint64_t step = 0;
  for (size_t i = 0; i < units.size() && step != 1; ++i)
    step = std::gcd(step, static_cast<uint64_t>(units[i]) - first);
  step = std::max<uint64_t>(step, 1);
  const auto count = static_cast<uint32_t>(units.size());
  out.u8(static_cast<uint8_t>(encoding));
  out.u32(count);
  out.i64(static_cast<int64_t>(first));
  out.i64(static_cast<int64_t>(step));
  Packed::write(
      count, [&](uint32_t i) { return (static_cast<uint64_t>(units[i]) - first) / step; }, out);
}

void SortedValues::writeNumbers(const std::vector<int64_t>& units, Buffer& out) {
  writeProgression(Encoding::Numbers, units, out);
}

void SortedValues::writeTexts(const std::vector<std::string_view>& texts, Collation collation, Buffer& out) {
  if (collation == Collation::Ids && std::all_of(texts.begin(), texts.end(), isPlainNumber)) {
    std::vector<int64_t> numbers(texts.size());
    for (size_t i = 0; i < texts.size(); ++i) {
      for (const char digit : texts[i]) numbers[i] = numbers[i] * 10 + (digit - '0');
    }
    writeProgression(Encoding::Digits, numbers, out);
    return;
  }
  const bool uuids = std::all_of(texts.begin(), texts.end(), isUuid);
  out.u8(static_cast<uint8_t>(uuids ? Encoding::Uuids : Encoding::Texts));
  out.u32(static_cast<uint32_t>(texts.size()));
  if (uuids) {
    for (const std::string_view text : texts) {
      for (const size_t at : kUuidPlaces)
        out.append(static_cast<char>(hexValue(text[at]) * 16 + hexValue(text[at + 1])));
    }
    return;
  }
  std::vector<uint32_t> starts(texts.size() + 1);
  for (size_t i = 0; i < texts.size(); ++i)
    starts[i + 1] = starts[i] + static_cast<uint32_t>(texts[i].size());
  Packed::write(
      static_cast<uint32_t>(starts.size()), [&](uint32_t i) { return uint64_t{starts[i]}; }, out);
  for (const std::string_view text : texts) out.append(text);
}

void SortedValues::readProgression(Reader& in, const Field& field) {
  first_ = static_cast<uint64_t>(in.i64());
  step_ = static_cast<uint64_t>(in.i64());
  packed_ = Packed::read(in, size_ - 1);
  if (!in.ok() || size_ == 1) return;
  for (Code code = 2; code < size_ && in.ok(); ++code) in.expect(units(code - 1) < units(code));
  in.expect(field.holds(units(1)) && field.holds(units(size_ - 1)) &&
            (encoding_ == Encoding::Numbers || units(1) >= 0));
}

SortedValues SortedValues::read(Reader& in, const Field& field, int decimals, uint32_t mostValues) {
  SortedValues values;
  values.encoding_ = in.choice(Encoding::Digits);
  values.collation_ = field.holdsRules() ? Collation::CodePoint : field.collation;
  values.unit_ = unitOf(decimals);
  const uint32_t count = in.index(size_t{mostValues} + 1);
  values.size_ = count + 1;
  in.expect(field.storesText() == (values.encoding_ != Encoding::Numbers));
  if (values.encoding_ == Encoding::Uuids) {
    values.bytes_ = in.bytes(uint64_t{count} * kUuidBytes);
  } else if (values.encoding_ == Encoding::Texts) {
    values.packed_ = Packed::read(in, count + 1);
    // An empty cell is null, so no text is empty.
    for (uint32_t i = 0; i < count && in.ok(); ++i) in.expect(values.packed_[i] < values.packed_[i + 1]);
    if (in.ok()) values.bytes_ = in.bytes(values.packed_[count]);
  } else {
    values.readProgression(in, field);
  }
  return values;
}

std::string_view SortedValues::text(Code code, TextScratch& scratch) const {
  assert(hasValue(code) && encoding_ != Encoding::Numbers);
  if (encoding_ == Encoding::Texts) {
    const auto start = static_cast<size_t>(packed_[code - 1]);
    return {bytes_.data() + start, static_cast<size_t>(packed_[code]) - start};
  }
  if (encoding_ == Encoding::Uuids) {
    const char* bytes = bytes_.data() + (code - 1) * kUuidBytes;
    scratch[8] = scratch[13] = scratch[18] = scratch[23] = '-';
    for (size_t i = 0; i < kUuidBytes; ++i)
      store(&scratch[kUuidPlaces[i]], kHexPairs[static_cast<uint8_t>(bytes[i])]);
    return {scratch.data(), scratch.size()};
  }
  size_t at = scratch.size();
  auto rest = static_cast<uint64_t>(units(code));
  do {
    scratch[--at] = static_cast<char>('0' + rest % 10);
    rest /= 10;
  } while (rest != 0);
  return {&scratch[at], scratch.size() - at};
}

int SortedValues::compare(Code code, const Value& value) const {
  if (encoding_ == Encoding::Numbers) return threeWay(number(code), value.number);
  TextScratch scratch;
  return compareText(text(code, scratch), value.text, collation_);
}

Code SortedValues::lowerBound(const Value& value) const {
  return firstWhere(1, size_, [&](Code code) { return compare(code, value) >= 0; });
}

}  // namespace ratebook
