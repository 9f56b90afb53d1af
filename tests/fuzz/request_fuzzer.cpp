// An input is a byte that picks a sample book, then requests, each after its length as two bytes.
// They run with every fast path off, and again with every one on; the replies must be the same.
#include "base/shortcuts.h"
#include "fuzz/driver.h"
#include "fuzz/mutate.h"

using namespace ratebook;
using namespace ratebook::fuzz;

namespace {

constexpr size_t kMostRequests = 24;

const std::string& pickedSample(char pick) {
  static std::array<std::string, kSampleNames.size()> samples;
  const size_t at = static_cast<uint8_t>(pick) % samples.size();
  if (samples[at].empty()) samples[at] = sampleSnapshot(kSampleNames[at]);
  return samples[at];
}

using Requests = std::vector<std::string_view>;

Requests requestsIn(std::string_view input) {
  assert(!input.empty());
  Requests requests;
  for (input.remove_prefix(1); input.size() > 2 && requests.size() < kMostRequests;) {
    requests.push_back(input.substr(2, load<uint16_t>(input.data())));
    input.remove_prefix(2 + requests.back().size());
  }
  return requests;
}

// Gives the size written, which is cut at `mostBytes`.
size_t writeInput(uint8_t pick, const Requests& requests, uint8_t* out, size_t mostBytes) {
  Buffer input;
  input.u8(pick);
  for (const std::string_view request : requests) {
    store(input.extend(2), static_cast<uint16_t>(request.size()));
    input.append(request);
  }
  return input.view().copy(reinterpret_cast<char*>(out), mostBytes);
}

std::vector<Answer> answersTo(std::string_view input, Shortcuts mode) {
  shortcuts = mode;
  Driver driver;
  require(!driver.open(pickedSample(input[0])).failed, "the sample opens");
  std::vector<Answer> answers;
  bool written = false;
  for (const std::string_view request : requestsIn(input)) {
    const auto code = static_cast<uint8_t>(request.empty() ? 0 : request[0]);
    const bool writes = code < wire::operations().size() && wire::operations()[code].writes;
    const Answer before = writes ? driver.ask("changes") : Answer();
    const Answer& answer = answers.emplace_back(driver.send(request));
    written = written || (writes && !answer.failed);
    if (writes && answer.failed) require(driver.ask("changes") == before, "a refused write changes nothing");
    if (code == codeOf("finishBuild") && !answer.failed)
      require(!driver.open(answer.blob).failed, "what was built opens");
  }
  if (!written) return answers;
  const Answer saved = driver.ask("save");
  require(!saved.failed, saved.json);
  require(!driver.open(saved.blob).failed, "what was saved opens");
  answers.push_back(saved);
  return answers;
}

}  // namespace

// Seeds in an older encoding would still pass, but reach nothing.
extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  for (const char* seed : {"shop-build", "shop-find", "shop-search", "shop-write", "hotel-stays"}) {
    for (const Answer& answer : answersTo(corpusFile("request", seed), Shortcuts::WhenWorthIt))
      require(!answer.undecoded(), "the seeds can be decoded. Run `node tests/fuzz/seed.js`");
  }
  return 0;
}

// Mostly changes or drops one request, and leaves the others readable.
extern "C" size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t mostBytes, unsigned seed) {
  test::Random random(seed);
  Requests requests = size == 0 ? Requests() : requestsIn(bytesOf(data, size));
  if (requests.empty() || random.oneIn(16)) return LLVMFuzzerMutate(data, size, mostBytes);
  const uint32_t at = random.below(requests.size());
  const std::string changed = mutated(requests[at], random);
  requests[at] = changed;
  if (random.oneIn(12)) requests.erase(requests.begin() + at);
  return writeInput(data[0], requests, data, mostBytes);
}

// Puts a request of one input among those of another for the same book, so that reads meet all sorts of
// writes.
extern "C" size_t LLVMFuzzerCustomCrossOver(const uint8_t* data, size_t size, const uint8_t* other,
                                            size_t otherSize, uint8_t* out, size_t mostBytes, unsigned seed) {
  if (size == 0 || otherSize == 0 || data[0] % kSampleNames.size() != other[0] % kSampleNames.size())
    return 0;
  test::Random random(seed);
  Requests requests = requestsIn(bytesOf(data, size));
  const Requests others = requestsIn(bytesOf(other, otherSize));
  if (others.empty()) return 0;
  const uint32_t at = random.below(requests.size() + 1);
  requests.insert(requests.begin() + at, random.pick(others));
  return writeInput(data[0], requests, out, mostBytes);
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  if (size == 0) return 0;
  const std::vector<Answer> general = answersTo(bytesOf(data, size), Shortcuts::Never);
  const std::vector<Answer> fast = answersTo(bytesOf(data, size), Shortcuts::Always);
  for (size_t at = 0; at < general.size(); ++at) {
    if (general[at] != fast[at]) require(false, joined({general[at].json, " equals ", fast[at].json}));
  }
  return 0;
}
