#include "fuzz/driver.h"

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <iterator>

namespace ratebook::fuzz {

namespace {

// These take text that ends in a NUL, and give the end of what they skipped, or null if it is not JSON.
const char* skipString(const char* at) {
  if (*at != '"') return nullptr;
  for (++at; *at != '"'; ++at) {
    if (static_cast<uint8_t>(*at) < 0x20) return nullptr;
    if (*at == '\\' && *++at != 'u' && *at != '"' && *at != '\\') return nullptr;
  }
  return at + 1;
}

const char* skipValue(const char* at) {
  if (*at == '"') return skipString(at);
  if (*at != '[' && *at != '{') {
    const char* start = *at == '-' ? ++at : at;
    while ((*at >= '0' && *at <= '9') || (*at >= 'a' && *at <= 'u')) ++at;
    return at > start ? at : nullptr;
  }
  const char close = *at == '[' ? ']' : '}';
  if (at[1] == close) return at + 2;
  do {
    if (close == '}' && ((at = skipString(at + 1)) == nullptr || *at != ':')) return nullptr;
    if ((at = skipValue(at + 1)) == nullptr) return nullptr;
  } while (*at == ',');
  return *at == close ? at + 1 : nullptr;
}

std::string copyOf(const void* data, size_t size) {
  return size == 0 ? std::string() : std::string(static_cast<const char*>(data), size);
}

}  // namespace

void require(bool holds, std::string_view what) {
  if (holds) return;
  std::fprintf(stderr, "Does not hold: %.*s\n", static_cast<int>(what.size()), what.data());
  std::abort();
}

Answer Driver::open(std::string_view snapshot) {
  snapshot.copy(session_.reserveSnapshot(snapshot.size()), snapshot.size());
  return ask("open");
}

Answer Driver::send(std::string_view request) {
  request.copy(session_.reserveRequest(request.size()), request.size());
  const wire::Session::Header& header = session_.call(request.size());
  const auto part = [&](wire::ReplyPart which, size_t itemBytes) {
    const auto at = static_cast<size_t>(which);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): JavaScript gets addresses as numbers
    return copyOf(reinterpret_cast<const void*>(header[at]), header[at + 1] * itemBytes);
  };
  Answer answer{
      header[static_cast<size_t>(wire::ReplyPart::Failed)] != 0, part(wire::ReplyPart::Json, 1), {}, {}};
  require(skipValue(answer.json.c_str()) == answer.json.c_str() + answer.json.size(), answer.json);
  if (answer.failed) return answer;
  answer.words = part(wire::ReplyPart::Words, sizeof(uint32_t));
  answer.blob = part(wire::ReplyPart::Blob, 1);
  return answer;
}

Answer Driver::ask(std::string_view operation) {
  return send(std::string{static_cast<char>(codeOf(operation)), 0, 0, 0, 0});
}

uint8_t codeOf(std::string_view operation) {
  uint8_t code = 0;
  while (code < wire::operations().size() && wire::operations()[code].name != operation) ++code;
  require(code < wire::operations().size(), joined({"there is an operation ", operation}));
  return code;
}

std::string corpusFile(std::string_view target, std::string_view name) {
  std::ifstream file(joined({RATEBOOK_CORPUS, "/", target, "/", name}), std::ios::binary);
  require(file.good(), joined({"the corpus has ", target, "/", name}));
  return {std::istreambuf_iterator<char>(file), {}};
}

}  // namespace ratebook::fuzz
