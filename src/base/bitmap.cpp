#include "base/bitmap.h"

#include <roaring.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdlib>
#include <cstring>

#include "base/shortcuts.h"

namespace ratebook {

namespace {

using namespace roaring::api;

// A bitmap is unpacked if it has more than one row in this many, or runs so long that a stored byte holds
// this many rows. Flat words are quicker for sparser ones too, but would take several times the room.
constexpr uint32_t kDenseOneIn = 32;
constexpr uint32_t kRowsInByteOfLongRuns = 4;
// Going through this many empty words costs less than starting another stretch.
constexpr uint32_t kLongestKeptGap = 3;
// A union of scattered bitmaps is left to CRoaring if it has one row in this many.
constexpr uint32_t kLargeUnionOneIn = 8;

void* allocated(void* memory, size_t size) {
  if (memory == nullptr && size > 0) outOfMemory();
  return memory;
}

// CRoaring does not check all of its allocations, so none of them may fail.
void guardAllocations() {
  [[maybe_unused]] static const bool guarded = [] {
    roaring_init_memory_hook({
        .malloc = [](size_t size) { return allocated(std::malloc(size), size); },
        .realloc = [](void* memory, size_t size) { return allocated(std::realloc(memory, size), size); },
        .calloc = [](size_t count, size_t size) { return allocated(std::calloc(count, size), count * size); },
        .free = std::free,
        .aligned_malloc =
            [](size_t alignment, size_t size) {
              return allocated(std::aligned_alloc(alignment, (size + alignment - 1) / alignment * alignment),
                               size);
            },
        .aligned_free = std::free,
    });
    return true;
  }();
}

template <typename Visit>
void forEachRow(const roaring_bitmap_t& bitmap, const Visit& visit) {
  roaring_uint32_iterator_t iterator;
  roaring_iterator_init(&bitmap, &iterator);
  std::array<Row, 256> batch;
  while (const uint32_t count = roaring_uint32_iterator_read(&iterator, batch.data(), batch.size())) {
    for (const Row row : std::span(batch.data(), count)) visit(row);
  }
}

}  // namespace

void Bitmap::Free::operator()(roaring_bitmap_t* bitmap) const { roaring_bitmap_free(bitmap); }
void Bitmap::Free::operator()(bitset_t* bitset) const { bitset_free(bitset); }

Bitmap::Bitmap() {
  guardAllocations();
  packed_.reset(roaring_bitmap_create());
}

void Bitmap::add(std::span<const Row> rows) {
  if (rows.empty()) return;  // CRoaring would add to the pointer, which may then be null.
  roaring_bitmap_add_many(packed_.get(), rows.size(), rows.data());
  size_ += static_cast<uint32_t>(rows.size());
}

void Bitmap::seal(Row rowCount) {
  roaring_bitmap_run_optimize(packed_.get());
  const size_t bytes = roaring_bitmap_portable_size_in_bytes(packed_.get());
  scattered_ = size_ <= rowCount / kDenseOneIn && size_ / kRowsInByteOfLongRuns < bytes;
  // A scattered row takes two bytes, and about two steps.
  steps_ = bytes / 2 >= rowCount / kDenseOneIn ? rowCount / 64 : bytes;
}

void Bitmap::write(Buffer& out) const {
  assert(packed_);
  roaring_bitmap_portable_serialize(packed_.get(),
                                    out.extend(roaring_bitmap_portable_size_in_bytes(packed_.get())));
}

void Bitmap::unpack() const {
  if (words_) return;
  const Roaring packed = std::move(packed_);
  words_.reset(bitset_create());
  if (!roaring_bitmap_to_bitset(packed.get(), words_.get())) outOfMemory();
  uint64_t* words = words_->array;
  const auto end = static_cast<uint32_t>(bitset_size_in_words(words_.get()));
  uint64_t* kept = words;
  for (uint32_t word = roaring_bitmap_minimum(packed.get()) / 64; word < end;) {
    Stretch stretch{word, word};
    for (; word < end && word - stretch.end <= kLongestKeptGap; ++word) {
      if (words[word] != 0) stretch.end = word + 1;
    }
    stretches_.push_back(stretch);
    std::memmove(kept, words + stretch.begin, (stretch.end - stretch.begin) * sizeof *words);
    kept += stretch.end - stretch.begin;
    while (word < end && words[word] == 0) ++word;
  }
  if (!bitset_resize(words_.get(), static_cast<size_t>(kept - words), false) || !bitset_trim(words_.get()))
    outOfMemory();
}

void Bitmap::addTo(RowSet& rows) const {
  if (scattered_) return forEachRow(*packed_, [&](Row row) { rows.add(row); });
  unpack();
  assert(stretches_.back().end <= rows.wordCount());
  const uint64_t* own = words_->array;
  uint64_t* target = rows.words();
  for (const auto [begin, end] : stretches_) {
    for (uint32_t word = begin; word < end; ++word) target[word] |= *own++;
  }
}

void Bitmap::addAllTo(std::span<const Bitmap* const> bitmaps, RowSet& rows) {
  std::vector<const roaring_bitmap_t*> scattered;
  size_t scatteredRows = 0;
  for (const Bitmap* bitmap : bitmaps) {
    if (!bitmap->scattered_) {
      bitmap->addTo(rows);
      continue;
    }
    scattered.push_back(bitmap->packed_.get());
    scatteredRows += bitmap->size_;
  }
  if (scatteredRows > 0 && takeShortcut(scatteredRows >= rows.size() / kLargeUnionOneIn)) {
    Bitmap united;
    united.packed_.reset(roaring_bitmap_or_many(scattered.size(), scattered.data()));
    return united.addTo(rows);
  }
  for (const roaring_bitmap_t* bitmap : scattered) forEachRow(*bitmap, [&](Row row) { rows.add(row); });
}

uint32_t Bitmap::countIn(const RowSet& rows) const {
  uint32_t total = 0;
  if (scattered_) {
    forEachRow(*packed_, [&](Row row) { total += rows.has(row) ? 1 : 0; });
    return total;
  }
  unpack();
  assert(stretches_.back().end <= rows.wordCount());
  const uint64_t* own = words_->array;
  for (const auto [begin, end] : stretches_) {
    for (uint32_t word = begin; word < end; ++word)
      total += static_cast<uint32_t>(std::popcount(rows.words()[word] & *own++));
  }
  return total;
}

}  // namespace ratebook
