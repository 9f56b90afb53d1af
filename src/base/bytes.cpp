#include "base/bytes.h"

#include <algorithm>
#include <cstdlib>
#include <new>

namespace ratebook {

namespace {
constexpr size_t kKeptCapacity = size_t{1} << 20;
}

void outOfMemory() {
  if (const std::new_handler handler = std::get_new_handler()) handler();
  std::abort();
}

Buffer& Buffer::operator=(Buffer&& other) noexcept {
  std::swap(data_, other.data_);
  std::swap(size_, other.size_);
  std::swap(capacity_, other.capacity_);
  return *this;
}

Buffer::~Buffer() { std::free(data_); }

bool Buffer::tryReset(size_t size) {
  clear();
  if (size > capacity_ || data_ == nullptr) {
    std::free(data_);
    data_ = static_cast<char*>(std::malloc(std::max<size_t>(size, 1)));
    capacity_ = data_ == nullptr ? 0 : size;
  }
  if (data_ != nullptr) size_ = size;
  return data_ != nullptr;
}

void Buffer::clear() {
  size_ = 0;
  if (capacity_ > kKeptCapacity) *this = Buffer();
}

void Buffer::reserve(size_t capacity) {
  if (capacity <= capacity_) return;
  data_ = static_cast<char*>(std::realloc(data_, capacity));  // NOLINT(bugprone-suspicious-realloc-usage)
  if (data_ == nullptr) outOfMemory();
  capacity_ = capacity;
}

void Buffer::shrinkToFit() {
  if (size_ == 0) return;
  capacity_ = 0;
  reserve(size_);
}

void Buffer::grow(size_t count) {
  if (count > SIZE_MAX / 2 || size_ > SIZE_MAX / 2) outOfMemory();
  reserve(std::max({size_ + count, size_ + size_ / 2, size_t{64}}));
}

void Buffer::append(std::string_view bytes) {
  if (!bytes.empty()) std::memcpy(extend(bytes.size()), bytes.data(), bytes.size());
}

void Buffer::appendZeros(size_t count) {
  if (count > 0) std::memset(extend(count), 0, count);
}

void Buffer::u8(uint8_t value) { store(extend(sizeof value), value); }
void Buffer::u32(uint32_t value) { store(extend(sizeof value), value); }
void Buffer::i64(int64_t value) { store(extend(sizeof value), value); }

void Buffer::text(std::string_view bytes) {
  u32(static_cast<uint32_t>(bytes.size()));
  append(bytes);
}

void Reader::reject() {
  ok_ = false;
  rest_ = {};
}

std::string_view Reader::bytes(uint64_t count) {
  if (count > rest_.size()) {
    reject();
    return {};
  }
  const std::string_view taken(rest_.data(), static_cast<size_t>(count));
  rest_.remove_prefix(taken.size());
  return taken;
}

template <typename T>
T Reader::scalar() {
  const std::string_view taken = bytes(sizeof(T));
  return taken.empty() ? T{} : load<T>(taken.data());
}

uint8_t Reader::u8() { return scalar<uint8_t>(); }
uint32_t Reader::u32() { return scalar<uint32_t>(); }
int64_t Reader::i64() { return scalar<int64_t>(); }
double Reader::f64() { return scalar<double>(); }

uint32_t Reader::index(size_t end) {
  const uint32_t value = u32();
  expect(value < end);
  return ok_ ? value : 0;
}

uint32_t Reader::count(uint32_t most) {
  const uint32_t value = u32();
  expect(value <= most && value <= rest_.size());
  return ok_ ? value : 0;
}

}  // namespace ratebook
