#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include "base/bytes.h"
#include "base/row_set.h"

namespace ratebook {

// An immutable CRoaring bitmap of rows.
class Bitmap {
 public:
  // Appends ascending `rows` in CRoaring's portable format.
  static void write(std::span<const Row> rows, Buffer& out);
  // Nothing unless the bytes are a valid bitmap whose rows are all below `rowCount`.
  static std::optional<Bitmap> read(std::string_view bytes, Row rowCount);

  // These require a set of at least `rowCount` rows.
  void addTo(RowSet& rows) const;
  uint32_t countIn(const RowSet& rows) const;

 private:
  struct Free {
    void operator()(void* bitmap) const;
  };

  explicit Bitmap(void* bitmap) : bitmap_(bitmap) {}

  std::unique_ptr<void, Free> bitmap_;  // Untyped, to keep CRoaring's header out of this one.
};

}  // namespace ratebook
