// The codings of a stored table: that each reads back, is chosen where it pays, and is bounded by its room.
#include <array>
#include <set>

#include "base/json.h"
#include "book/snapshot.h"
#include "core/books.h"
#include "table/stored/numbers.h"
#include "table/stored/table_reader.h"
#include "table/stored/table_writer.h"

namespace ratebook::test {
namespace {

using Numbers = std::vector<uint64_t>;

struct Written {
  Buffer bytes;
  std::vector<char> room;
};

Written write(const Numbers& numbers) {
  Written written;
  const auto numberAt = [&](uint32_t at) { return numbers[at]; };
  written.room.resize(StoredNumbers(static_cast<uint32_t>(numbers.size()), numberAt).write(written.bytes));
  return written;
}

std::optional<Numbers> read(std::string_view bytes, size_t count, std::span<char> memory) {
  Reader in(bytes);
  Room room(memory);
  const Packed packed = StoredNumbers::read(in, static_cast<uint32_t>(count), room);
  if (!in.finished()) return std::nullopt;
  Numbers numbers(count);
  for (uint32_t at = 0; at < count; ++at) numbers[at] = packed[at];
  return numbers;
}

Numbers randomNumbers(Random& random) {
  const uint32_t bits = random.pick({1U, 4U, 7U, 13U, 33U, 57U, 64U});
  const uint32_t longestRun = random.pick({1U, 1U, 300U});
  const uint32_t shape = random.below(4);
  Numbers numbers;
  uint64_t value = random.bits() >> (64 - bits);
  for (const uint32_t count = random.pick({0U, 1U, 40U, 3000U}); numbers.size() < count;) {
    const uint64_t step = random.below(9) - uint64_t{4};
    if (shape < 2) value = random.bits() >> (64 - (shape == 0 || random.oneIn(50) ? bits : 1));
    for (uint32_t left = 1 + random.below(longestRun); left > 0; --left)
      numbers.push_back(shape == 2 ? value += step : value);
  }
  return numbers;
}

TEST(StoredNumbers, HasItsSpecifiedLayout) {
  Numbers numbers(1000, 1006);
  for (uint64_t at = 0; at < numbers.size(); ++at) numbers[at] = 7 + at;
  EXPECT_EQ(write(numbers).bytes.view(),
            std::string_view("\x83\x10\x02\0\0\0\x0e\x02\x03\0\0\0\0\xe6\x07", 15));
}

TEST(StoredNumbers, ReadsBackInEveryCodingAndNeedsAllOfItsRoom) {
  Random random(1);
  std::set<int> codings;
  for (int trial = 0; trial < 300; ++trial) {
    const Numbers numbers = randomNumbers(random);
    Written written = write(numbers);
    const std::string_view bytes = written.bytes.view();
    ASSERT_EQ(read(bytes, numbers.size(), written.room), numbers);
    ASSERT_FALSE(read(bytes.substr(0, bytes.size() - 1), numbers.size(), written.room));
    codings.insert(std::max(static_cast<uint8_t>(bytes[0]) - 127, 0));
    if (written.room.empty()) continue;
    ASSERT_FALSE(read(bytes, numbers.size(), std::span(written.room).subspan(1)));
    written.room.resize(written.room.size() + 8);
    ASSERT_FALSE(read(bytes, numbers.size() + 1, written.room));
    ASSERT_FALSE(read(bytes, numbers.size() - 1, written.room));
  }
  EXPECT_EQ(codings.size(), 5U);
}

// The size of the last table. All of them must read back as they were.
size_t storedSize(const std::vector<std::shared_ptr<const BaseTable>>& tables, const TextPattern& ids = {}) {
  TableWriter writer;
  std::vector<Buffer> sections(tables.size());
  for (size_t at = 0; at < tables.size(); ++at) writer.write(*tables[at], ids, sections[at]);
  std::vector<char> room(writer.room());
  TableReader reader(nullptr, kCodedFormat, Room(room));
  for (size_t at = 0; at < tables.size(); ++at) {
    std::array<Buffer, 2> plain;
    writeInFormatOne(*tables[at], plain[0]);
    writeInFormatOne(**reader.read(sections[at].view()), plain[1]);
    EXPECT_TRUE(plain[0].view() == plain[1].view());
  }
  return sections.back().size();
}

std::string randomHex(Random& random, size_t digits) {
  std::string hex;
  while (hex.size() < digits) hex += "0123456789abcdef"[random.below(16)];
  return hex;
}

std::string randomUuid(Random& random) {
  std::string uuid = randomHex(random, 36);
  for (const size_t at : {8, 13, 18, 23}) uuid[at] = '-';
  return uuid;
}

constexpr int64_t kRows = 2000;

TEST(TableWriter, StoresAColumnOnceForEachValueOfItsKey) {
  Random random(2);
  std::vector<Cells> rows;
  for (int64_t row = 0; row < kRows; ++row) {
    const int64_t station = random.below(200);
    rows.push_back({text(digitsOf(row)), whole(station), whole(station * 7919 % 199)});
  }
  const size_t size =
      storedSize({baseOf({idField(), {"code", FieldType::Integer}, {"zone", FieldType::Integer}}, rows)});
  EXPECT_LT(size, kRows * 3 / 2) << "the two columns take a byte a row each";
}

TEST(TableWriter, BorrowsTextsFromAnEarlierDictionary) {
  Random random(3);
  for (const bool uuids : {false, true}) {
    std::vector<Cells> homes;
    std::vector<Cells> prices;
    for (int64_t row = 0; row < kRows; ++row) {
      homes.push_back({text(uuids ? randomUuid(random) : randomHex(random, 30))});
      prices.push_back({text(digitsOf(row)), row % 100 == 7 ? text(randomUuid(random)) : homes.back()[0]});
    }
    const auto first = baseOf({idField()}, homes);
    EXPECT_GT(storedSize({first}), kRows * 14);
    EXPECT_LT(storedSize({first}), uuids ? kRows * 16 : kRows * 31);
    EXPECT_LT(storedSize({first, baseOf({idField(), {"home"}}, prices)}), kRows * 6);
  }
}

std::shared_ptr<const BaseTable> blocks(int64_t count) {
  Random random(4);
  std::vector<Cells> rows;
  for (int64_t row = 0; row < count; ++row) {
    const Instant from = berlin(1 + row % 250);
    const std::string room = "room-" + digitsOf(row / 250);
    const std::string date = instantText(from + kDayMs / 2).substr(0, 10);
    rows.push_back({text(row % 9 == 0 ? randomHex(random, 6) : joined({"days:", room, ":", date})),
                    text(room), whole(from)});
  }
  return baseOf({idField(), {"room"}, {"from", FieldType::Datetime}}, rows, {1, 2});
}

TEST(TableWriter, LeavesOutIdsThatFollowFromTheirRows) {
  const TextPattern pattern{{{"days:", 1}, {":", 2}}, kDayMs / 2};
  EXPECT_LT(storedSize({blocks(kRows)}, pattern), storedSize({blocks(kRows)}) * 3 / 4);
}

// Under ASan this also covers the reads and writes.
TEST(TableReader, SurvivesAnyChangedByte) {
  std::vector<Cells> rows;
  Random random(5);
  for (int64_t row = 0; row < 160; ++row) {
    const int64_t key = random.below(12);
    rows.push_back({text("a long label " + digitsOf(row)), text("a long label " + digitsOf(key * 11)),
                    whole(key * key)});
  }
  const TextPattern pattern{{{"days:", 1}, {":", 2}}, kDayMs / 2};
  for (const auto& table :
       {blocks(60), baseOf({idField(), {"twin"}, {"square", FieldType::Integer}}, rows)}) {
    TableWriter writer;
    Buffer section;
    writer.write(*table, pattern, section);
    std::vector<char> room(writer.room());
    size_t refused = 0;
    for (size_t at = 0; at < section.size(); ++at) {
      for (const int flip : {0x01, 0x02, 0x80, 0xff}) {
        std::vector<char> changed(section.view().begin(), section.view().end());
        changed[at] = static_cast<char>(changed[at] ^ flip);
        const auto read =
            TableReader(nullptr, kCodedFormat, Room(room)).read({changed.data(), changed.size()});
        refused += read.ok() ? 0 : 1;
        for (Row row = 0; read.ok() && row < (*read)->rows; row += 7)
          ASSERT_EQ(Table(*read).cells(row).size(), 3U);
      }
    }
    EXPECT_GT(refused, section.size());
  }
}

TEST(Snapshot, IsRefusedBeforeItUnpacksToMoreThanTheLimit) {
  NewColumn ids(idField());
  for (int64_t row = 0; row < 50'000; ++row) ids.add(text(digitsOf(row)));
  NewTable table{std::string(kResources), {}};
  table.columns.push_back(std::move(ids));
  Builder builder;
  ASSERT_TRUE(builder.addTable(std::move(table)).ok());
  const Bytes snapshot = *builder.finish();
  EXPECT_LT(snapshot.view().size(), 300U);
  EXPECT_EQ(Book::open(snapshot, {}, 200'000).error().code, ErrorCode::LimitExceeded);
  EXPECT_EQ(*Book::open(snapshot, {}, 210'000)->count(kResources, {}), 50'000U);

  const auto claiming = [&](uint64_t size) {
    Sections sections = *readSnapshot(snapshot.view());
    sections.all(Section::Room) = {{reinterpret_cast<const char*>(&size), sizeof size}};
    return openBytes(writeSnapshot(sections)->view()).error().code;
  };
  EXPECT_EQ(claiming(199'000), ErrorCode::CorruptSnapshot);
  EXPECT_EQ(claiming(uint64_t{1} << 31), ErrorCode::LimitExceeded);
  EXPECT_EQ(claiming(UINT64_MAX), ErrorCode::LimitExceeded);
}

}  // namespace
}  // namespace ratebook::test
