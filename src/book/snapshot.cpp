#include "book/snapshot.h"

#include <algorithm>

#include "base/checksum.h"
#include "base/json.h"
#include "base/limits.h"

namespace ratebook {

namespace {

constexpr std::string_view kMagic = "RATEBOOK";
constexpr size_t kChecksumAt = 24;
constexpr size_t kHeaderBytes = 32;
constexpr size_t kEntryBytes = 16;
constexpr size_t kAlignment = 16;
constexpr uint32_t kRequired = 1;
// By Section.
constexpr auto kTags =
    std::to_array<std::string_view>({"ZONE", "PRIC", "COND", "RESO", "RESV", "CALE", "CAID", "BLKS", "ORIG",
                                     "HEAD", "ROWS", "SETT", "ROOM", "PART"});
static_assert(kTags.size() == Sections::kKinds);

// Whether a release that does not know a section can do without it.
bool isOptional(Section kind) { return kind == Section::DisplacedBlocks || kind == Section::Origins; }

uint64_t aligned(uint64_t offset) { return (offset + kAlignment - 1) / kAlignment * kAlignment; }

uint64_t checksumOf(std::string_view snapshot) {
  return checksum(snapshot.substr(kHeaderBytes), checksum(snapshot.substr(0, kChecksumAt)));
}

Status notASnapshot(std::string_view bytes) {
  if (bytes.empty())
    return fail(ErrorCode::CorruptSnapshot, {"The snapshot is empty. Check its URL or path."});
  const size_t start = bytes.substr(0, 1024).find_first_not_of(" \t\r\n\xef\xbb\xbf");
  if (start != std::string_view::npos && bytes[start] == '<') {
    return fail(ErrorCode::CorruptSnapshot, {"This is an HTML page, not a Ratebook snapshot. The server may "
                                             "have sent an error page; check the URL."});
  }
  return fail(ErrorCode::CorruptSnapshot,
              {"This is not a Ratebook snapshot. Make one with build() or \"ratebook build\"."});
}

}  // namespace

Status tooLarge() {
  return fail(ErrorCode::LimitExceeded,
              {"The snapshot would be larger than 2 GiB, unpacked. Split the data into several books."});
}

void sealSnapshot(Buffer& snapshot) {
  if (snapshot.size() >= kHeaderBytes) store(snapshot.data() + kChecksumAt, checksumOf(snapshot.view()));
}

Result<Buffer> writeSnapshot(const Sections& sections) {
  uint32_t count = 0;
  uint64_t size = kHeaderBytes;
  for (size_t kind = 0; kind < Sections::kKinds; ++kind) {
    for (const std::string_view bytes : sections.all(static_cast<Section>(kind))) {
      ++count;
      size += kEntryBytes + aligned(bytes.size());
    }
  }
  if (size > limits::kSnapshotBytes) return tooLarge();
  Buffer out;
  out.reserve(static_cast<size_t>(size));
  out.append(kMagic);
  out.u32(sections.format);
  out.u32(count);
  out.i64(static_cast<int64_t>(size));
  out.appendZeros(kHeaderBytes - kChecksumAt + count * kEntryBytes);
  for (size_t kind = 0, entry = kHeaderBytes; kind < Sections::kKinds; ++kind) {
    const uint32_t flags = isOptional(static_cast<Section>(kind)) ? 0 : kRequired;
    for (const std::string_view bytes : sections.all(static_cast<Section>(kind))) {
      const std::array fields = {load<uint32_t>(kTags[kind].data()), flags, static_cast<uint32_t>(out.size()),
                                 static_cast<uint32_t>(bytes.size())};
      store(out.data() + std::exchange(entry, entry + kEntryBytes), fields);
      out.append(bytes);
      out.appendZeros(static_cast<size_t>(aligned(out.size()) - out.size()));
    }
  }
  sealSnapshot(out);
  return out;
}

Result<Sections> readSnapshot(std::string_view snapshot) {
  if (snapshot.empty() || !kMagic.starts_with(snapshot.substr(0, kMagic.size())))
    return notASnapshot(snapshot);
  if (snapshot.size() < kHeaderBytes) return corrupt("it is cut short within its header");
  Reader in(snapshot.substr(kMagic.size()));
  const uint32_t version = in.u32();
  const uint32_t count = in.u32();
  const int64_t size = in.i64();
  if (version > kFormatVersion) return tooNew(joined({"format ", digitsOf(version)}));
  if (const auto actual = static_cast<int64_t>(snapshot.size()); actual != size) {
    return corrupt(joined({actual < size ? "it is cut short, with " : "it is too long, with ",
                           digitsOf(actual), " of ", digitsOf(size), " bytes"}));
  }
  Sections sections;
  sections.format = version;
  sections.checksum = static_cast<uint64_t>(in.i64());
  if (sections.checksum != checksumOf(snapshot) || version == 0)
    return corrupt("its checksum does not match");

  uint64_t claimed = 0;
  for (uint32_t entry = 0; entry < count; ++entry) {
    const std::string_view tag = in.bytes(4);
    const uint32_t flags = in.u32();
    const uint32_t offset = in.index(snapshot.size() + 1);
    const uint32_t length = in.index(snapshot.size() - offset + 1);
    // Entries that share their bytes would let a small file ask for any amount of work.
    claimed += length;
    if (!in.ok() || claimed > snapshot.size()) return corrupt("its directory cannot be read");
    const auto known = static_cast<size_t>(std::find(kTags.begin(), kTags.end(), tag) - kTags.begin());
    if (known < Sections::kKinds) {
      sections.add(static_cast<Section>(known), snapshot.substr(offset, length));
    } else if ((flags & kRequired) != 0) {
      return tooNew(joined({"a section ", shown(tag)}));
    }
  }
  return sections;
}

}  // namespace ratebook
