#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "base/result.h"
#include "wire/session.h"

namespace ratebook::fuzz {

// Stops the run, so that libFuzzer keeps the input.
void require(bool holds, std::string_view what);

inline std::string_view bytesOf(const uint8_t* data, size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

// The first byte of a request.
uint8_t codeOf(std::string_view operation);

// A copy of a reply.
struct Answer {
  bool failed = false;
  std::string json;
  std::string words;
  std::string blob;

  bool operator==(const Answer&) const = default;
  bool undecoded() const { return failed && json.find("cannot read the request") != std::string::npos; }
};

// Calls a Session as the runtime does, and requires every reply to be JSON.
class Driver {
 public:
  Answer open(std::string_view snapshot);
  Answer send(std::string_view request);
  // An operation that has no arguments.
  Answer ask(std::string_view operation);

 private:
  wire::Session session_;
};

// In the order of `books` in samples.js.
constexpr std::array<std::string_view, 6> kSampleNames = {"shop", "hotel", "clinic",
                                                          "grid", "lodge", "courier"};

// A file of the committed corpus.
std::string corpusFile(std::string_view target, std::string_view name);
inline std::string sampleSnapshot(std::string_view name) { return corpusFile("snapshot", name); }

}  // namespace ratebook::fuzz
