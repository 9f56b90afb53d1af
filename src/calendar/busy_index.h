#pragma once

#include <memory>
#include <vector>

#include "calendar/occupancy.h"

namespace ratebook {

// Which resources are busy when, so that a search need not visit each one's reservations.
//
// Time is cut into chunks: days, split further at the times of day when many reservations start or end. Each
// chunk has a set of the resources that are partly taken in it, and of those that are wholly taken.
// Reservations count with their buffers on both sides. Chunks are filled a page at a time, when first
// searched; writes keep filled pages current. It covers the rows of the resources' base table.
class BusyIndex {
 public:
  using Load = FunctionRef<void(Row resource, Period period, Occupancy& out)>;

  BusyIndex(const Table& resources, Period bounds, const LocalTime& time, Load load);

  bool covers(const Table& resources) const { return resourcesSerial_ == resources.base().serial; }
  // Whether `sift` pays for a search of `period` among `candidates` resources.
  bool suits(Period period, uint32_t candidates) const;
  // Removes the rows that are surely busy in `period`, and gives those of the rest that may be.
  RowSet sift(Period period, RowSet& rows, Load load) const;
  // Call after the reservations of a resource have changed within `period`.
  void refresh(Row resource, Period period, Load load);

 private:
  static constexpr uint32_t kPageChunks = 32;

  enum Mark : uint8_t { kTouched, kFullAtTimes, kFullThroughout, kMarks };
  using Page = std::vector<RowSet>;  // By chunk, then mark.

  Span chunksOf(Period period) const;
  Span pagesOf(Period period) const;
  void mark(uint32_t page, Page& sets, Row resource, Load load, Occupancy& scratch) const;
  const Page& filled(uint32_t page, Load load) const;

  uint64_t resourcesSerial_;
  Row resources_;
  std::shared_ptr<const std::vector<Instant>> edges_;  // Chunk n is [edges[n], edges[n + 1]).
  mutable std::vector<std::shared_ptr<Page>>
      pages_;  // Copies of the index share a page until one writes to it.
};

}  // namespace ratebook
