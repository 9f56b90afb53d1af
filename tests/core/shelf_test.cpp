// Cutting a book into parts and joining them. tests/node/shelf checks every read against the whole book.
#include "ratebook/shelf.h"

#include "book/snapshot.h"
#include "core/books.h"

namespace ratebook::test {
namespace {

Book shop() {
  PriceList list({Step::Specific, Step::First});
  list.addCondition({"country"}, Condition::Kind::Rules);
  list.addCondition({"currency"});
  list.put("de", "10.00", {rule(Operator::Is, {text("DE")}), text("EUR")});
  list.put("de-too", "11.00", {rule(Operator::In, {text("DE")}), text("EUR")});
  list.put("us", "12.00", {rule(Operator::Is, {text("US")}), text("USD")});
  list.put("alps", "13.00", {rule(Operator::In, {text("AT"), text("CH")}), text("EUR")});
  list.put("else", "14.00", {Value(), text("EUR")});
  return list.book();
}

Book hotel() {
  Diary diary;
  for (const char* id : {"east", "west"}) {
    diary.resources[id] = Diary::resource(id);
    diary.reservations[id] = Diary::reservation(id, id, {berlin(1), berlin(3)});
  }
  return diary.build();
}

// A part for each group.
ShelfParts partsOf(const Book& book, std::string_view split, const char* only) {
  const Cutter cutter = *Cutter::of(book, split);
  ShelfParts shelf{cutter.head(), "v1", {*cutter.commonPart()}, std::vector{text(only)}, std::nullopt};
  for (uint32_t group = 0; group < cutter.groups().size(); ++group)
    shelf.parts.push_back(*cutter.part({{group, cutter.groups()[group].value.text}}));
  return shelf;
}

TEST(Shelf, HoldsTheRowsThatFitItsValuesAndRefusesTheRest) {
  EXPECT_EQ(Cutter::of(shop(), "country")->groups().size(), 2U);
  const Book book = *Book::join(partsOf(shop(), "country", "DE"));
  EXPECT_EQ(book.version(), "v1");
  EXPECT_EQ(book.schema(kPrices)->rowCount(), 3U);
  EXPECT_EQ(book.find(kPrices, {{"country", {text("DE")}}, {"currency", {text("EUR")}}})->price->id(), "de");
  EXPECT_EQ(book.find(kPrices, {{"country", {text("DE")}}})->outcome, Outcome::Incomplete)
      << "the whole list has two currencies";
  const Result<Match> other = book.find(kPrices, {{"country", {text("DE"), text("US")}}});
  EXPECT_EQ(other.error().code, ErrorCode::NotLoaded);
  EXPECT_EQ(other.error().details, R"({"values":["US"]})");
  EXPECT_EQ(book.save().error().code, ErrorCode::NotLoaded);
}

TEST(Shelf, KeepsTheCalendarOfTheWhole) {
  ShelfParts shelf = partsOf(hotel(), "id", "east");
  const Book east = *Book::join(shelf);
  EXPECT_EQ(east.calendarId(), hotel().calendarId());
  EXPECT_FALSE(*east.isAvailable("east", {{berlin(2), berlin(4)}}));
  EXPECT_EQ(east.isAvailable("west", {{berlin(5), berlin(6)}}).error().code, ErrorCode::NotLoaded);
  shelf.only.reset();
  EXPECT_TRUE(Book::join(shelf)->save()->view() == hotel().save()->view());
}

TEST(Shelf, RefusesAPartAsABookAndPartsThatDoNotBelongTogether) {
  ShelfParts shelf = partsOf(shop(), "country", "DE");
  EXPECT_EQ(Book::open(shelf.parts[0]).error().code, ErrorCode::CorruptSnapshot);
  shelf.parts.push_back(shelf.parts[1]);
  shelf.only.reset();
  EXPECT_EQ(Book::join(shelf).error().code, ErrorCode::CorruptSnapshot);
  shelf.parts.back() = partsOf(hotel(), "id", "east").parts[1];
  EXPECT_EQ(Book::join(shelf).error().code, ErrorCode::CorruptSnapshot);

  Book written = shop();
  ASSERT_EQ(*written.remove(kPrices, {"us"}), 1U);
  EXPECT_EQ(Cutter::of(written, "country").error().code, ErrorCode::InvalidInput);
}

// Under ASan this also covers the reads.
TEST(Shelf, SurvivesAnyChangedByteOfItsHeadOrBehindTheChecksumOfAPart) {
  size_t refused = 0;
  const auto use = [&](const ShelfParts& shelf) {
    const Result<Book> book = Book::join(shelf);
    refused += book.ok() ? 0 : 1;
    for (const Schema& table : book.ok() ? book->tables() : std::vector<Schema>()) {
      EXPECT_TRUE(book->facets(table.name(), {}, {}, [](auto&&...) {}).ok());
      (void)book->options(table.name(), {{0, {text("DE")}}}, {0, 1});
      (void)book->list(table.name(), {Where::of(0, {{{Operator::Is, {text("east")}}}}), {}, {}, {}}, 5);
    }
  };
  for (const ShelfParts& sound : {partsOf(shop(), "country", "DE"), partsOf(hotel(), "id", "east")}) {
    for (const int flip : {0x01, 0xff}) {
      for (size_t at = 0; at < sound.head.size(); ++at) {
        ShelfParts shelf = sound;
        shelf.head[at] = static_cast<char>(shelf.head[at] ^ flip);
        use(shelf);
      }
      for (size_t part = 0; part < 2; ++part) {
        for (size_t at = 0; at < sound.parts[part].view().size(); ++at) {
          Buffer bytes;
          bytes.append(sound.parts[part].view());
          bytes.data()[at] = static_cast<char>(bytes.data()[at] ^ flip);
          sealSnapshot(bytes);
          ShelfParts shelf = sound;
          shelf.parts[part] = std::string(bytes.view());
          use(shelf);
        }
      }
    }
  }
  EXPECT_GT(refused, 1000U);
}

}  // namespace
}  // namespace ratebook::test
