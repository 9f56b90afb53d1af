#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <memory>
#include <string_view>
#include <utility>

#include "ratebook/named_enum.h"

namespace ratebook {

static_assert(std::endian::native == std::endian::little, "Snapshots are read in place");

template <typename T>
T load(const void* address) {
  T value;
  std::memcpy(&value, address, sizeof value);
  return value;
}

template <typename T>
void store(void* address, T value) {
  std::memcpy(address, &value, sizeof value);
}

// Does what `new` does when it fails in a program without exceptions.
[[noreturn]] void outOfMemory();

// Growable bytes that are not zeroed, with little-endian writers.
class Buffer {
 public:
  Buffer() = default;
  Buffer(Buffer&& other) noexcept { *this = std::move(other); }
  Buffer& operator=(Buffer&& other) noexcept;
  ~Buffer();

  char* data() { return data_; }
  size_t size() const { return size_; }
  std::string_view view() const { return {data_, size_}; }

  // Discards the contents and holds exactly `size` bytes. False when memory is out.
  [[nodiscard]] bool tryReset(size_t size);
  // Empties it, and frees the memory if one large use has grown it.
  void clear();
  void truncate(size_t size) { size_ = size; }
  void reserve(size_t capacity);
  void shrinkToFit();

  // Adds `count` bytes for the caller to fill.
  [[gnu::always_inline]] char* extend(size_t count) {
    if (count > capacity_ - size_) grow(count);
    return data_ + std::exchange(size_, size_ + count);
  }
  void append(char byte) { *extend(1) = byte; }
  void append(std::string_view bytes);
  void appendZeros(size_t count);

  void u8(uint8_t value);
  void u32(uint32_t value);
  void i64(int64_t value);
  // A length, then the bytes.
  void text(std::string_view bytes);

 private:
  void grow(size_t count);

  char* data_ = nullptr;  // Owned.
  size_t size_ = 0;
  size_t capacity_ = 0;
};

// Reads untrusted bytes. After a read past the end, or `reject`, every read gives zero and ok() is false.
class Reader {
 public:
  explicit Reader(std::string_view bytes) : rest_(bytes) {}

  bool ok() const { return ok_; }
  bool finished() const { return ok_ && rest_.empty(); }
  void reject();
  void expect(bool holds) {
    if (!holds) reject();
  }

  std::string_view bytes(uint64_t count);
  uint8_t u8();
  uint32_t u32();
  int64_t i64();
  double f64();
  bool flag() { return u8() != 0; }
  std::string_view text() { return bytes(u32()); }
  // A u32 below `end`.
  uint32_t index(size_t end);
  // A number of items of at least one byte each, so that it is safe to allocate for.
  uint32_t count(uint32_t most = UINT32_MAX);

  // A u8 no greater than `last`.
  template <typename Enum>
  Enum choice(Enum last) {
    const uint8_t value = u8();
    expect(value <= static_cast<uint8_t>(last));
    return static_cast<Enum>(ok_ ? value : 0);
  }
  template <NamedEnum Enum>
  Enum choice() {
    return choice(kEvery<Enum>.back());
  }

 private:
  template <typename T>
  T scalar();

  std::string_view rest_;
  bool ok_ = true;
};

}  // namespace ratebook
