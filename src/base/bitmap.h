#pragma once

#include <memory>
#include <span>
#include <vector>

#include "base/bytes.h"
#include "base/row_set.h"

namespace roaring::api {
struct bitset_s;
struct roaring_bitmap_s;
}  // namespace roaring::api

namespace ratebook {

// An immutable set of rows. It is made as a Roaring bitmap, and held in whichever of two forms is quicker
// to combine with a query's selection, which is a flat RowSet:
//
// - Rows that lie close together (a good share of the table, or long runs) are unpacked on first use into
//   flat words, less the stretches that are empty. One AND then settles up to 64 rows.
// - Scattered rows stay in CRoaring, where each takes two bytes in place of a word to itself. CRoaring also
//   unites them, once there are enough to repay a pass over the whole table.
//
// Selections stay flat however sparse they are: turning one into a Roaring bitmap costs more than reading the
// cells of its rows.
class Bitmap {
 public:
  // To make one, add its rows in ascending order, and then seal it with the number of rows in its table.
  Bitmap();
  void add(std::span<const Row> rows);
  void seal(Row rowCount);
  // Appends it in CRoaring's portable format. For one that was not used yet.
  void write(Buffer& out) const;

  // A guess at the time of countIn, in words of a RowSet.
  size_t stepsToCount() const { return steps_; }
  uint32_t size() const { return size_; }
  // In these, `rows` is a set of at least `rowCount` rows.
  void addTo(RowSet& rows) const;
  static void addAllTo(std::span<const Bitmap* const> bitmaps, RowSet& rows);
  uint32_t countIn(const RowSet& rows) const;

 private:
  struct Free {
    void operator()(roaring::api::roaring_bitmap_s* bitmap) const;
    void operator()(roaring::api::bitset_s* bitset) const;
  };
  using Roaring = std::unique_ptr<roaring::api::roaring_bitmap_s, Free>;

  // The words of a RowSet in [begin, end).
  struct Stretch {
    uint32_t begin;
    uint32_t end;
  };

  // For rows that are not scattered, of which there is at least one. Only the first call does anything.
  void unpack() const;

  uint32_t size_ = 0;
  bool scattered_ = false;
  size_t steps_ = 0;
  mutable Roaring packed_;  // Null once the rows are unpacked.
  mutable std::vector<Stretch> stretches_;
  mutable std::unique_ptr<roaring::api::bitset_s, Free> words_;  // Those of each stretch in turn.
};

}  // namespace ratebook
