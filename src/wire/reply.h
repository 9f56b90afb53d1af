#pragma once

#include <optional>
#include <vector>

#include "base/json.h"
#include "ratebook/book.h"

namespace ratebook::wire {

// A result is JSON. Bulk data goes beside it.
struct Reply {
  Json json;
  std::vector<uint32_t> words;
  Buffer blob;
  std::optional<Bytes> snapshot;  // Sent in place of the blob.
};

}  // namespace ratebook::wire
