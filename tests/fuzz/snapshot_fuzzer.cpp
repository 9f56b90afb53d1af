// An input is a snapshot. Its size and checksum are repaired, so that damage reaches the readers behind them,
// and whatever opens gets every kind of query and write.
#include "base/shortcuts.h"
#include "book/snapshot.h"
#include "fuzz/mutate.h"
#include "fuzz/tour.h"
#include "ratebook/shelf.h"

using namespace ratebook;
using namespace ratebook::fuzz;

namespace {

constexpr size_t kSizeAt = 16;
constexpr size_t kChecksumAt = 24;
// A few bytes can unpack to more rows than a tour has time for.
constexpr size_t kMemoryLimit = 1 << 17;

std::shared_ptr<const Buffer> repaired(std::string_view input) {
  auto snapshot = std::make_shared<Buffer>();
  // Of the exact size, so that ASan sees a read past the end.
  require(snapshot->tryReset(input.size()), "there is memory");
  input.copy(snapshot->data(), input.size());
  if (input.size() >= kChecksumAt) store<uint64_t>(snapshot->data() + kSizeAt, input.size());
  sealSnapshot(*snapshot);
  return snapshot;
}

// Cuts the book by one of its fields, if that can be done, and joins the parts again for one value.
void cutAndJoin(const Book& book, uint8_t pick) {
  const std::vector<Schema> tables = book.tables();
  if (tables.empty()) return;
  const Schema& table = tables[pick % tables.size()];
  const Result<Cutter> cutter =
      Cutter::of(book, table.field(table.fields()[pick / 4 % table.fields().size()]).name);
  if (!cutter.ok() || cutter->groups().empty()) return;
  const uint32_t group = pick % cutter->groups().size();
  const Result<Bytes> common = cutter->commonPart();
  const Result<Bytes> part = cutter->part({{group, "label"}});
  if (!common.ok() || !part.ok()) return;
  const auto joined =
      Book::join({cutter->head(), "", {*common, *part}, std::vector{cutter->groups()[group].value}, {}});
  if (joined.ok()) (void)joined->facets(cutter->table().name(), {}, {cutter->field()}, [](auto&&...) {});
}

// The bytes of the checksum, which is replaced, choose the fast paths and the arguments.
int openAndTour(std::string_view input) {
  const std::shared_ptr<const Buffer> snapshot = repaired(input);
  auto book = Contents::open({snapshot->view(), snapshot}, kMemoryLimit);
  if (!book.ok()) {
    const ErrorCode code = book.error().code;
    require(code == ErrorCode::CorruptSnapshot || code == ErrorCode::UnsupportedVersion ||
                code == ErrorCode::LimitExceeded,
            "the code fits");
    return 0;
  }
  shortcuts = static_cast<Shortcuts>(static_cast<uint8_t>(input[kChecksumAt]) % 3);
  cutAndJoin(*Book::open({snapshot->view(), snapshot}), static_cast<uint8_t>(input[kChecksumAt + 2]));
  Driver driver;
  require(!driver.open(snapshot->view()).failed, "it opens in a session too");
  return tour(driver, *book, static_cast<uint8_t>(input[kChecksumAt + 1]));
}

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  for (const std::string_view name : kSampleNames)
    require(openAndTour(sampleSnapshot(name)) == 0, "tour.cpp writes requests as the core reads them");
  return 0;
}

// Mostly changes one section and writes the directory again, so that a section can grow and shrink.
extern "C" size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t mostBytes, unsigned seed) {
  test::Random random(seed);
  const std::shared_ptr<const Buffer> snapshot = repaired(bytesOf(data, size));
  auto sections = readSnapshot(snapshot->view());
  if (!sections.ok() || random.oneIn(8)) return LLVMFuzzerMutate(data, size, mostBytes);
  const auto pick = [&] { return &sections->all(static_cast<Section>(random.below(Sections::kKinds))); };
  std::vector<std::string_view>* picked = pick();
  for (int retry = 0; retry < 12 && (picked->empty() || picked->back().size() < 32); ++retry) picked = pick();
  if (picked->empty()) picked->emplace_back();
  const std::string bytes = mutated(picked->back(), random);
  picked->back() = bytes;
  auto written = writeSnapshot(*sections);
  if (written->size() > mostBytes) return LLVMFuzzerMutate(data, size, mostBytes);
  store(written->data() + kChecksumAt, random.bits());
  return written->view().copy(reinterpret_cast<char*>(data), mostBytes);
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  openAndTour(bytesOf(data, size));
  return 0;
}
