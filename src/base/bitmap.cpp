#include "base/bitmap.h"

#include <roaring.h>

#include <algorithm>
#include <cstdlib>

namespace ratebook {

namespace {

using namespace roaring::api;
using namespace roaring::internal;

constexpr size_t kWordsInContainer = 1024;

// Hands each container over in its own form, so that it meets a flat set a word or a run at a time.
template <typename OnWords, typename OnRow, typename OnRun>
void forEachContainer(const void* bitmap, const RowSet& rows, OnWords onWords, OnRow onRow, OnRun onRun) {
  const roaring_array_t& containers = static_cast<const roaring_bitmap_t*>(bitmap)->high_low_container;
  for (int32_t i = 0; i < containers.size; ++i) {
    const Row first = Row{containers.keys[i]} << 16;
    const container_t* container = containers.containers[i];
    if (containers.typecodes[i] == BITSET_CONTAINER_TYPE) {
      const size_t firstWord = first >> 6;
      onWords(firstWord, const_CAST_bitset(container)->words,
              std::min(kWordsInContainer, rows.wordCount() - firstWord));
    } else if (containers.typecodes[i] == ARRAY_CONTAINER_TYPE) {
      const array_container_t* array = const_CAST_array(container);
      for (const uint16_t low : std::span(array->array, static_cast<size_t>(array->cardinality)))
        onRow(first + low);
    } else {
      const run_container_t* runs = const_CAST_run(container);
      for (const rle16_t run : std::span(runs->runs, static_cast<size_t>(runs->n_runs))) {
        onRun(first + run.value, first + run.value + run.length + 1);
      }
    }
  }
}

}  // namespace

void Bitmap::Free::operator()(void* bitmap) const {
  roaring_bitmap_free(static_cast<roaring_bitmap_t*>(bitmap));
}

[[gnu::cold]] void Bitmap::write(std::span<const Row> rows, Buffer& out) {
  // CRoaring adds to the pointer even when there are no rows, and it may then be null.
  roaring_bitmap_t* bitmap =
      rows.empty() ? roaring_bitmap_create() : roaring_bitmap_of_ptr(rows.size(), rows.data());
  if (bitmap == nullptr) std::abort();
  const Bitmap owner(bitmap);
  roaring_bitmap_run_optimize(bitmap);
  roaring_bitmap_portable_serialize(bitmap, out.extend(roaring_bitmap_portable_size_in_bytes(bitmap)));
}

[[gnu::cold]] std::optional<Bitmap> Bitmap::read(std::string_view bytes, Row rowCount) {
  // This also keeps CRoaring from allocating for containers that the bytes do not hold.
  if (bytes.empty() || roaring_bitmap_portable_deserialize_size(bytes.data(), bytes.size()) != bytes.size()) {
    return std::nullopt;
  }
  roaring_bitmap_t* bitmap = roaring_bitmap_portable_deserialize_safe(bytes.data(), bytes.size());
  if (bitmap == nullptr) return std::nullopt;
  Bitmap owner(bitmap);
  if (!roaring_bitmap_internal_validate(bitmap, nullptr)) return std::nullopt;
  if (!roaring_bitmap_is_empty(bitmap) && roaring_bitmap_maximum(bitmap) >= rowCount) return std::nullopt;
  return owner;
}

void Bitmap::addTo(RowSet& rows) const {
  forEachContainer(
      bitmap_.get(), rows,
      [&](size_t firstWord, const uint64_t* words, size_t count) {
        uint64_t* target = rows.words() + firstWord;
        for (size_t word = 0; word < count; ++word) target[word] |= words[word];
      },
      [&](Row row) { rows.add(row); }, [&](Row begin, Row end) { rows.addRange(begin, end); });
}

uint32_t Bitmap::countIn(const RowSet& rows) const {
  uint32_t total = 0;
  forEachContainer(
      bitmap_.get(), rows,
      [&](size_t firstWord, const uint64_t* words, size_t count) {
        const uint64_t* selected = rows.words() + firstWord;
        for (size_t word = 0; word < count; ++word)
          total += static_cast<uint32_t>(std::popcount(selected[word] & words[word]));
      },
      [&](Row row) { total += rows.has(row) ? 1 : 0; },
      [&](Row begin, Row end) { total += rows.countRange(begin, end); });
  return total;
}

}  // namespace ratebook
