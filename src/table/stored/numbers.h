#pragma once

#include "table/stored/room.h"

// A sequence of numbers in a snapshot. Gzip does the last of the squeezing, so a sequence is written in
// whichever of five codings leaves it the least to do. For 7, 8, 9, 10, 10:
//
//     packed            7 8 9 10 10, four bits each. Only this one is read in place.
//     varints           7 8 9 10 10, in as many bytes as each needs
//     deltas            +7 +1 +1 +1 0
//     runs              7 8 9 10, of lengths 1 1 1 2
//     runs of deltas    +7 +1 0, of lengths 1 3 1
namespace ratebook {

// A sequence with its coding chosen. What `valueAt` calls must outlive it.
class StoredNumbers {
 public:
  StoredNumbers(uint32_t count, NumberAt valueAt);

  // A guess at its gzipped bytes, plus a little for the memory and the time that reading it takes.
  uint64_t cost() const { return cost_; }
  // Gives the Room that `read` will take.
  uint64_t write(Buffer& out) const;

  // Rejects `in` unless it holds `count` numbers, where count <= limits::kRows + 1.
  static Packed read(Reader& in, uint32_t count, Room& room);

 private:
  uint32_t count_;
  NumberAt valueAt_;
  uint32_t width_;
  uint8_t coding_;
  uint64_t cost_ = 0;
};

}  // namespace ratebook
