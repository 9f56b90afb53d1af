#pragma once

#include <array>
#include <cassert>
#include <string_view>
#include <vector>

#include "table/code_set.h"
#include "table/packed.h"
#include "table/value.h"

namespace ratebook {

constexpr size_t kUuidBytes = 16;

// The distinct values of a stored column, read in place. Code 0 is null; the others ascend with their values.
class SortedValues {
 public:
  // Both take distinct, ascending values.
  static void writeNumbers(const std::vector<int64_t>& units, Buffer& out);
  static void writeTexts(const std::vector<std::string_view>& texts, Collation collation, Buffer& out);
  // Numbers are stored as units of `decimals` decimals.
  static SortedValues read(Reader& in, const Field& field, int decimals, uint32_t mostValues);

  // One past the last code.
  Code size() const { return size_; }

  // The null code has no value to read. A column has numbers or texts, as its field says.
  [[gnu::always_inline]] int64_t units(Code code) const {
    assert(hasValue(code) && (encoding_ == Encoding::Numbers || encoding_ == Encoding::Digits));
    return static_cast<int64_t>(first_ + step_ * packed_[code - 1]);
  }
  Number number(Code code) const { return units(code) * unit_; }
  std::string_view text(Code code, TextScratch& scratch) const;
  int compare(Code code, const Value& value) const;
  // A byte of the value or of its place. Reading it brings the rest into the cache; WebAssembly cannot
  // prefetch.
  char touch(Code code) const {
    assert(hasValue(code));
    return encoding_ == Encoding::Uuids ? bytes_[(code - 1) * kUuidBytes]
                                        : static_cast<char>(packed_[code - 1]);
  }

  // The first code whose value is not below `value`, or size().
  Code lowerBound(const Value& value) const;

 private:
  enum class Encoding : uint8_t { Numbers, Texts, Uuids, Digits };

  bool hasValue(Code code) const { return code != kNullCode && code < size_; }
  static void writeProgression(Encoding encoding, const std::vector<int64_t>& units, Buffer& out);
  void readProgression(Reader& in, const Field& field);

  Packed packed_;  // Steps from `first_`, or for Texts where each one starts.
  uint64_t first_ = 0;
  uint64_t step_ = 0;
  Number unit_ = kOne;
  std::string_view bytes_;
  Code size_ = 1;
  Encoding encoding_ = Encoding::Numbers;
  Collation collation_ = Collation::CodePoint;
};

}  // namespace ratebook
