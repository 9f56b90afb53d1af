// Totals through the library's own interface. tests/node/totals checks every option against a naive model.
#include "core/books.h"

namespace ratebook::test {
namespace {

using Kind = ConditionKind;

Setting term(TermName name, const Value& value) { return {std::string(nameOf(name)), value, kNoField}; }
Setting term(TermName name, std::string_view value) { return term(name, text(value)); }

// A table with no conditions and one row.
PriceList flatRate(std::string_view amount, std::vector<Setting> terms = {}) {
  PriceList list;
  list.terms = std::move(terms);
  list.put("only", amount, {});
  return list;
}

Result<Book> bookOf(const std::vector<std::pair<std::string, PriceList>>& tables,
                    const Diary* diary = nullptr) {
  Builder builder(diary == nullptr ? "UTC" : "Europe/Berlin");
  for (const auto& [name, list] : tables) list.addTo(builder, name);
  if (diary != nullptr) diary->addTo(builder);
  Result<Bytes> snapshot = builder.finish();
  return snapshot.ok() ? Book::open(*snapshot) : snapshot.takeStatus();
}

Order orderOf(std::initializer_list<int64_t> quantities, OrderFacts facts = {}) {
  Order order{std::move(facts), {}, {}};
  for (const int64_t quantity : quantities) order.lines.push_back({{}, {quantity, 0}});
  return order;
}

// Its net, tax and total, or the error's code.
std::string sumsOf(const Result<Bill>& bill) {
  if (!bill.ok()) return std::string(nameOf(bill.error().code));
  return bill->sums.net.text() + " " + bill->sums.tax.text() + " " + bill->sums.total.text();
}

TEST(Totals, AddTaxOrTakeItOut) {
  const Setting tax = term(TermName::Kind, "tax");
  const Book added = *bookOf({{"prices", flatRate("1.08")}, {"vat", flatRate("19", {tax})}});
  EXPECT_EQ(sumsOf(added.total(orderOf({3}))), "3.24 0.62 3.86");
  EXPECT_EQ(sumsOf(added.total(orderOf({3}), {1, Rounding::Down})), "3.2 0.6 3.8");
  EXPECT_EQ(sumsOf(added.total(orderOf({-1}))), "INVALID_QUERY");
  EXPECT_EQ(sumsOf(added.total(orderOf({INT64_MAX}))), "LIMIT_EXCEEDED");
  EXPECT_EQ(sumsOf(added.total(orderOf({1}, {{"colour", {text("red")}}}))), "UNKNOWN_FIELD");

  const Book included = reopened(*bookOf(
      {{"prices", flatRate("49.90")}, {"vat", flatRate("19", {tax, term(TermName::Included, whole(1))})}}));
  const Result<Bill> bill = included.total(orderOf({1}));
  EXPECT_EQ(sumsOf(bill), "41.93 7.97 49.90");
  EXPECT_EQ(bill->lines[0].steps[1].name, "vat");
  EXPECT_EQ(idsOf(bill->lines[0].steps[1].rows), Ids{"only"});
}

TEST(Totals, GraduateWithAFlatFeeForEachBandReached) {
  PriceList list;
  list.addCondition({"quantity", FieldType::Integer}, Kind::UpTo);
  list.fields.push_back({"fee", FieldType::Integer});
  list.terms = {term(TermName::Tiers, "graduated"), {"flat", {}, 5}};
  list.put("first", "10", {whole(10), whole(2)});
  list.put("second", "5", {whole(20), whole(3)});
  list.put("rest", "5", {{}, whole(3)});
  const Book book = list.book();
  for (const auto& [quantity, cost] : {std::pair{0, "2"}, {10, "102"}, {11, "110"}, {21, "163"}}) {
    EXPECT_EQ(book.total(orderOf({quantity}), {0})->sums.total.text(), cost);
    EXPECT_EQ(book.quote(kPrices, {{{}, {quantity, 0}}})->total.text(), cost);
  }
}

TEST(Totals, ReadAFactAsEachTableTypesIt) {
  PriceList prices;
  prices.addCondition({"zone"});
  prices.put("near", "10", {text("1")});
  prices.put("far", "20", {text("EU")});
  PriceList fees;
  fees.addCondition({"zone", FieldType::Integer});
  fees.terms = {term(TermName::Kind, "charge")};
  fees.put("fee", "1", {whole(1)});
  const Book book = *bookOf({{"prices", prices}, {"fees", fees}});
  const auto in = [&](const Value& zone, std::optional<FieldType> type) {
    return sumsOf(book.total(orderOf({1}, {{"zone", {zone}, type}})));
  };
  EXPECT_EQ(in(text("1"), FieldType::String), "11.00 0.00 11.00");
  EXPECT_EQ(in(whole(1), FieldType::Integer), "11.00 0.00 11.00");
  EXPECT_EQ(in(text("EU"), FieldType::String), "20.00 0.00 20.00");
  EXPECT_EQ(in(whole(1), FieldType::Boolean), "INVALID_QUERY");
  EXPECT_EQ(in(whole(1), std::nullopt), "INVALID_QUERY");
}

TEST(Totals, RefuseTermsThatDoNotFit) {
  const Setting charge = term(TermName::Kind, "charge");
  const Setting tax = term(TermName::Kind, "tax");
  for (const std::vector<Setting>& terms :
       std::vector<std::vector<Setting>>{{term(TermName::Kind, "bonus")},
                                         {term(TermName::Match, "all")},
                                         {{"colour", text("red"), kNoField}},
                                         {charge, term(TermName::Included, whole(1))},
                                         {charge, term(TermName::Tiers, "graduated")},
                                         {charge, term(TermName::Pack, whole(0))},
                                         {charge, {"flat", {}, 0}},
                                         {charge, {"flat", {}, 9}},
                                         {tax, term(TermName::Percent, whole(0))}}) {
    const PriceList list = flatRate("1");
    const Result<Schema> added = Builder().addPrices(newTable("fees", list.fields, listOf(list.rows)),
                                                     {1, kNoField, {}, {}, {}, terms});
    EXPECT_TRUE(!added.ok() && added.error().code == ErrorCode::InvalidInput) << terms.back().name;
  }
  const PriceList base = flatRate("1");
  EXPECT_FALSE(bookOf({{"fees", flatRate("1", {charge})}}).ok());
  EXPECT_FALSE(
      bookOf({{"prices", base}, {"vat", flatRate("1", {tax})}, {"fees", flatRate("1", {charge})}}).ok());
  EXPECT_FALSE(
      bookOf({{"prices", base}, {"fees", flatRate("1", {charge, term(TermName::Of, "fees")})}}).ok());
}

PriceList drawNightlyTable(Random& random, std::vector<Setting> terms, uint32_t rooms) {
  PriceList list({Step::Specific, Step::First});
  list.terms = std::move(terms);
  const bool isBase = list.terms.size() == 1;
  const bool byDate = isBase || random.oneIn(3);
  list.addCondition(idField("room"));
  if (byDate) list.addCondition({"date", FieldType::Date}, Kind::Threshold);
  if (isBase) list.schema.stays = StayConditions{0, 1, kNoCondition, kNoCondition};
  for (uint32_t at = 0; at < rooms * 2; ++at) {
    Cells cells = {random.oneIn(5) ? Value() : text(std::to_string(random.below(rooms)))};
    if (byDate) cells.push_back(random.oneIn(2) ? Value() : whole(kMarch1 + random.below(9)));
    list.put(std::to_string(at), std::to_string(random.between(1, isBase ? 90 : 30)) + ".125", cells);
  }
  return list;
}

// With the fast paths off, on and as usual, since a search shares little but the arithmetic with one total.
TEST(Totals, OfASearchForStaysAreThoseOfEachStay) {
  forEachSeedAndMode(40, [](Random& random) {
    constexpr uint32_t kRooms = 5;
    Diary diary;
    for (uint32_t room = 0; room < kRooms; ++room)
      diary.resources[std::to_string(room)] = Diary::resource(std::to_string(room));
    std::vector<std::pair<std::string, PriceList>> tables;
    tables.emplace_back(
        "prices", drawNightlyTable(random, {term(TermName::Currency, random.pick({"EUR", "JPY"}))}, kRooms));
    for (const char* kind : {"charge", "discount", "minimum", "tax"}) {
      if (random.oneIn(3)) continue;
      const bool percent = kind == std::string("tax") || random.oneIn(2);
      std::vector<Setting> terms = {term(TermName::Kind, kind),
                                    term(TermName::Per, random.pick({"unit", "line", "order"})),
                                    term(TermName::Percent, whole(percent ? 1 : 0))};
      tables.emplace_back(kind, drawNightlyTable(random, std::move(terms), kRooms));
    }
    const Book book = *bookOf(tables, &diary);

    const auto nights = static_cast<uint32_t>(random.between(1, 4));
    std::map<std::string, std::string> expected;
    for (const auto& [room, cells] : diary.resources) {
      std::optional<Decimal> least;
      for (int64_t day = 1; day + nights <= 10; ++day) {
        const Result<Bill> bill = book.total({{}, {}, OrderedStay{room, berlin(day), berlin(day + nights)}});
        ASSERT_TRUE(bill.ok() || bill.error().code == ErrorCode::NoPrice);
        if (!bill.ok() || (least && least->units <= bill->sums.total.units)) continue;
        least = bill->sums.total;
        expected[room] = std::to_string(day) + ": " + least->text();
      }
    }
    const auto page =
        book.stays({{{berlin(1), berlin(10)}}, nights, {}, {}, {}, {}}, {kRooms, {}, {}, {}, false});
    ASSERT_TRUE(page.ok()) << page.error().message;
    std::map<std::string, std::string> listed;
    for (const Stay& stay : page->items)
      listed[stay.resource.id()] = std::to_string(stay.from - kMarch1 + 1) + ": " + stay.total.text();
    ASSERT_EQ(listed, expected);
  });
}

}  // namespace
}  // namespace ratebook::test
