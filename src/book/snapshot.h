#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "base/bytes.h"
#include "base/result.h"
#include "ratebook/book.h"

// The snapshot's envelope: header, directory and checksum. docs/snapshot-format.md specifies it.
namespace ratebook {

// In the order in which they are written.
enum class Section : uint8_t {
  Zone,
  Prices,
  PriceSchema,
  Resources,
  Reservations,
  CalendarSchema,
  CalendarId,
  DisplacedBlocks,
  Origins,
  TableHead,
  TableRows,
  Setting,
  Room,
  Part,
};

// The bytes of a snapshot's sections. There may be any number of each kind.
class Sections {
 public:
  static constexpr size_t kKinds = static_cast<size_t>(Section::Part) + 1;

  void add(Section kind, std::string_view bytes) { all(kind).push_back(bytes); }
  std::vector<std::string_view>& all(Section kind) { return bytes_[static_cast<size_t>(kind)]; }
  const std::vector<std::string_view>& all(Section kind) const { return bytes_[static_cast<size_t>(kind)]; }
  // For a kind that a snapshot has once at most.
  std::optional<std::string_view> find(Section kind) const {
    return all(kind).empty() ? std::nullopt : std::optional(all(kind).back());
  }

  uint32_t format = kFormatVersion;
  uint64_t checksum = 0;  // Of the snapshot that they were read from.

 private:
  std::array<std::vector<std::string_view>, kKinds> bytes_;
};

Result<Buffer> writeSnapshot(const Sections& sections);
// The error for a snapshot past limits::kSnapshotBytes.
Status tooLarge();
// The views point into `snapshot`.
Result<Sections> readSnapshot(std::string_view snapshot);
// Stores the checksum that fits the other bytes. Does nothing to bytes too few for a header.
void sealSnapshot(Buffer& snapshot);

}  // namespace ratebook
