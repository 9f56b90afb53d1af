#pragma once

#include <memory>
#include <vector>

#include "wire/batch_finder.h"
#include "wire/operations.h"

namespace ratebook {

// One book and its pinned views, driven by requests in bytes. A request is an Operation, the number of a view
// (0 for the book itself), and the operation's arguments. Any bytes are safe to pass.
class Session {
 public:
  // Where the parts of a reply lie, until the next call. If `failed`, the JSON is an error's code, message
  // and details.
  struct Header {
    uintptr_t failed;
    const char* json;
    uintptr_t jsonSize;
    const uint32_t* words;
    uintptr_t wordCount;
    const char* blob;
    uintptr_t blobSize;
  };

  // Room for the next request, or for the snapshot that Open reads. Null if memory is out.
  char* reserveRequest(size_t size) { return request_.tryReset(size) ? request_.data() : nullptr; }
  char* reserveSnapshot(size_t size) { return snapshot_.tryReset(size) ? snapshot_.data() : nullptr; }
  // Runs the first `size` bytes of the reserved request.
  const Header& call(size_t size);

 private:
  Status dispatch(Reader& in);
  Status open();
  Status pin(const Book& book);
  Status save(const Book& book);
  Status build(Operation operation, Reader& in);

  Buffer request_;
  Buffer snapshot_;
  Reply reply_;
  Header header_{};
  std::vector<std::unique_ptr<Book>> views_;
  std::vector<uint32_t> freeViews_;
  std::unique_ptr<Book> draft_;  // What the builder has been given so far.
  BatchFinder finder_;
};

}  // namespace ratebook
