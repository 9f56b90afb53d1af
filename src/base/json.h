#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "base/bytes.h"
#include "base/decimal.h"
#include "base/limits.h"

namespace ratebook {

// Writes JSON text, and the commas in it.
class Json {
 public:
  Json& beginObject() { return open('{'); }
  Json& endObject() { return close('}'); }
  Json& beginArray() { return open('['); }
  Json& endArray() { return close(']'); }

  Json& key(std::string_view name);
  Json& string(std::string_view text);
  Json& number(int64_t value);
  Json& boolean(bool value) { return raw(value ? "true" : "false"); }
  Json& null() { return raw("null"); }
  // As a string, to keep it exact.
  Json& decimal(const Decimal& value);
  // A value that is JSON already.
  Json& raw(std::string_view json);

  // For a string that needs no escapes: write its characters to the buffer, then call endString.
  Buffer& beginString();
  Json& endString() { return close('"'); }

  std::string_view view() const { return out_.view(); }
  // A reply this large is refused, so writers stop adding to it before memory runs out.
  bool isOverfull() const { return out_.size() > limits::kReplyBytes; }
  void clear();

 private:
  void separate();
  Json& open(char bracket);
  Json& close(char bracket);

  Buffer out_;
  bool afterValue_ = false;
};

// A user's text for a message: shortened, in quotes, with control characters escaped.
std::string shown(std::string_view text);
std::string digitsOf(int64_t value);

}  // namespace ratebook
