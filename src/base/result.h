#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace ratebook {

enum class ErrorCode : uint8_t {
  InvalidInput,
  InvalidQuery,
  UnknownResource,
  InvalidCursor,
  LimitExceeded,
  NoPrice,
  OutOfBounds,
  Unavailable,
  Conflict,
  CorruptSnapshot,
  UnsupportedVersion,
};

// The name that users see, such as "INVALID_QUERY".
std::string_view nameOf(ErrorCode code);

struct Error {
  ErrorCode code;
  std::string message;
  std::string details;  // A JSON object, or empty.
};

// Success, or an error. Success costs one null pointer.
class [[nodiscard]] Status {
 public:
  Status() = default;
  explicit Status(Error error);
  Status(Status&& other) noexcept : error_(std::exchange(other.error_, nullptr)) {}
  Status& operator=(Status&& other) noexcept {
    std::swap(error_, other.error_);
    return *this;
  }
  ~Status() {
    if (error_ != nullptr) release();
  }

  bool ok() const { return error_ == nullptr; }
  // Requires !ok().
  Error& error() const { return *error_; }
  Status takeStatus() { return std::move(*this); }

 private:
  void release();

  Error* error_ = nullptr;  // Owned; freed out of line, which keeps every early return small.
};

using Parts = std::initializer_list<std::string_view>;

std::string joined(Parts parts);
Status fail(ErrorCode code, Parts message, std::string details = {});
// A damaged snapshot; `what` names the part.
Status corrupt(std::string_view what);

template <typename T>
class [[nodiscard]] Result {
 public:
  Result(T value) : value_(std::move(value)) {}
  // Requires !failure.ok().
  Result(Status failure) : status_(std::move(failure)) {}

  bool ok() const { return status_.ok(); }
  Error& error() const { return status_.error(); }
  Status takeStatus() { return std::move(status_); }
  T& operator*() { return *value_; }
  T* operator->() { return &*value_; }

 private:
  std::optional<T> value_;
  Status status_;
};

}  // namespace ratebook

// Returns from the calling function if a Status or Result failed.
#define RB_TRY(expression)                                                   \
  do {                                                                       \
    if (auto&& tried = (expression); !tried.ok()) return tried.takeStatus(); \
  } while (false)

// Declares `name` as a Result's value, or returns its error.
#define RB_LET(name, expression)                            \
  auto name##Result = (expression);                         \
  if (!name##Result.ok()) return name##Result.takeStatus(); \
  auto& name = *name##Result  // NOLINT(bugprone-macro-parentheses): a declaration
