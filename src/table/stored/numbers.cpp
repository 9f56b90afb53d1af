#include "table/stored/numbers.h"

#include <algorithm>
#include <vector>

#include "base/gzip_guess.h"

namespace ratebook {

namespace {

// The first byte of a sequence is the width of packed numbers, or else kVarints with any of the other two.
constexpr uint8_t kPacked = 0;
constexpr uint8_t kVarints = 128;
constexpr uint8_t kDeltas = 1;
constexpr uint8_t kRuns = 2;
constexpr uint8_t kLastCoding = kVarints | kDeltas | kRuns;

// A long sequence is judged by a few stretches, each about as long as gzip remembers.
constexpr uint32_t kStretches = 4;
constexpr uint32_t kStretchLength = 16'384;
// One byte of download is worth this many bytes of memory, or this many numbers to unpack.
constexpr uint64_t kMemoryInByte = 64;
constexpr uint64_t kUnpackedInByte = 256;

void writeVarint(Buffer& out, uint64_t number) {
  for (; number >= 128; number >>= 7) out.append(static_cast<char>(number | 128));
  out.append(static_cast<char>(number));
}

class Varints {
 public:
  explicit Varints(std::string_view bytes) : bytes_(bytes) {}

  // Past the end it gives zero, and is never finished.
  [[gnu::always_inline]] uint64_t next() {
    uint64_t number = 0;
    for (uint32_t shift = 0; at_++ < bytes_.size(); shift += 7) {
      const auto byte = static_cast<uint8_t>(bytes_[at_ - 1]);
      number |= uint64_t{byte & 127U} << (shift & 63);
      if (byte < 128) break;
    }
    return number;
  }
  bool finished() const { return at_ == bytes_.size(); }

 private:
  std::string_view bytes_;
  size_t at_ = 0;
};

// 0, -1, 1, -2 … become 0, 1, 2, 3 …, so that a small step down is a small number too.
uint64_t zigzag(uint64_t delta) { return delta << 1 ^ (0 - (delta >> 63)); }
uint64_t unzigzag(uint64_t step) { return step >> 1 ^ (0 - (step & 1)); }

void writeCoded(uint8_t coding, uint32_t count, uint32_t width, NumberAt valueAt, Buffer& out) {
  if (coding == kPacked) return Packed::write(count, valueAt, out);
  Buffer steps;
  Buffer repeats;
  uint64_t lastValue = 0;
  uint64_t lastStep = 0;
  uint32_t repeated = 0;
  for (uint32_t at = 0; at < count; ++at) {
    const uint64_t value = valueAt(at);
    const uint64_t step = (coding & kDeltas) != 0 ? zigzag(value - std::exchange(lastValue, value)) : value;
    if ((coding & kRuns) != 0 && at > 0) {
      if (step == lastStep) {
        ++repeated;
        continue;
      }
      writeVarint(repeats, std::exchange(repeated, 0));
    }
    writeVarint(steps, lastStep = step);
  }
  if ((coding & kRuns) != 0) writeVarint(repeats, repeated);
  out.u8(coding);
  out.u8(static_cast<uint8_t>(width));
  out.text(steps.view());
  out.text(repeats.view());
}

}  // namespace

StoredNumbers::StoredNumbers(uint32_t count, NumberAt valueAt)
    : count_(count), valueAt_(valueAt), width_(Packed::widthOf(count, valueAt)), coding_(kPacked) {
  if (width_ == 0) return;
  const uint32_t sampled = std::min(count, kStretches * kStretchLength);
  const uint32_t gap = (count - sampled) / (kStretches - 1);
  std::vector<uint64_t> sample(sampled);
  for (uint32_t at = 0; at < sampled; ++at) sample[at] = valueAt(at + at / kStretchLength * gap);
  cost_ = UINT64_MAX;
  for (uint8_t coding = kPacked; coding <= kLastCoding; coding = coding == kPacked ? kVarints : coding + 1) {
    Buffer trial;
    writeCoded(
        coding, sampled, width_, [&](uint32_t at) { return sample[at]; }, trial);
    const uint64_t unpacking = coding == kPacked ? 0 : sampled / kUnpackedInByte;
    const uint64_t cost =
        (guessGzipSize(trial.view()) + trial.size() / kMemoryInByte + unpacking) * count / sampled;
    if (cost >= cost_) continue;
    cost_ = cost;
    coding_ = coding;
  }
}

uint64_t StoredNumbers::write(Buffer& out) const {
  writeCoded(coding_, count_, width_, valueAt_, out);
  return coding_ == kPacked ? 0 : Packed::bytesFor(count_, width_);
}

Packed StoredNumbers::read(Reader& in, uint32_t count, Room& room) {
  if (Reader(in).u8() < kVarints) return Packed::read(in, count);
  const uint8_t coding = in.choice(kLastCoding);
  const uint32_t width = Packed::readWidth(in);
  Varints steps(in.text());
  Varints repeats(in.text());
  uint64_t value = 0;
  uint64_t step = 0;
  uint64_t repeatsLeft = 0;
  const Packed packed = room.pack(in, count, width, [&](uint32_t /*at*/) {
    if (repeatsLeft > 0) {
      --repeatsLeft;
    } else {
      step = steps.next();
      if ((coding & kRuns) != 0) repeatsLeft = repeats.next();
    }
    return (coding & kDeltas) != 0 ? value += unzigzag(step) : step;
  });
  in.expect(repeatsLeft == 0 && steps.finished() && repeats.finished());
  return packed;
}

}  // namespace ratebook
