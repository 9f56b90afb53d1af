#pragma once

#include <array>
#include <cassert>
#include <string_view>
#include <vector>

#include "table/code_set.h"
#include "table/stored/room.h"
#include "table/value.h"

namespace ratebook {

class ShortTexts;
struct Lenders;

// The distinct values of a stored column. It does not own their bytes.
// Code 0 is null; the others ascend with their values.
class SortedValues {
 public:
  // Both take distinct, ascending values, and write them so that they are read in place.
  static void writeNumbers(uint32_t count, FunctionRef<int64_t(uint32_t)> unitsAt, Buffer& out);
  static void writeTexts(uint32_t count, FunctionRef<std::string_view(uint32_t)> textAt, Collation collation,
                         Buffer& out);
  // Whichever of those two fits.
  void writePlain(Buffer& out) const;
  // Writes their smallest form, which is `shortened` if that is given. Gives the Room that `read` will take.
  uint64_t write(const ShortTexts* shortened, Buffer& out) const;
  // Numbers are stored as units of `decimals` decimals.
  static SortedValues read(Reader& in, const Field& field, int decimals, const Lenders& lenders, Room& room);
  // Where each of `count` texts starts, and last where they end.
  static Packed readStarts(Reader& in, uint32_t count, Room& room);

  // Ids that are all digits count as numbers here.
  bool holdsNumbers() const { return encoding_ == Encoding::Numbers || encoding_ == Encoding::Digits; }
  bool holdsPlainTexts() const { return encoding_ == Encoding::Texts; }

  // One past the last code.
  Code size() const { return size_; }

  // The null code has no value to read. A column has numbers or texts, as its field says.
  [[gnu::always_inline]] int64_t units(Code code) const {
    assert(hasValue(code) && holdsNumbers());
    return static_cast<int64_t>(first_ + step_ * packed_[code - 1]);
  }
  Number number(Code code) const { return units(code) * unit_; }
  std::string_view text(Code code, TextScratch& scratch) const;
  int compare(Code code, const Value& value) const;
  // A byte of the value or of its place. Reading it brings the rest into the cache; WebAssembly cannot
  // prefetch.
  char touch(Code code) const {
    assert(hasValue(code));
    const auto packed = static_cast<char>(encoding_ == Encoding::Uuids ? 0 : packed_[code - 1]);
    return static_cast<char>(packed ^ (tailBytes_ == 0 ? 0 : bytes_[(code - 1) * tailBytes_]));
  }

  // The first code whose value is not below `value`, or size().
  Code lowerBound(const Value& value) const;

 private:
  // The first two bytes of sorted UUIDs rise in small steps, so SplitUuids keeps them apart as numbers.
  // ShortTexts are Texts once they are read.
  enum class Encoding : uint8_t { Numbers, Texts, Uuids, Digits, SplitUuids, ShortTexts };
  using Uuid = std::array<uint8_t, 16>;

  bool hasValue(Code code) const { return code != kNullCode && code < size_; }
  Uuid uuid(Code code) const;
  static void writeHead(Encoding encoding, uint32_t count, Buffer& out);
  static void writeProgression(Encoding encoding, uint32_t count, FunctionRef<int64_t(uint32_t)> unitsAt,
                               Buffer& out);
  void readProgression(Reader& in, const Field& field, Room& room);

  Packed packed_;  // Steps from `first_`, or where each text starts, or the first two bytes of each UUID.
  uint64_t first_ = 0;
  uint64_t step_ = 0;
  Number unit_ = kOne;
  std::string_view bytes_;
  Code size_ = 1;
  uint32_t tailBytes_ = 0;  // Of each UUID, in `bytes_`.
  Encoding encoding_ = Encoding::Numbers;
  Collation collation_ = Collation::CodePoint;
};

}  // namespace ratebook
