#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "query/cursor.h"
#include "ratebook/table.h"

namespace ratebook {

// Where to start reading a sequence, and which way to go.
struct Seek {
  bool backward = false;
  const Position* from = nullptr;  // Null starts at the very end.
  bool inclusive = false;

  // Whether an item that compares with `from` as `order` lies on the way.
  bool reaches(int order) const { return order == 0 ? inclusive : (order < 0) == backward; }
};

// Matching items in a total order: table rows, or stays.
class Sequence {
 public:
  // The next `limit` items, nearest first.
  virtual std::vector<uint32_t> take(const Seek& seek, size_t limit) const = 0;
  // Negative if the item comes before the position, zero if it is at it.
  virtual int compare(uint32_t item, const Position& position) const = 0;
  virtual Position positionOf(uint32_t item) const = 0;
  virtual const CursorCodec& cursors() const = 0;
  // Whether take would give anything from a position.
  virtual bool hasAny(const Seek& seek) const { return !take(seek, 1).empty(); }

 protected:
  ~Sequence() = default;
};

struct Page {
  std::vector<uint32_t> items;  // In the sequence's order, whichever way it was read.
  bool hasNext = false;
  bool hasPrevious = false;
};

// Looks one item beyond the page and one behind it; it never counts.
Result<Page> readPage(const Sequence& sequence, const PageRequest& request);

}  // namespace ratebook
