#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "base/bytes.h"
#include "base/result.h"

// The snapshot's envelope: header, directory and checksum. docs/snapshot-format.md specifies it.
namespace ratebook {

constexpr uint32_t kFormatVersion = 1;

enum class Section : uint8_t {
  Zone,
  Prices,
  PriceSchema,
  Resources,
  Reservations,
  CalendarSchema,
  CalendarId,
  // From here on they are optional: a release that does not know them can do without.
  DisplacedBlocks,
  Origins
};

// The bytes of each section that a snapshot has.
class Sections {
 public:
  static constexpr size_t kCount = 9;

  std::optional<std::string_view>& operator[](Section section) {
    return bytes_[static_cast<size_t>(section)];
  }
  const std::optional<std::string_view>& operator[](Section section) const {
    return bytes_[static_cast<size_t>(section)];
  }

 private:
  std::array<std::optional<std::string_view>, kCount> bytes_;
};

Result<Buffer> writeSnapshot(const Sections& sections);
// The views point into `snapshot`.
Result<Sections> readSnapshot(std::string_view snapshot);
// Stores the checksum that fits the other bytes. Does nothing to bytes too few for a header.
void sealSnapshot(Buffer& snapshot);

}  // namespace ratebook
