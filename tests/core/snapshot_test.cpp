// The snapshot's envelope, and what damage does to it.
#include "book/snapshot.h"

#include "core/books.h"

namespace ratebook::test {
namespace {

constexpr size_t kVersionAt = 8;
constexpr size_t kDirectoryAt = 32;
constexpr size_t kEntryBytes = 16;

std::string sample() {
  Diary diary;
  diary.resources["room"] = Diary::resource("room", {whole(2)});
  diary.reservations["r"] = Diary::reservation("r", "room", {berlin(1), berlin(3)});
  PriceList list;
  list.addCondition({"country"}, Condition::Kind::Rules);
  list.put("p", "49.90", {rule(Operator::Ne, {text("DE")})});
  return std::string(diary.build(&list).save()->view());
}

std::string sealed(std::string_view snapshot) {
  Buffer bytes;
  bytes.append(snapshot);
  sealSnapshot(bytes);
  return std::string(bytes.view());
}

// As a later version might write it: one more entry, for a section at the end.
std::string withSection(std::string snapshot, std::string_view tag, uint32_t flags) {
  const auto count = load<uint32_t>(&snapshot[12]);
  for (size_t entry = 0; entry < count; ++entry) {
    char* offset = &snapshot[kDirectoryAt + entry * kEntryBytes + 8];
    store<uint32_t>(offset, load<uint32_t>(offset) + kEntryBytes);
  }
  Buffer entry;
  entry.append(tag);
  for (const size_t number : {size_t{flags}, snapshot.size() + kEntryBytes, size_t{16}})
    entry.u32(static_cast<uint32_t>(number));
  snapshot.insert(kDirectoryAt, entry.view());
  snapshot += "from the future.";
  store(&snapshot[12], count + 1);
  store<uint64_t>(&snapshot[16], snapshot.size());
  return sealed(snapshot);
}

std::string outcomeOf(std::string_view snapshot) {
  const auto book = openBytes(snapshot);
  return book.ok() ? "opens" : joined({nameOf(book.error().code), ": ", book.error().message});
}

TEST(Snapshot, HasItsSpecifiedEnvelope) {
  Sections sections;
  sections.format = 1;  // The envelope is the same in both.
  sections.add(Section::Zone, "UTC");
  std::string hex;
  auto snapshot = writeSnapshot(sections);
  for (const char byte : snapshot->view())
    hex += {"0123456789abcdef"[(byte >> 4) & 15], "0123456789abcdef"[byte & 15]};
  EXPECT_EQ(hex,
            "52415445424f4f4b0100000001000000"
            "40000000000000000f81fef06ebc3cfe"
            "5a4f4e45010000003000000003000000"
            "55544300000000000000000000000000");
}

TEST(Snapshot, SavesTheBytesThatItOpened) {
  const std::string snapshot = sample();
  EXPECT_TRUE(openBytes(snapshot)->save()->view() == snapshot);
}

TEST(Snapshot, SkipsAnUnknownOptionalSection) {
  auto book = openBytes(withSection(sample(), "NEXT", 0));
  ASSERT_TRUE(book.ok());
  EXPECT_TRUE(book->save()->view() == sample());
}

TEST(Snapshot, TellsTooNewFromDamaged) {
  EXPECT_TRUE(outcomeOf(withSection(sample(), "NEXT", 1))
                  .starts_with("UNSUPPORTED_VERSION: The snapshot has a section \"NEXT\""));
  std::string snapshot = sample();
  snapshot[kVersionAt] = 3;
  EXPECT_TRUE(outcomeOf(sealed(snapshot)).starts_with("UNSUPPORTED_VERSION: The snapshot has format 3"));
  snapshot[kVersionAt] = 0;
  EXPECT_TRUE(outcomeOf(sealed(snapshot)).starts_with("CORRUPT_SNAPSHOT"));
  EXPECT_TRUE(outcomeOf("\n<!doctype html>").starts_with("CORRUPT_SNAPSHOT: This is an HTML page"));
  EXPECT_TRUE(
      outcomeOf(sample() + "x").starts_with("CORRUPT_SNAPSHOT: The snapshot is damaged: it is too long"));
}

TEST(Snapshot, RefusesEveryCutAndEveryChangedByte) {
  std::string snapshot = sample();
  for (size_t at = 0; at < snapshot.size(); ++at) {
    ASSERT_TRUE(outcomeOf(snapshot.substr(0, at)).starts_with("CORRUPT_SNAPSHOT")) << at;
    for (const int flip : {0x01, 0x80, 0xff}) {
      snapshot[at] = static_cast<char>(snapshot[at] ^ flip);
      const bool newer = load<uint32_t>(&snapshot[kVersionAt]) > kFormatVersion;
      ASSERT_TRUE(outcomeOf(snapshot).starts_with(newer ? "UNSUPPORTED_VERSION" : "CORRUPT_SNAPSHOT")) << at;
      snapshot[at] = static_cast<char>(snapshot[at] ^ flip);
    }
  }
}

TEST(Snapshot, RefusesAnySectionThatIsMissingOrCutBehindAValidChecksum) {
  const std::string snapshot = sample();
  for (const Section section : {Section::Prices, Section::PriceSchema, Section::Resources,
                                Section::Reservations, Section::CalendarSchema, Section::CalendarId}) {
    Sections sections = *readSnapshot(snapshot);
    while (!sections.all(section)[0].empty()) {
      sections.all(section)[0].remove_suffix(1);
      ASSERT_TRUE(outcomeOf(writeSnapshot(sections)->view()).starts_with("CORRUPT_SNAPSHOT"));
    }
    sections.all(section).clear();
    // Without its table, a book has no prices or no calendar.
    const bool optional = section == Section::Prices || section == Section::Reservations;
    EXPECT_TRUE(
        outcomeOf(writeSnapshot(sections)->view()).starts_with(optional ? "opens" : "CORRUPT_SNAPSHOT"));
  }
}

// On a 32-bit target, a size that wraps would pass a careless check. Under ASan this also covers the reads.
TEST(Snapshot, SurvivesAHugeNumberAtEveryOffset) {
  const std::string snapshot = sample();
  size_t refused = 0;
  for (size_t at = kVersionAt; at + 4 <= snapshot.size(); ++at) {
    for (const uint32_t number : {0x1000'0000U, 0x2000'0001U, 0x8000'0000U, 0xffff'ffffU}) {
      std::string changed = snapshot;
      store(&changed[at], number);
      auto book = openBytes(sealed(changed));
      refused += book.ok() ? 0 : 1;
      for (const Schema& table : book.ok() ? book->tables() : std::vector<Schema>()) {
        const std::string id = book->list(table.name(), {}, 1)->at(0).id();
        ASSERT_EQ(book->get(table.name(), id)->value().id(), id) << at;
      }
    }
  }
  EXPECT_GT(refused, 1000U);
}

// As a release that stores this by name would write it.
std::string withSetting(std::string_view table, std::string_view name, const Value& value) {
  const std::string snapshot = sample();
  Sections sections = *readSnapshot(snapshot);
  Buffer setting;
  setting.text(table);
  setting.text(name);
  storeValue(setting, value);
  setting.u32(kNoField);
  sections.add(Section::Setting, setting.view());
  return std::string(writeSnapshot(sections)->view());
}

TEST(Snapshot, ObeysASettingThatItKnowsAndRefusesAnyOther) {
  const Book book = *openBytes(withSetting(kReservations, "minNights", whole(3)));
  EXPECT_FALSE(*book.isAvailable("room", {{berlin(5), berlin(7)}}));
  EXPECT_TRUE(*reopened(book).isAvailable("room", {{berlin(5), berlin(8)}}));
  // The first release stored this for an array with a hole in it.
  EXPECT_EQ(outcomeOf(withSetting(kReservations, "checkInDays", text("sat||sun"))), "opens");
  EXPECT_TRUE(outcomeOf(withSetting(kReservations, "fullMoon", whole(1)))
                  .starts_with("UNSUPPORTED_VERSION: The snapshot has a calendar rule \"fullMoon\""));
  EXPECT_TRUE(outcomeOf(withSetting(kPrices, "haggle", whole(1))).starts_with("UNSUPPORTED_VERSION"));
  EXPECT_TRUE(
      outcomeOf(withSetting(kReservations, "minNights", text("two"))).starts_with("CORRUPT_SNAPSHOT"));
  EXPECT_TRUE(outcomeOf(withSetting("rooms", "minNights", whole(1))).starts_with("CORRUPT_SNAPSHOT"));
}

TEST(Snapshot, NamesItsCalendarByWhatDecidesAvailability) {
  Book book = *openBytes(sample());
  const uint64_t id = book.calendarId();
  ASSERT_EQ(*book.remove(kPrices, {"p"}), 1U);
  EXPECT_EQ(reopened(book).calendarId(), id);
  Book larger = book;
  const Cells room = Diary::resource("room", {whole(3)});
  ASSERT_TRUE(larger.upsert(kResources, {{room.begin(), room.end()}}).ok());
  EXPECT_NE(reopened(larger).calendarId(), id);
  ASSERT_EQ(*book.remove(kReservations, {"r"}), 1U);
  EXPECT_NE(reopened(book).calendarId(), id);
}

}  // namespace
}  // namespace ratebook::test
