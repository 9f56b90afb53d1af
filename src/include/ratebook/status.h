#pragma once

#include <cassert>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "ratebook/named_enum.h"

// The library throws nothing. A call that can fail returns a Status, or a Result that holds its answer.
// Running out of memory is fatal: the handler of std::set_new_handler is called, and then the program must
// end.
namespace ratebook {

RATEBOOK_SPELT_ENUM(ErrorCode, Capitals, InvalidInput, InvalidQuery, UnknownField, UnknownResource,
                    InvalidCursor, LimitExceeded, NoPrice, OutOfBounds, Unavailable, Conflict,
                    CorruptSnapshot, UnsupportedVersion, NotLoaded);

struct Error {
  ErrorCode code;
  std::string message;  // For people: the cause, and what to do about it.
  std::string details;  // For programs: a JSON object such as {"reason":"minNights"}, or empty.
};

// Success, or an error, which it owns. It shares nothing, so it may be handed to another thread.
class [[nodiscard]] Status {
 public:
  Status() = default;
  explicit Status(Error error);

  bool ok() const { return error_ == nullptr; }
  Error& error() const {
    assert(!ok());
    return *error_;
  }
  Status takeStatus() { return std::move(*this); }

 private:
  struct Delete {
    void operator()(Error* error) const;
  };

  std::unique_ptr<Error, Delete> error_;
};

// A value or an error, whichever it owns. Ask `ok` before reading either. Threads may do what T allows.
template <typename T>
class [[nodiscard]] Result {
 public:
  Result(T value) : value_(std::move(value)) {}
  Result(Status failure) : status_(std::move(failure)) { assert(!ok()); }

  bool ok() const { return status_.ok(); }
  Error& error() const { return status_.error(); }
  Status takeStatus() { return std::move(status_); }

  T& operator*() & { return *operator->(); }
  T operator*() && { return std::move(*operator->()); }
  const T& operator*() const& { return *operator->(); }
  T* operator->() {
    assert(value_);
    return &*value_;
  }
  const T* operator->() const {
    assert(value_);
    return &*value_;
  }

 private:
  std::optional<T> value_;
  Status status_;
};

}  // namespace ratebook
