#include "base/bitmap.h"

#include <roaring.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <cstdlib>

#include "base/shortcuts.h"

namespace ratebook {

namespace {

using namespace roaring::api;

// A bitmap is unpacked if it has one row in this many, or runs so long that a stored byte holds this many
// rows. Flat words are quicker for sparser ones too, but would take several times the room.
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

void Bitmap::write(std::span<const Row> rows, Buffer& out) {
  guardAllocations();
  // CRoaring adds to the pointer even when there are no rows, and it may then be null.
  const Roaring packed(rows.empty() ? roaring_bitmap_create()
                                    : roaring_bitmap_of_ptr(rows.size(), rows.data()));
  roaring_bitmap_run_optimize(packed.get());
  roaring_bitmap_portable_serialize(packed.get(),
                                    out.extend(roaring_bitmap_portable_size_in_bytes(packed.get())));
}

std::optional<Bitmap> Bitmap::read(std::string_view bytes, Row rowCount) {
  guardAllocations();
  // This also keeps CRoaring from allocating for containers that the bytes do not hold.
  if (bytes.empty() || roaring_bitmap_portable_deserialize_size(bytes.data(), bytes.size()) != bytes.size()) {
    return std::nullopt;
  }
  Roaring packed(roaring_bitmap_portable_deserialize_safe(bytes.data(), bytes.size()));
  if (!packed || !roaring_bitmap_internal_validate(packed.get(), nullptr)) return std::nullopt;
  Bitmap bitmap;
  if (roaring_bitmap_is_empty(packed.get())) return bitmap;
  if (roaring_bitmap_maximum(packed.get()) >= rowCount) return std::nullopt;

  bitmap.size_ = static_cast<uint32_t>(roaring_bitmap_get_cardinality(packed.get()));
  if (bitmap.size_ >= rowCount / kDenseOneIn || bitmap.size_ / kRowsInByteOfLongRuns >= bytes.size()) {
    bitmap.unpack(packed);
  } else {
    bitmap.scattered_ = std::move(packed);
  }
  return bitmap;
}

size_t Bitmap::stepsToCount(std::string_view bytes, Row rowCount) {
  // A scattered row takes two bytes, and about two steps.
  return bytes.size() / 2 >= rowCount / kDenseOneIn ? rowCount / 64 : bytes.size();
}

void Bitmap::unpack(const Roaring& packed) {
  const std::unique_ptr<bitset_t, decltype(&bitset_free)> flat(bitset_create(), bitset_free);
  if (!roaring_bitmap_to_bitset(packed.get(), flat.get())) outOfMemory();
  const uint64_t* words = flat->array;
  const auto end = static_cast<uint32_t>(bitset_size_in_words(flat.get()));
  for (uint32_t word = roaring_bitmap_minimum(packed.get()) / 64; word < end; ++word) {
    if (words[word] == 0) continue;
    if (stretches_.empty() || word - stretches_.back().end > kLongestKeptGap)
      stretches_.push_back({word, word});
    stretches_.back().end = word + 1;
  }
  size_t kept = 0;
  for (const Stretch stretch : stretches_) kept += stretch.end - stretch.begin;
  words_.resize(kept);
  uint64_t* next = words_.data();
  for (const Stretch stretch : stretches_) next = std::copy(words + stretch.begin, words + stretch.end, next);
}

void Bitmap::addTo(RowSet& rows) const {
  if (scattered_) return forEachRow(*scattered_, [&](Row row) { rows.add(row); });
  assert(stretches_.empty() || stretches_.back().end <= rows.wordCount());
  const uint64_t* own = words_.data();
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
    scattered.push_back(bitmap->scattered_.get());
    scatteredRows += bitmap->size_;
  }
  if (!scattered.empty() && takeShortcut(scatteredRows >= rows.size() / kLargeUnionOneIn)) {
    Bitmap united;
    united.unpack(Roaring(roaring_bitmap_or_many(scattered.size(), scattered.data())));
    return united.addTo(rows);
  }
  for (const roaring_bitmap_t* bitmap : scattered) forEachRow(*bitmap, [&](Row row) { rows.add(row); });
}

uint32_t Bitmap::countIn(const RowSet& rows) const {
  uint32_t total = 0;
  if (scattered_) forEachRow(*scattered_, [&](Row row) { total += rows.has(row) ? 1 : 0; });
  assert(stretches_.empty() || stretches_.back().end <= rows.wordCount());
  const uint64_t* own = words_.data();
  for (const auto [begin, end] : stretches_) {
    for (uint32_t word = begin; word < end; ++word)
      total += static_cast<uint32_t>(std::popcount(rows.words()[word] & *own++));
  }
  return total;
}

}  // namespace ratebook
