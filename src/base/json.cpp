#include "base/json.h"

namespace ratebook {

namespace {

void writeEscape(Buffer& out, uint8_t character) {
  constexpr std::string_view kHex = "0123456789abcdef";
  if (character == '"' || character == '\\') {
    out.append('\\');
    out.append(static_cast<char>(character));
    return;
  }
  out.append("\\u00");
  out.append(kHex[character >> 4]);
  out.append(kHex[character & 15]);
}

}  // namespace

void Json::separate() {
  if (afterValue_) out_.append(',');
}

Json& Json::open(char bracket) {
  separate();
  out_.append(bracket);
  afterValue_ = false;
  return *this;
}

Json& Json::close(char bracket) {
  out_.append(bracket);
  afterValue_ = true;
  return *this;
}

Buffer& Json::beginString() {
  open('"');
  return out_;
}

Json& Json::key(std::string_view name) {
  string(name);
  out_.append(':');
  afterValue_ = false;
  return *this;
}

Json& Json::string(std::string_view text) {
  if (isOverfull()) return *this;
  beginString();
  size_t written = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<uint8_t>(text[at]);
    // U+0080 to U+009F are terminal controls too, and messages are made of these strings.
    const bool wideControl = byte == 0xc2 && at + 1 < text.size() && (text[at + 1] & 0xe0) == 0x80;
    if (!wideControl && byte >= 0x20 && byte != '"' && byte != '\\' && byte != 0x7f) continue;
    out_.append(text.substr(written, at - written));
    writeEscape(out_, wideControl ? static_cast<uint8_t>(text[++at]) : byte);
    written = at + 1;
  }
  out_.append(text.substr(written));
  return endString();
}

Json& Json::number(int64_t value) {
  separate();
  writeDecimal(out_, {value});
  afterValue_ = true;
  return *this;
}

Json& Json::decimal(const Decimal& value) {
  writeDecimal(beginString(), value);
  return endString();
}

Json& Json::raw(std::string_view json) {
  separate();
  out_.append(json);
  afterValue_ = true;
  return *this;
}

void Json::clear() {
  out_.clear();
  afterValue_ = false;
}

std::string shown(std::string_view text) {
  constexpr size_t kLongest = 120;
  size_t length = text.size() > kLongest ? kLongest : text.size();
  while (length > 0 && length < text.size() && (text[length] & 0xc0) == 0x80) --length;
  Json json;
  json.string(text.substr(0, length));
  return std::string(json.view()) + (length < text.size() ? "…" : "");
}

std::string digitsOf(int64_t value) {
  Json json;
  return std::string(json.number(value).view());
}

}  // namespace ratebook
