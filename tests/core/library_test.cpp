// What the public interface adds to the layers below it: named tables, versions, and checks of its arguments.
#include <thread>

#include "core/books.h"

namespace ratebook::test {
namespace {

template <typename Checked>
std::string outcomeOf(const Checked& result) {
  return result.ok() ? "ok" : joined({nameOf(result.error().code), ": ", result.error().message});
}

template <typename Checked>
testing::AssertionResult failsWith(const Checked& result, std::string_view start) {
  const std::string outcome = outcomeOf(result);
  return outcome.starts_with(start) ? testing::AssertionSuccess() : testing::AssertionFailure() << outcome;
}

PriceList plans(std::string_view basic) {
  PriceList list;
  list.addCondition({"plan"});
  list.addCondition({"seats", FieldType::Integer}, Condition::Kind::Threshold);
  list.put("basic", basic, {text("basic"), whole(1)});
  list.put("bulk", "8.00", {text("basic"), whole(10)});
  return list;
}

NewTable zones() {
  return newTable("zones", {idField(), {"zone", FieldType::Integer}},
                  {{text("DE"), whole(1)}, {text("US"), whole(3)}});
}

// Prices, a second table of prices, and a plain table.
Book shop() {
  Builder builder;
  EXPECT_TRUE(builder.addTable(zones()).ok());
  plans("2.50").addTo(builder, "extras");
  plans("10.00").addTo(builder);
  return *Book::open(*builder.finish());
}

Purchase basic(int64_t seats) { return {{"plan", {text("basic")}}, {"seats", {whole(seats)}}}; }
NewRow basicAt(std::string_view amount) {
  return {text("basic"), decimal(amount), Value(), text("basic"), whole(1)};
}

std::string amountIn(const Book& book, std::string_view table) {
  return book.find(table, basic(1))->price->cell("amount")->decimal().text();
}

TEST(Tables, AnyNumberOfThemAreSearchedWrittenSavedAndReplayed) {
  Book book = shop();
  Book other = book;
  EXPECT_EQ(amountIn(book, kPrices), "10.00");
  EXPECT_EQ(book.quote("extras", {{basic(3), {3}}})->total.text(), "7.50");
  EXPECT_EQ(idsOf(*book.list("zones", {Where::of("zone", {{{Operator::Gt, {whole(2)}}}}), {}, {}, {}}, 9)),
            Ids{"US"});

  ASSERT_TRUE(book.upsert("extras", {basicAt("2.75")}).ok());
  EXPECT_EQ(*book.remove("zones", {"DE", "FR"}), 1U);
  const Book saved = reopened(book);
  EXPECT_EQ(amountIn(saved, "extras") + " " + amountIn(saved, kPrices), "2.75 10.00");
  EXPECT_EQ(*saved.count("zones", {}), 1U);

  ASSERT_EQ(book.changes().size(), 2U);
  ASSERT_TRUE(other.apply(book.changes()).ok());
  EXPECT_TRUE(other.save()->view() == book.save()->view());
}

TEST(Tables, TakeTheChangesOfAnotherBookByTheNamesOfTheirFields) {
  const auto bookWith = [](const Field& first, const Field& second) {
    Builder builder;
    EXPECT_TRUE(builder.addTable(newTable("goods", {idField(), first, second}, {})).ok());
    return *Book::open(*builder.finish());
  };
  const Field cost{"cost", FieldType::Integer};
  const Field amount{"amount", FieldType::Decimal};
  Book book = bookWith(cost, amount);
  ASSERT_TRUE(book.upsert("goods", {{text("a"), whole(4), whole(12)}}).ok());
  Book swapped = bookWith(amount, cost);
  ASSERT_TRUE(swapped.apply(book.changes()).ok());
  EXPECT_EQ(swapped.get("goods", "a")->value().cell("amount")->decimal().text(), "12");
  EXPECT_TRUE(failsWith(bookWith(amount, {"cost", FieldType::Date}).apply(book.changes()), "UNKNOWN_FIELD"));
  EXPECT_TRUE(
      failsWith(bookWith(amount, {"weight", FieldType::Integer}).apply(book.changes()), "UNKNOWN_FIELD"));
}

TEST(Book, ABlockInPlaceOfABookingIsAChange) {
  Diary diary;
  diary.resources["hall"] = Diary::resource("hall", {whole(4)});
  diary.reservations["r"] = Diary::reservation("r", "hall", {berlin(1), berlin(3)});
  Book book = diary.build();
  Book replica = book;
  const Reservation block{"r", "hall", {{berlin(1), berlin(3)}, 1, true}, {}};
  EXPECT_TRUE(failsWith(book.reserve(block), "CONFLICT"));
  ASSERT_EQ(*book.remove(kReservations, {"r"}), 1U);
  EXPECT_EQ(book.reserve(block)->ask.seats, 4);
  ASSERT_TRUE(replica.apply(book.changes()).ok());
  EXPECT_FALSE(*replica.isAvailable("hall", {{berlin(1), berlin(2)}}));
  EXPECT_TRUE(failsWith(book.isAvailable("hall", {{INT64_MIN, 0}}), "OUT_OF_BOUNDS"));
}

TEST(Book, NeverQuotesPastBandsThatMayBeOfTheQuantity) {
  const Book book = shop();
  const std::vector<QuoteLine> lines = {{{{"plan", {text("basic")}}}, {50}}};
  EXPECT_TRUE(failsWith(book.quote(kPrices, lines),
                        "INVALID_QUERY: The price of line 1 of the quote depends on \"seats\""));
  EXPECT_EQ(book.quote(kPrices, lines, {{}, "seats", {}, {}, {}})->total.text(), "400.00");
}

TEST(Book, RefusesARuleThatAResultCouldNotShow) {
  PriceList list;
  list.addCondition({"size", FieldType::Integer}, Condition::Kind::Rules);
  const auto store = [&](const Rule& rule) {
    return list.book().upsert(kPrices, {{text("p"), whole(1), Value(), rule}});
  };
  EXPECT_TRUE(store({{{Operator::Ne, {whole(1)}}, {Operator::Lt, {whole(9)}}}}).ok());
  EXPECT_TRUE(failsWith(store({{{Operator::Ne, {whole(1)}}, {Operator::Ne, {whole(2)}}}}), "INVALID_INPUT"));
  EXPECT_TRUE(failsWith(store({{{Operator::Is, {whole(1)}}, {Operator::Lt, {whole(9)}}}}), "INVALID_INPUT"));
}

TEST(Builder, NeedsTheOffsetsOfAnyZoneButUtc) {
  const auto addCalendarIn = [](std::string zone) {
    Builder builder(std::move(zone));
    EXPECT_TRUE(builder.addTable(newTable(kResources, {idField()}, {})).ok());
    const std::vector<Field> fields = {idField(),
                                       idField("resource"),
                                       {"from", FieldType::Datetime},
                                       {"to", FieldType::Datetime},
                                       {"seats", FieldType::Integer}};
    return builder.addCalendar(newTable(kReservations, fields, {}), {{0, kDayMs}, false, {}, {}});
  };
  EXPECT_TRUE(addCalendarIn("UTC").ok());
  EXPECT_TRUE(failsWith(addCalendarIn("Pacific/Auckland"), "INVALID_INPUT: A calendar in"));
}

TEST(Tables, OfRowNumbersRefuseTheChangesOfOtherRows) {
  const auto numbered = [](int64_t zone) {
    NewTable table = newTable("zones", {idField(), {"zone", FieldType::Integer}}, {{text("1"), whole(zone)}});
    table.numbered = true;
    Builder builder;
    EXPECT_TRUE(builder.addTable(std::move(table)).ok());
    return *Book::open(*builder.finish());
  };
  Book book = numbered(4);
  ASSERT_EQ(*book.remove("zones", {"1"}), 1U);
  EXPECT_TRUE(numbered(4).apply(book.changes()).ok());
  EXPECT_TRUE(failsWith(numbered(5).apply(book.changes()), "CONFLICT"));
}

TEST(Book, CopiesAndResultsKeepTheirVersionThroughCompactingAndAfterTheBookHasGone) {
  std::optional<Book> book = shop();
  const Book pinned = *book;
  const Record record = *book->find(kPrices, basic(1))->price;
  const Paged<Record> page = *book->search(kPrices, {}, {1, {}, {}, {}, false});
  const std::string cursor = page.cursorOf(0);
  const Choices choices = book->options(kPrices, {}, {"plan"})->at(0);
  for (int cents = 0; cents < 2000; ++cents)
    ASSERT_TRUE(book->upsert(kPrices, {basicAt(Decimal{cents, 2}.text())}).ok());
  EXPECT_EQ(amountIn(*book, kPrices), "19.99");
  EXPECT_LT(book->schema(kPrices)->valueCount(PriceList::kAmount), 1000U) << "it was never compacted";
  book.reset();
  EXPECT_EQ(amountIn(pinned, kPrices), "10.00");
  EXPECT_EQ(record.cell("amount")->decimal().text(), "10.00");
  EXPECT_EQ(page.cursorOf(0), cursor);
  EXPECT_EQ(choices.values->at(0).low.value.text, "basic");
}

TEST(Book, NamesWhatIsWrongWithAnArgument) {
  Book book = shop();
  const auto where = [&](Where filter) { return book.count(kPrices, {std::move(filter), {}, {}, {}}); };
  EXPECT_TRUE(failsWith(book.count("taxes", {}), "INVALID_QUERY: This book has no table \"taxes\""));
  EXPECT_TRUE(failsWith(book.find("zones", {}), "INVALID_QUERY: The table \"zones\" holds no prices"));
  EXPECT_TRUE(failsWith(book.clashes(), "INVALID_QUERY: This book has no calendar"));
  EXPECT_TRUE(
      failsWith(book.reserve({"r", "room", {{0, 1}}, {}}), "INVALID_QUERY: This book has no calendar"));
  EXPECT_TRUE(failsWith(book.find(kPrices, {{"colour", {}}}),
                        "UNKNOWN_FIELD: The table has no condition \"colour\""));
  EXPECT_TRUE(failsWith(book.find(kPrices, {{"seats", {text("two")}}}),
                        "INVALID_QUERY: The fact \"seats\": \"two\""));
  EXPECT_TRUE(failsWith(where(Where::of(99, {})), "UNKNOWN_FIELD"));
  EXPECT_TRUE(failsWith(where(Where::of(int64_t{1} << 32, {})), "UNKNOWN_FIELD"));
  EXPECT_TRUE(
      failsWith(where(Where::of("seats", {{{Operator::Between, {whole(1)}}}})), "INVALID_QUERY: The filter"));
  EXPECT_TRUE(failsWith(book.search(kPrices, {}, {}), "INVALID_QUERY: A page needs"));
  EXPECT_TRUE(failsWith(book.quote(kPrices, {{basic(1), {-1}}}), "INVALID_QUERY: A quantity"));
}

TEST(Book, RefusesAllTheRowsOfAWriteIfOneDoesNotFit) {
  Book book = shop();
  const auto withCell = [&](size_t at, Input cell) {
    NewRow row = basicAt("1");
    row.resize(std::max(row.size(), at + 1));
    row[at] = std::move(cell);
    return book.upsert(kPrices, {basicAt("5"), row});
  };
  EXPECT_TRUE(failsWith(withCell(0, text("")), "INVALID_INPUT: Row 2, \"id\": it cannot be empty"));
  EXPECT_TRUE(
      failsWith(withCell(1, decimal("9223372036854775808")), "INVALID_INPUT: Row 2, \"amount\": \"92"));
  EXPECT_TRUE(
      failsWith(withCell(1, Value::ofDecimal({1234, 13})), "INVALID_INPUT: Row 2, \"amount\": a number"));
  EXPECT_TRUE(failsWith(withCell(3, Rule()), "INVALID_INPUT: Row 2, \"plan\": a rule cannot"));
  EXPECT_TRUE(failsWith(withCell(4, decimal("1.5")), "INVALID_INPUT: Row 2, \"seats\": 1.5 is not"));
  EXPECT_TRUE(failsWith(withCell(5, whole(1)), "INVALID_INPUT: Row 2, cell 6"));
  EXPECT_TRUE(failsWith(book.upsert(kPrices, {{text("short")}}), "INVALID_INPUT: Row 1, \"amount\""));
  EXPECT_TRUE(book.changes().empty());
}

TEST(Book, AsksTheHostForAnOffsetOnlyOutsideItsCalendar) {
  PriceList list;
  list.addCondition(idField("room"));
  list.addCondition({"at", FieldType::Datetime}, Condition::Kind::Threshold);
  list.addCondition({"weekday"});
  list.schema.stays = StayConditions{0, 1, 2, kNoCondition};
  for (const std::string_view weekday : kWeekdays) list.put(weekday, "1", {{}, {}, text(weekday)});
  const Bytes snapshot = *Diary().build(&list).save();
  const Book book = *Book::open(snapshot, [](Instant) { return -2 * kDayMs; });
  const auto weekdayAt = [&](Instant at) { return book.find(kPrices, {{"at", {whole(at)}}})->price->id(); };
  EXPECT_EQ(weekdayAt(berlin(2)), "tue");
  EXPECT_EQ(weekdayAt(berlin(1) - 1), "fri");
}

#ifndef __EMSCRIPTEN__
TEST(Book, ThreadsMayEachOpenTheSameBytes) {
  const Bytes snapshot = *shop().save();
  std::array<std::string, 4> amounts;
  {
    std::vector<std::jthread> threads;
    threads.reserve(amounts.size());
    for (size_t at = 0; at < amounts.size(); ++at) {
      threads.emplace_back([&, at] {
        Book book = *Book::open(snapshot);
        for (int write = 0; write < 1200; ++write)
          EXPECT_TRUE(book.upsert(kPrices, {basicAt(std::to_string(at))}).ok());
        amounts[at] = amountIn(book, kPrices);
      });
    }
  }
  EXPECT_EQ(amounts, (std::array<std::string, 4>{"0.00", "1.00", "2.00", "3.00"}));
}
#endif

// One Finder goes from book to book and from version to version, with the facts that it was told at the
// start.
TEST(Finder, AgreesWithTheModelAndWithFindWhateverBookItIsGiven) {
  forEachSeedAndMode(6, [](Random& random) {
    const auto plan = [&] { return text("plan " + std::to_string(random.below(6))); };
    const auto seats = [&] { return whole(random.below(9)); };
    const auto put = [&](PriceList& list) {
      const Cells cells = {random.oneIn(4) ? Value() : plan(), seats()};
      return inputsOf(list.fields, list.put(std::to_string(random.below(12)), "5", cells));
    };
    std::vector<std::pair<PriceList, Book>> books;
    for (int at = 0; at < 2; ++at) {
      PriceList list = plans("1");
      for (int row = 0; row < 4; ++row) put(list);
      books.emplace_back(list, list.book());
    }
    Finder finder;
    std::vector<Facts> purchases;
    std::vector<Finder::FactId> ids;
    while (purchases.size() < 20) {
      const Facts& facts = purchases.emplace_back(
          Facts{Fact{plan()}, random.oneIn(4) ? std::nullopt : std::optional(Fact{seats()})});
      for (ConditionIndex index = 0; index < facts.size(); ++index)
        ids.push_back(facts[index] ? finder.remember(index, *facts[index]) : Finder::kLeftOut);
    }
    for (int step = 0; step < 20; ++step) {
      if (random.oneIn(4)) books.push_back(books[random.below(books.size())]);
      auto& [list, book] = books[random.below(books.size())];
      ASSERT_TRUE(book.upsert(kPrices, {put(list)}).ok());
      const std::vector<Match> matches = *finder.find(book, kPrices, purchases.size(), ids);
      for (size_t at = 0; at < purchases.size(); ++at) {
        Ids expected;
        for (const Cells* row : list.candidates(purchases[at])) expected.push_back(row->front().text);
        for (const Match& match : {matches[at], *book.find(kPrices, purchaseOf(purchases[at]))})
          ASSERT_EQ(match.price ? Ids{match.price->id()} : sorted(idsOf(match.candidates)), expected);
      }
    }
  });
}

TEST(Finder, RefusesAnIdThatIsNotOfItsCondition) {
  const Book book = shop();
  Finder finder;
  const Finder::FactId plan = finder.remember(0, {text("basic")});
  const auto find = [&](std::vector<Finder::FactId> ids) { return finder.find(book, kPrices, 1, ids); };
  EXPECT_EQ(find({plan, Finder::kLeftOut})->at(0).outcome, Outcome::Incomplete);
  EXPECT_TRUE(failsWith(find({plan, plan}), "INVALID_QUERY: No fact"));
  EXPECT_TRUE(failsWith(find({plan}), "INVALID_QUERY: Each purchase"));
  finder.keepFirst(0);
  EXPECT_TRUE(failsWith(find({plan, Finder::kLeftOut}), "INVALID_QUERY: No fact"));
}

TEST(Builder, RefusesAFaultyTableAndStaysAsItWas) {
  Builder builder;
  ASSERT_TRUE(builder.addTable(zones()).ok());
  const std::string before(builder.finish()->view());
  const auto plain = [&](std::string_view name, const std::vector<Field>& fields,
                         const std::vector<Cells>& rows) {
    return builder.addTable(newTable(name, fields, rows));
  };
  for (const std::string_view name : {std::string_view("zones"), kPrices, kReservations, std::string_view()})
    EXPECT_TRUE(failsWith(plain(name, {idField()}, {}), "INVALID_INPUT: The name"));
  EXPECT_TRUE(failsWith(plain("a", {{"id"}}, {}), "INVALID_INPUT: The ids"));
  EXPECT_TRUE(failsWith(plain("a", {idField(), idField()}, {}), "INVALID_INPUT: The column \"id\" needs"));
  EXPECT_TRUE(failsWith(plain("a", {idField()}, {{whole(1)}}), "INVALID_INPUT: The column \"id\", cell 1"));
  EXPECT_EQ(plain("a", {idField()}, {{text("x")}, {text("y")}, {text("x")}}).error().details,
            R"({"duplicates":[{"first":0,"second":2}]})");

  const std::vector<Field> fields = {
      idField(), {"amount", FieldType::Decimal}, {"low", FieldType::Integer}, {"high", FieldType::Integer}};
  const auto prices = [&](const Cells& row, FieldIndex amount) {
    const Pricing pricing{amount, kNoField, {}, {{"size", ConditionKind::Range, 2, 3}}, {}, {}};
    return builder.addPrices(newTable("a", fields, {row}), pricing);
  };
  EXPECT_TRUE(
      failsWith(prices({text("p"), whole(1), whole(5), whole(4)}, 1), "INVALID_INPUT: Row 1: its range"));
  EXPECT_TRUE(failsWith(prices({text("p"), {}, {}, {}}, 1), "INVALID_INPUT: The pricing"));
  EXPECT_TRUE(failsWith(prices({text("p"), whole(1), {}, {}}, 7), "INVALID_INPUT: The pricing"));
  EXPECT_TRUE(failsWith(builder.addCalendar(zones(), {}), "INVALID_INPUT: A calendar needs resources"));
  EXPECT_TRUE(builder.finish()->view() == before);
}

TEST(NamedEnums, SpellTheirMembers) {
  EXPECT_EQ(nameOf(Operator::NotIn), "notIn");
  EXPECT_EQ(nameOf(Rounding::HalfEven), "half-even");
  EXPECT_EQ(nameOf(ErrorCode::OutOfBounds), "OUT_OF_BOUNDS");
  EXPECT_EQ(memberNamed<RuleKind>("checkInDays"), RuleKind::CheckInDays);
  EXPECT_FALSE(memberNamed<RuleKind>("CheckInDays"));
}

}  // namespace
}  // namespace ratebook::test
