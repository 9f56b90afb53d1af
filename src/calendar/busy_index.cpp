#include "calendar/busy_index.h"

#include <algorithm>

#include "base/shortcuts.h"
#include "base/sort.h"

namespace ratebook {

namespace {

constexpr Row kSampledResources = 256;
// A time of day splits the days if one in this many starts and ends falls on it.
constexpr size_t kCommonTime = 40;
constexpr size_t kMostChunks = 1 << 17;
constexpr uint32_t kMostChunksInSearch = 512;
constexpr uint32_t kFewResources = 32;
constexpr size_t kMostFilledBytes = size_t{64} << 20;

std::vector<int64_t> commonTimesOfDay(Row resources, Period bounds, const LocalTime& time,
                                      BusyIndex::Load load) {
  std::vector<Keyed> times;
  Occupancy occupancy;
  for (Row resource = 0; resource < resources; resource += resources / kSampledResources + 1) {
    load(resource, bounds, occupancy);
    for (size_t at = 0; at < occupancy.holds.size(); at += occupancy.holds.size() / kFewResources + 1) {
      const Period period = occupancy.holds[at].period.widened(occupancy.buffer);
      for (const Instant edge : {period.from, period.to})
        times.push_back({floorModulo(time.wallOf(edge), kDayMs)});
    }
  }
  sortKeyed(times);
  const size_t most = kMostChunks / static_cast<size_t>((bounds.to - bounds.from) / kDayMs + 1);
  std::vector<int64_t> common{0};
  for (size_t begin = 0, end = 0; begin < times.size() && common.size() < most; begin = end) {
    const int64_t ofDay = times[begin].key;
    while (end < times.size() && times[end].key == ofDay) ++end;
    if (ofDay != 0 && (end - begin) * kCommonTime >= times.size()) common.push_back(ofDay);
  }
  return common;
}

}  // namespace

BusyIndex::BusyIndex(const Table& resources, Period bounds, const LocalTime& time, Load load)
    : resourcesSerial_(resources.base().serial), resources_(resources.base().rows) {
  const std::vector<int64_t> times = commonTimesOfDay(resources_, bounds, time, load);
  std::vector<Instant> edges{bounds.from};
  for (Day day = time.dayOf(bounds.from); day <= time.dayOf(bounds.to); ++day) {
    for (const int64_t clock : times) {
      const Instant edge = time.instantOf(day * kDayMs + clock);
      if (edge > edges.back() && edge < bounds.to) edges.push_back(edge);
    }
  }
  pages_.resize((edges.size() + kPageChunks - 1) / kPageChunks);
  edges.push_back(bounds.to);
  edges_ = std::make_shared<const std::vector<Instant>>(std::move(edges));
}

Span BusyIndex::chunksOf(Period period) const {
  const std::vector<Instant>& edges = *edges_;
  const auto chunks = static_cast<uint32_t>(edges.size() - 1);
  const uint32_t begin =
      firstWhere(0, chunks, [&](uint32_t chunk) { return edges[chunk + 1] > period.from; });
  return {begin, firstWhere(begin, chunks, [&](uint32_t chunk) { return edges[chunk] >= period.to; })};
}

Span BusyIndex::pagesOf(Period period) const {
  const Span chunks = chunksOf(period);
  return {chunks.begin / kPageChunks, (chunks.end + kPageChunks - 1) / kPageChunks};
}

bool BusyIndex::suits(Period period, uint32_t candidates) const {
  const Span pages = pagesOf(period);
  const bool ready = std::all_of(pages_.begin() + pages.begin, pages_.begin() + pages.end,
                                 [](const auto& page) { return page != nullptr; });
  return takeShortcut(chunksOf(period).size() <= kMostChunksInSearch && candidates > kFewResources &&
                      (ready || candidates > resources_ / kFewResources));
}

// Sets the marks of one resource, which must be clear, in one page.
void BusyIndex::mark(uint32_t page, Page& sets, Row resource, Load load, Occupancy& scratch) const {
  const Instant* edges = edges_->data() + size_t{page} * kPageChunks;
  const auto chunks = static_cast<uint32_t>(sets.size() / kMarks);
  load(resource, {edges[0], edges[chunks]}, scratch);
  for (const Hold& hold : scratch.holds) {
    const Period held = hold.period.widened(scratch.buffer);
    uint32_t chunk = firstWhere(0, chunks, [&](uint32_t at) { return edges[at + 1] > held.from; });
    for (; chunk < chunks && edges[chunk] < held.to; ++chunk) {
      RowSet* marks = &sets[size_t{chunk} * kMarks];
      marks[kTouched].add(resource);
      if (hold.seats < scratch.capacity) continue;
      marks[kFullAtTimes].add(resource);
      if (held.from <= edges[chunk] && edges[chunk + 1] <= held.to) marks[kFullThroughout].add(resource);
    }
  }
}

const BusyIndex::Page& BusyIndex::filled(uint32_t page, Load load) const {
  if (pages_[page]) return *pages_[page];
  const auto inUse = static_cast<size_t>(
      std::count_if(pages_.begin(), pages_.end(), [](const auto& each) { return each != nullptr; }));
  if (uint64_t{inUse} * kPageChunks * kMarks * (resources_ / 8) > kMostFilledBytes)
    std::fill(pages_.begin(), pages_.end(), nullptr);
  const size_t chunks = std::min<size_t>(kPageChunks, edges_->size() - 1 - size_t{page} * kPageChunks);
  pages_[page] = std::make_shared<Page>(chunks * kMarks, RowSet(resources_));
  Occupancy scratch;
  for (Row resource = 0; resource < resources_; ++resource)
    mark(page, *pages_[page], resource, load, scratch);
  return *pages_[page];
}

RowSet BusyIndex::sift(Period period, RowSet& rows, Load load) const {
  RowSet doubtful(rows.size());
  doubtful.addRange(resources_, rows.size());
  const Span chunks = chunksOf(period);
  for (uint32_t chunk = chunks.begin; chunk < chunks.end; ++chunk) {
    const RowSet* marks = &filled(chunk / kPageChunks, load)[size_t{chunk % kPageChunks} * kMarks];
    const bool within = period.from <= (*edges_)[chunk] && (*edges_)[chunk + 1] <= period.to;
    rows.subtract(marks[within ? kFullAtTimes : kFullThroughout]);
    doubtful.unite(marks[kTouched]);
  }
  doubtful.intersect(rows);
  return doubtful;
}

void BusyIndex::refresh(Row resource, Period period, Load load) {
  if (resource >= resources_) return;
  Occupancy scratch;
  const Span pages = pagesOf(period);
  for (uint32_t page = pages.begin; page < pages.end; ++page) {
    if (!pages_[page]) continue;
    Page& sets = unshared(pages_[page]);
    for (RowSet& set : sets) set.remove(resource);
    mark(page, sets, resource, load, scratch);
  }
}

}  // namespace ratebook
