#pragma once

#include <span>

#include "table/packed.h"

namespace ratebook {

// The memory that a snapshot is unpacked into. The snapshot says how much it needs, so one that is too large
// is refused before anything is unpacked, and one that then asks for more is damaged.
class Room {
 public:
  Room() = default;
  explicit Room(std::span<char> bytes) : free_(bytes) {}

  size_t left() const { return free_.size(); }

  // Rejects `in` if fewer are left. Use the bytes only if `in` is then ok.
  char* take(Reader& in, uint64_t size) {
    in.expect(size <= free_.size());
    return std::exchange(free_, free_.subspan(in.ok() ? static_cast<size_t>(size) : 0)).data();
  }

  // Numbers of no width would take time and no room, so they are refused.
  template <typename ValueAt>
  Packed pack(Reader& in, uint32_t count, uint32_t width, const ValueAt& valueAt) {
    in.expect(width > 0);
    char* data = take(in, Packed::bytesFor(count, width));
    return in.ok() ? Packed::fill(data, count, width, valueAt) : Packed();
  }

 private:
  std::span<char> free_;
};

}  // namespace ratebook
