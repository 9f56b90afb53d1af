#include "base/result.h"

#include <array>

namespace ratebook {

std::string_view nameOf(ErrorCode code) {
  static constexpr std::array<std::string_view, 11> kNames = {
      "INVALID_INPUT",  "INVALID_QUERY",    "UNKNOWN_RESOURCE",   "INVALID_CURSOR",
      "LIMIT_EXCEEDED", "NO_PRICE",         "OUT_OF_BOUNDS",      "UNAVAILABLE",
      "CONFLICT",       "CORRUPT_SNAPSHOT", "UNSUPPORTED_VERSION"};
  return kNames[static_cast<size_t>(code)];
}

Status::Status(Error error) : error_(new Error(std::move(error))) {}

void Status::release() { delete error_; }

std::string joined(Parts parts) {
  std::string text;
  for (const std::string_view part : parts) text += part;
  return text;
}

Status fail(ErrorCode code, Parts message, std::string details) {
  return Status(Error{code, joined(message), std::move(details)});
}

Status corrupt(std::string_view what) {
  return fail(ErrorCode::CorruptSnapshot,
              {"The snapshot is damaged: ", what, ". Download or build it again."});
}

}  // namespace ratebook
