#include "table/sorted_values.h"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "base/sort.h"
#include "table/stored/numbers.h"
#include "table/stored/texts.h"

namespace ratebook {

namespace {

constexpr size_t kMostDigits = 18;
constexpr uint32_t kUuidBytes = 16;
constexpr uint32_t kUuidHeadBytes = 2;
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

void SortedValues::writeHead(Encoding encoding, uint32_t count, Buffer& out) {
  out.u8(static_cast<uint8_t>(encoding));
  out.u32(count);
}

void SortedValues::writeProgression(Encoding encoding, uint32_t count, FunctionRef<int64_t(uint32_t)> unitsAt,
                                    Buffer& out) {
  const auto first = static_cast<uint64_t>(count == 0 ? 0 : unitsAt(0));
  uint64_t step = 0;
  for (uint32_t i = 0; i < count && step != 1; ++i)
    step = std::gcd(step, static_cast<uint64_t>(unitsAt(i)) - first);
  step = std::max<uint64_t>(step, 1);
  writeHead(encoding, count, out);
  out.i64(static_cast<int64_t>(first));
  out.i64(static_cast<int64_t>(step));
  Packed::write(
      count, [&](uint32_t i) { return (static_cast<uint64_t>(unitsAt(i)) - first) / step; }, out);
}

void SortedValues::writeNumbers(uint32_t count, FunctionRef<int64_t(uint32_t)> unitsAt, Buffer& out) {
  writeProgression(Encoding::Numbers, count, unitsAt, out);
}

void SortedValues::writeTexts(uint32_t count, FunctionRef<std::string_view(uint32_t)> textAt,
                              Collation collation, Buffer& out) {
  const auto allAre = [&](bool (*kind)(std::string_view)) {
    uint32_t i = 0;
    while (i < count && kind(textAt(i))) ++i;
    return i == count;
  };
  if (collation == Collation::Ids && allAre(isPlainNumber)) {
    const auto numberAt = [&](uint32_t i) {
      int64_t number = 0;
      for (const char digit : textAt(i)) number = number * 10 + (digit - '0');
      return number;
    };
    return writeProgression(Encoding::Digits, count, numberAt, out);
  }
  if (allAre(isUuid)) {
    writeHead(Encoding::Uuids, count, out);
    for (uint32_t i = 0; i < count; ++i) {
      const std::string_view text = textAt(i);
      for (const size_t at : kUuidPlaces)
        out.append(static_cast<char>(hexValue(text[at]) * 16 + hexValue(text[at + 1])));
    }
    return;
  }
  writeHead(Encoding::Texts, count, out);
  std::vector<uint32_t> starts(count + 1);
  for (uint32_t i = 0; i < count; ++i) starts[i + 1] = starts[i] + static_cast<uint32_t>(textAt(i).size());
  Packed::write(
      count + 1, [&](uint32_t i) { return starts[i]; }, out);
  for (uint32_t i = 0; i < count; ++i) out.append(textAt(i));
}

void SortedValues::writePlain(Buffer& out) const {
  TextScratch scratch;
  const auto unitsAt = [&](uint32_t i) { return units(i + 1); };
  const auto textAt = [&](uint32_t i) { return text(i + 1, scratch); };
  holdsNumbers() ? writeProgression(encoding_, size_ - 1, unitsAt, out)
                 : writeTexts(size_ - 1, textAt, collation_, out);
}

uint64_t SortedValues::write(const ShortTexts* shortened, Buffer& out) const {
  const uint32_t count = size_ - 1;
  if (shortened != nullptr) {
    writeHead(Encoding::ShortTexts, count, out);
    return shortened->write(out);
  }
  writeHead(tailBytes_ > 0 ? Encoding::SplitUuids : encoding_, count, out);
  if (holdsNumbers()) {
    out.i64(static_cast<int64_t>(first_));
    out.i64(static_cast<int64_t>(step_));
    return StoredNumbers(count, packed_).write(out);
  }
  if (encoding_ == Encoding::Texts) {
    const uint64_t room = StoredNumbers(count + 1, packed_).write(out);
    out.append(bytes_);
    return room;
  }
  const auto headAt = [&](uint32_t i) {
    const Uuid bytes = uuid(i + 1);
    return bytes[0] * 256U + bytes[1];
  };
  const uint64_t room = StoredNumbers(count, headAt).write(out);
  constexpr uint32_t kTailBytes = kUuidBytes - kUuidHeadBytes;
  for (Code code = 1; code < size_; ++code)
    out.append(bytes_.substr(code * tailBytes_ - kTailBytes, kTailBytes));
  return room;
}

void SortedValues::readProgression(Reader& in, const Field& field, Room& room) {
  first_ = static_cast<uint64_t>(in.i64());
  step_ = static_cast<uint64_t>(in.i64());
  packed_ = StoredNumbers::read(in, size_ - 1, room);
  if (!in.ok() || size_ == 1) return;
  for (Code code = 2; code < size_ && in.ok(); ++code) in.expect(units(code - 1) < units(code));
  in.expect(field.holds(units(1)) && field.holds(units(size_ - 1)) &&
            (encoding_ == Encoding::Numbers || units(1) >= 0));
}

Packed SortedValues::readStarts(Reader& in, uint32_t count, Room& room) {
  const Packed starts = StoredNumbers::read(in, count + 1, room);
  // An empty cell is null, so no text is empty.
  for (uint32_t i = 0; i < count && in.ok(); ++i) in.expect(starts[i] < starts[i + 1]);
  return starts;
}

SortedValues SortedValues::read(Reader& in, const Field& field, int decimals, const Lenders& lenders,
                                Room& room) {
  SortedValues values;
  const Encoding stored = in.choice(Encoding::ShortTexts);
  values.encoding_ = stored == Encoding::ShortTexts ? Encoding::Texts : stored;
  values.collation_ = field.holdsRules() ? Collation::CodePoint : field.collation;
  values.unit_ = unitOf(decimals);
  const uint32_t count = in.index(size_t{lenders.table.rows} + 1);
  values.size_ = count + 1;
  in.expect(field.storesText() == (stored != Encoding::Numbers));
  if (values.holdsNumbers()) {
    values.readProgression(in, field, room);
  } else if (stored == Encoding::ShortTexts) {
    values.bytes_ = ShortTexts::read(in, count, lenders, room, values.packed_);
  } else if (stored == Encoding::Texts) {
    values.packed_ = readStarts(in, count, room);
    if (in.ok()) values.bytes_ = in.bytes(values.packed_[count]);
  } else {
    if (stored == Encoding::SplitUuids) values.packed_ = StoredNumbers::read(in, count, room);
    values.tailBytes_ = stored == Encoding::Uuids ? kUuidBytes : kUuidBytes - kUuidHeadBytes;
    values.bytes_ = in.bytes(uint64_t{count} * values.tailBytes_);
  }
  return values;
}

SortedValues::Uuid SortedValues::uuid(Code code) const {
  const char* tail = bytes_.data() + (code - 1) * tailBytes_;
  if (encoding_ == Encoding::Uuids) return load<Uuid>(tail);
  const uint64_t head = packed_[code - 1];
  Uuid bytes{static_cast<uint8_t>(head >> 8), static_cast<uint8_t>(head)};
  std::memcpy(&bytes[kUuidHeadBytes], tail, kUuidBytes - kUuidHeadBytes);
  return bytes;
}

std::string_view SortedValues::text(Code code, TextScratch& scratch) const {
  assert(hasValue(code) && encoding_ != Encoding::Numbers);
  if (encoding_ == Encoding::Texts) {
    const auto start = static_cast<size_t>(packed_[code - 1]);
    return {bytes_.data() + start, static_cast<size_t>(packed_[code]) - start};
  }
  if (tailBytes_ > 0) {
    const Uuid bytes = uuid(code);
    scratch[8] = scratch[13] = scratch[18] = scratch[23] = '-';
    for (size_t i = 0; i < kUuidBytes; ++i) store(&scratch[kUuidPlaces[i]], kHexPairs[bytes[i]]);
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
