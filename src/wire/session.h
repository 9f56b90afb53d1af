#pragma once

#include <array>

#include "wire/operations.h"

namespace ratebook::wire {

// The words of a reply's header. Each address is followed by a count. If the call failed, the JSON is an
// error's code, message and details.
RATEBOOK_ENUM(ReplyPart, Json, JsonSize, Failed, Words, WordCount, Blob, BlobSize);

// One book and its pinned views, or one build, driven by requests in bytes. A request is the number of an
// operation, that of a view (0 for the book itself), and the operation's arguments. Any bytes are safe to
// pass.
class Session {
 public:
  // Where the parts of a reply lie, until the next call.
  using Header = std::array<uintptr_t, kEvery<ReplyPart>.size()>;

  explicit Session(OffsetAt offsetAt = {}) { workspace_.offsetAt = std::move(offsetAt); }

  // Room for the next request, or for the snapshot that `open` reads. Null if memory is out.
  char* reserveRequest(size_t size) { return request_.tryReset(size) ? request_.data() : nullptr; }
  char* reserveSnapshot(size_t size) {
    return workspace_.snapshot.tryReset(size) ? workspace_.snapshot.data() : nullptr;
  }
  // Runs the first `size` bytes of the reserved request.
  const Header& call(size_t size);

 private:
  Status dispatch(Reader& in);

  Workspace workspace_;
  Buffer request_;
  Reply reply_;
  Header header_{};
};

}  // namespace ratebook::wire
