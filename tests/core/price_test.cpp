// find, options and check on random rule tables, and quotes with known totals.
#include <set>

#include "core/books.h"
#include "price/lookup.h"
#include "price/weekdays.h"

namespace ratebook::test {
namespace {

constexpr auto kDayInUtc = [](Instant instant) { return floorDivide(instant, kDayMs); };

using Kind = Condition::Kind;

// Cells hold 0 to 6, so these facts tell every two cells apart.
constexpr int kLowestFact = -1;
constexpr int kHighestFact = 7;

// A result lists 20 candidates at most, so all of them are read from a table of the layer below.
struct Prices {
  Book book;
  PriceTable table;
};

class Catalogue {
 public:
  Catalogue(Random& random, uint32_t conditions, bool withCurrency)
      : random_(random), list_(std::vector<Step>()) {
    for (const Step step :
         {Step::Priority, Step::Specific, random.pick({Step::Lowest, Step::Highest}), Step::First}) {
      auto& prefer = list_.schema.prefer;
      if (random.below(4) < (step <= Step::Specific ? 3U : 1U))
        prefer.insert(prefer.begin() + random.below(prefer.size() + 1), step);
    }
    for (uint32_t at = 0; at < conditions; ++at) {
      // The kinds with cells of their own are drawn in tests/node/conditions.
      const auto kind = random.pick(
          {Kind::Equals, Kind::Rules, Kind::Threshold, Kind::Range, Kind::UpTo, Kind::Over, Kind::Above});
      list_.addCondition({"c" + std::to_string(at), FieldType::Integer}, kind, random.oneIn(2));
      anyOneIn_.push_back(random.pick({2, 4, 1000}));
    }
    if (withCurrency) list_.addCondition({"currency"}, random.pick({Kind::Equals, Kind::Rules}));
    anyOneIn_.push_back(random.pick({4, 1000}));
    dollarOneIn_ = random.pick({2, 1000});
  }

  Prices build(uint32_t rows) {
    rowCount_ = rows;
    for (uint32_t at = 0; at < rows; ++at) put(at, ".50");
    return {list_.book(), list_.build()};
  }

  void write(Prices& prices) {
    for (uint32_t left = random_.pick({1, 1, 6}); left > 0; --left) {
      const uint32_t id = random_.below(rowCount_ + 3);
      if (random_.oneIn(3)) {
        prices.table.remove({text(std::to_string(id))});
        ASSERT_TRUE(prices.book.remove(kPrices, {std::to_string(id)}).ok());
        list_.rows.erase(std::to_string(id));
      } else {
        const Cells cells = put(id, random_.oneIn(8) ? ".125" : ".5");
        ASSERT_TRUE(prices.table.upsert({cells}).ok());
        ASSERT_TRUE(prices.book.upsert(kPrices, {inputsOf(list_.fields, cells)}).ok());
      }
    }
  }

  void checkFind(const Prices& both) {
    const PriceTable& prices = both.table;
    const bool complete = random_.oneIn(4);
    const Facts given = drawFacts();
    const Facts facts = completed(given, complete);
    const std::vector<const Cells*> expected = list_.candidates(facts);
    Ids ids;
    ConditionMask open = 0;
    bool comparesCurrencies = false;
    for (const Cells* row : expected) {
      ids.push_back(row->at(0).text);
      for (ConditionIndex index = 0; index < facts.size(); ++index)
        open |= !facts[index] && !list_.saysAny(*row, index) ? bitOf(index) : 0;
      for (size_t at = 0; at < expected.size() && !comparesCurrencies; ++at)
        list_.rank(*row, *expected[at], facts, comparesCurrencies);
    }
    Lookup lookup(prices, complete);
    lookup.set(given);
    ASSERT_EQ(lookup.run().ok(), !comparesCurrencies);
    const Result<Match> match = both.book.find(kPrices, purchaseOf(given), complete);
    ASSERT_EQ(match.ok(), !comparesCurrencies);
    if (comparesCurrencies) return;
    ASSERT_EQ(match->price ? 1 : match->candidateCount, ids.size());
    ASSERT_EQ(match->open, open);
    ASSERT_TRUE(!match->price || match->price->id() == ids[0]);
    ASSERT_EQ(sorted(idsOf(prices.table(), lookup.candidates())), ids);
    ASSERT_EQ(lookup.open(), open);
    for (const Row row : lookup.candidates()) {
      const Cells& cells = list_.rows.at(prices.table().ids().value(row).text);
      ASSERT_TRUE(prices.money(prices.amount(row)).number() == cells[PriceList::kAmount].number);
    }
    RowSet fitting = prices.table().liveRows();
    lookup.filter(fitting);
    ASSERT_EQ(idsIn(prices.table(), fitting), sorted(idsOf(prices.table(), lookup.match())));
  }

  void checkOptions(const Prices& prices) {
    const Facts given = drawFacts();
    std::vector<Key> conditions;
    while (conditions.size() < given.size()) conditions.emplace_back(conditions.size());
    const std::vector<Choices> options = *prices.book.options(kPrices, purchaseOf(given), conditions);
    for (ConditionIndex index = 0; index < given.size(); ++index) {
      const std::vector<Choices::Offer>& totals = options[index].offers;
      const std::vector<Interval>& choices = *options[index].values;
      Facts facts = completed(given, false);
      for (const Value& value : domainOf(index)) {
        facts[index] = Fact{value};
        size_t listed = 0;
        for (size_t at = 0; at < choices.size(); ++at) {
          if (!ValueSet::between(choices[at].low, choices[at].high, Collation::CodePoint).has(value))
            continue;
          ++listed;
          ASSERT_FALSE(totals[at].lowerBound);
          const Value least = totals[at].minAmount ? Value::ofDecimal(*totals[at].minAmount) : Value();
          ASSERT_EQ(show({whole(totals[at].count), least}), summaryOf(facts))
              << "condition " << index << " = " << show(value);
        }
        bool offered = false;
        for (const auto& [id, row] : list_.rows)
          offered = offered || (!list_.saysAny(row, index) && list_.matches(row, index, value));
        // A rule column lists the values that its rules name, whether to admit or to exclude them.
        ASSERT_TRUE(list_.schema.conditions[index].kind == Kind::Rules ? listed <= 1
                                                                       : listed == (offered ? 1 : 0));
      }
    }
  }

  void checkFindings(const Prices& prices) {
    ASSERT_EQ(prices.table.conditions().size(), 2U);
    const Findings report = *prices.book.check(kPrices, 1000);
    const auto candidatesAt = [&](const Cells& point) {
      return list_.candidates({Fact{point[0]}, Fact{point[1]}});
    };
    for (const Finding& tie : report.ties) ASSERT_EQ(candidatesAt(tie.facts).size(), tie.rows.size());
    for (const Finding& gap : report.gaps) ASSERT_EQ(candidatesAt(gap.facts).size(), 0U);
    Cells values = domainOf(0);
    values.emplace_back();
    bool ambiguous = false;
    for (const Value& first : values) {
      for (const Value& second : values) ambiguous = ambiguous || candidatesAt({first, second}).size() > 1;
    }
    ASSERT_EQ(!report.ties.empty(), ambiguous);
  }

 private:
  Value drawCell() { return whole(random_.between(0, 6)); }

  Value drawCurrency(Kind kind) {
    const bool onlyEuros = !random_.oneIn(dollarOneIn_);
    Value name = text(onlyEuros ? "EUR" : "USD");
    if (kind == Kind::Equals) return name;
    if (onlyEuros || random_.oneIn(2)) return rule(random_.pick({Operator::Is, Operator::In}), {name});
    return random_.oneIn(2) ? rule(Operator::In, {name, text("EUR")}) : rule(Operator::Ne, {text("CHF")});
  }

  Cells put(uint32_t id, const std::string& fraction) {
    Cells cells;
    for (ConditionIndex index = 0; index < list_.schema.conditions.size(); ++index) {
      const auto orAny = [&](const Value& value) {
        return random_.oneIn(anyOneIn_[index]) ? Value() : value;
      };
      const Kind kind = list_.schema.conditions[index].kind;
      if (index == list_.schema.currency.condition) {
        cells.push_back(orAny(drawCurrency(kind)));
      } else if (kind == Kind::Rules) {
        Rule rule = randomRule(random_, [&] { return drawCell(); });
        // A stored rule has each operator once.
        if (rule.terms.front().op == rule.terms.back().op) rule.terms.resize(1);
        while (admittedBy(rule, Collation::CodePoint).intervals().empty())
          rule.terms = {{Operator::Is, {drawCell()}}};
        cells.push_back(orAny(encodeRule(rule)));
      } else {
        const Value first = drawCell();
        cells.push_back(orAny(first));
        if (kind == Kind::Range || kind == Kind::Above)
          cells.push_back(orAny(whole(random_.between(first.whole(), 6))));
      }
    }
    const std::string amount = std::to_string(random_.between(-1, 9)) + fraction;
    return list_.put(std::to_string(id), amount, cells,
                     random_.oneIn(2) ? Value() : whole(random_.between(-1, 1)));
  }

  Cells domainOf(ConditionIndex index) const {
    if (index == list_.schema.currency.condition) return {text("CHF"), text("EUR"), text("USD"), text("ZAR")};
    Cells values;
    for (int value = kLowestFact; value <= kHighestFact; ++value) values.push_back(whole(value));
    return values;
  }

  Facts drawFacts() {
    Facts facts(list_.schema.conditions.size());
    const uint32_t unknownOneIn = random_.pick({1, 2, 4, 1000});
    for (ConditionIndex index = 0; index < facts.size(); ++index) {
      if (random_.oneIn(unknownOneIn)) continue;
      const bool isCurrency = index == list_.schema.currency.condition;
      facts[index] = Fact(isCurrency ? 1 : random_.pick({0, 1, 1, 1, 1, 2, 3}));
      for (Value& value : *facts[index]) {
        if (!random_.oneIn(12)) value = random_.pick(domainOf(index));
        if (value.kind == Value::Kind::Numeric && random_.oneIn(8)) value.number += kOne / 2;
      }
    }
    return facts;
  }

  Facts completed(Facts facts, bool complete) const {
    std::set<std::vector<std::string>> named;
    for (const auto& entry : list_.rows) named.insert(list_.currenciesOf(entry.second));
    named.erase(std::vector<std::string>());
    if (named.size() == 1 && !facts[list_.schema.currency.condition]) {
      Fact& sole = facts[list_.schema.currency.condition].emplace();
      for (const std::string& name : *named.begin()) sole.push_back(text(name));
    }
    for (std::optional<Fact>& fact : facts) {
      if (complete && !fact) fact.emplace();
    }
    return facts;
  }

  // Whether the unknown facts can turn out so that the row fits and no better one does.
  bool winsSomePurchase(const Cells& row, const std::vector<const Cells*>& rows, const Facts& facts) const {
    std::vector<const Cells*> better = rows;
    bool mixed = false;
    std::erase_if(better, [&](const Cells* other) { return list_.rank(*other, row, facts, mixed) >= 0; });
    std::set<std::vector<const Cells*>> outcomes{better};
    for (ConditionIndex index = 0; index < facts.size(); ++index) {
      if (facts[index]) continue;
      Cells values = domainOf(index);
      values.emplace_back();
      std::set<std::vector<const Cells*>> next;
      for (const Value& value : values) {
        const auto fails = [&](const Cells* cells) {
          return !list_.saysAny(*cells, index) && !list_.matches(*cells, index, value);
        };
        if (fails(&row)) continue;
        for (std::vector<const Cells*> left : outcomes) {
          std::erase_if(left, fails);
          next.insert(std::move(left));
        }
      }
      outcomes = std::move(next);
    }
    return outcomes.contains({});
  }

  std::string summaryOf(const Facts& facts) const {
    const std::vector<const Cells*> rows = list_.candidates(facts);
    Value least;
    bool mixed = false;
    for (const Cells* row : rows) {
      for (const Cells* other : rows) mixed = mixed || list_.mixes(*row, *other, facts);
    }
    for (const Cells* row : mixed ? std::vector<const Cells*>() : rows) {
      const Value& amount = row->at(PriceList::kAmount);
      if ((least.isNull() || amount.number < least.number) && winsSomePurchase(*row, rows, facts))
        least = amount;
    }
    return show({whole(static_cast<int64_t>(rows.size())), least});
  }

  Random& random_;
  PriceList list_;
  std::vector<uint32_t> anyOneIn_;
  uint32_t dollarOneIn_;
  uint32_t rowCount_ = 0;
};

TEST(Prices, FindAndOptionsAgreeWithTheDefinitionThroughWritesAndPins) {
  forEachSeedAndMode(60, [](Random& random) {
    const uint32_t conditions = random.between(0, 4);
    Catalogue catalogue(random, conditions, random.oneIn(2));
    Prices prices = catalogue.build(random.pick({0, 2, 8, 25, 70}));
    Catalogue pinnedCatalogue = catalogue;
    const Prices pinned = prices;
    for (int step = 0; step < 4 && !testing::Test::HasFailure(); ++step) {
      for (int trial = 0; trial < 6; ++trial) catalogue.checkFind(prices);
      catalogue.checkOptions(prices);
      catalogue.write(prices);
    }
    pinnedCatalogue.checkFind(pinned);
    pinnedCatalogue.checkOptions(pinned);
  });
}

TEST(Prices, FindAgreesWithTheDefinitionUnderADeepRunIndex) {
  forEachSeedAndMode(3, [](Random& random) {
    Catalogue catalogue(random, 4, false);
    Prices prices = catalogue.build(700);
    for (int trial = 0; trial < 10 && !testing::Test::HasFailure(); ++trial) {
      catalogue.checkFind(prices);
      catalogue.write(prices);
    }
  });
}

TEST(Prices, OptionsDropOutrankedRowsAmongThousands) {
  constexpr int kItems = 2500;
  PriceList list;
  list.addCondition({"item", FieldType::Integer});
  list.addCondition({"coupon", FieldType::Integer});
  for (int item = 0; item < kItems; ++item) {
    list.put("plain" + std::to_string(item), "10", {whole(item), {}});
    // A coupon's price can win only for odd items.
    list.put("coupon" + std::to_string(item), "7", {whole(item), whole(1)}, whole(item % 2 - 1));
  }
  const std::vector<Choices::Offer> totals = list.book().options(kPrices, {}, {"item"})->at(0).offers;
  ASSERT_EQ(totals.size(), size_t{kItems});
  for (uint32_t item = 0; item < totals.size(); ++item) {
    ASSERT_EQ(totals[item].count, 1 + item % 2) << item;
    ASSERT_EQ(totals[item].minAmount->text(), item % 2 == 0 ? "10" : "7") << item;
  }
}

TEST(Prices, CheckReportsATieExactlyWhenSomePurchaseIsAmbiguous) {
  forEachSeedAndMode(60, [](Random& random) {
    Catalogue catalogue(random, 2, false);
    Prices prices = catalogue.build(random.pick({2, 4, 9}));
    catalogue.write(prices);
    catalogue.checkFindings(prices);
  });
}

TEST(Prices, AnUpsertWithOneBadRowStoresNone) {
  PriceList list;
  list.addCondition({"quantity", FieldType::Integer}, Kind::Range);
  Book book = list.book();
  const NewRow good = inputsOf(list.fields, list.put("good", "1", {whole(1), whole(5)}));
  const NewRow bad = inputsOf(list.fields, list.put("bad", "1", {whole(5), whole(1)}));
  EXPECT_EQ(book.upsert(kPrices, {good, bad}).error().message,
            R"(Price "bad": its range "quantity" ends before it starts.)");
  EXPECT_EQ(*book.count(kPrices, {}), 0U);
}

// 1 March is a Monday.
PriceList nightlyPrices(FieldType type) {
  const auto day = [&](int64_t inMarch) {
    return whole((kMarch1 + inMarch - 1) * (type == FieldType::Date ? 1 : kDayMs));
  };
  PriceList list;
  list.addCondition({"house"});
  list.addCondition({"date", type}, Kind::Range);
  list.addCondition({"weekday"});
  list.schema.stays = StayConditions{0, 1, 2};
  list.put("week", "100", {text("hut"), day(1), day(8), {}});
  list.put("saturday", "140", {text("hut"), day(1), day(10), text("sat")});
  list.put("offer", "90", {text("hut"), day(8), day(10), {}});
  list.put("sunday", "60", {text("hut"), day(8), day(10), text("sun")});
  return list;
}

TEST(Weekdays, FollowFromTheDateUnlessTheyAreStated) {
  const auto filled = [](FieldType type, const std::optional<Fact>& date,
                         const std::optional<Fact>& weekday) {
    Facts facts{std::nullopt, date, weekday};
    fillWeekday(nightlyPrices(type).build(), facts,
                [](Instant instant) { return kDayInUtc(instant + kHourMs); });
    return facts[2] ? show(*facts[2]) : "left out";
  };
  const Value monday = whole(kMarch1);
  const Value noonOnTheLastDayOf1969 = Value::ofScaled(-kOne / 2);
  EXPECT_EQ(filled(FieldType::Date, Fact{monday, {}, whole(kMarch1 + 7), noonOnTheLastDayOf1969}, {}),
            show({text("mon"), text("wed")}));
  EXPECT_EQ(filled(FieldType::Datetime, Fact{whole(kMarch1 * kDayMs - kHourMs)}, {}),
            show(Fact{text("mon")}));
  EXPECT_EQ(filled(FieldType::Datetime, Fact{whole(kMarch1 * kDayMs - kHourMs - 1)}, {}),
            show(Fact{text("sun")}));
  EXPECT_EQ(filled(FieldType::Date, Fact{monday}, Fact()), show(Fact()));
  EXPECT_EQ(filled(FieldType::Date, Fact{Value()}, {}), "left out");
  EXPECT_EQ(filled(FieldType::Date, {}, {}), "left out");
}

TEST(Weekdays, OfEachChoiceOfDateAreItsOwn) {
  for (const FieldType type : {FieldType::Date, FieldType::Datetime}) {
    const Value saturday = whole((kMarch1 + 5) * (type == FieldType::Date ? 1 : kDayMs));
    const auto options =
        *nightlyPrices(type).book().options(kPrices, {{"date", {saturday}}}, {"house", "date"});
    EXPECT_EQ(options[0].offers[0].minAmount->text(), "140");
    const std::vector<Choices::Offer>& dates = options[1].offers;
    ASSERT_EQ(dates.size(), 2U);
    EXPECT_EQ(dates[0].minAmount->text(), "100");
    EXPECT_EQ(dates[1].minAmount->text(), "90") << "the 8th and 9th hold no Sunday";
  }
}

// The total, or the error's code.
std::string totalOf(const PriceList& list, const std::vector<QuoteLine>& lines,
                    const QuoteOptions& options = {}) {
  auto quoted = list.book().quote(kPrices, lines, options);
  if (!quoted.ok()) return std::string(nameOf(quoted.error().code));
  return quoted->total.text();
}

std::string tieredTotal(const Cells& edges, bool through, bool graduated, std::string_view quantity) {
  PriceList list;
  list.addCondition({"quantity", FieldType::Integer}, Kind::Range, through);
  list.put("low", "2.00", {edges[0], edges[1]});
  list.put("high", "1.50", {edges[2], edges[3]});
  return totalOf(list, {{{}, *Decimal::parse(quantity)}},
                 {graduated ? Tiers::Graduated : Tiers::Volume, "quantity", {}, {}, {}});
}

TEST(Quote, PutsAHundredUnitsInTheFirstBandHoweverItIsWritten) {
  const Cells measured = {whole(0), whole(100), whole(100), whole(500)};
  const Cells numbered = {whole(1), whole(100), whole(101), whole(500)};
  for (const auto& [quantity, total] : {std::pair{"1", "2.00"},
                                        {"100", "200.00"},
                                        {"101", "201.50"},
                                        {"500", "800.00"},
                                        {"100.5", "200.750"},
                                        {"501", "NO_PRICE"}}) {
    EXPECT_EQ(tieredTotal(measured, false, true, quantity), total);
    EXPECT_EQ(tieredTotal(numbered, true, true, quantity), total);
  }
  EXPECT_EQ(tieredTotal({whole(1), whole(100), whole(120), {}}, true, true, "130"), "NO_PRICE");
  EXPECT_EQ(tieredTotal(numbered, true, false, "100"), "200.00");
  EXPECT_EQ(tieredTotal(numbered, true, false, "101"), "151.50");
  EXPECT_EQ(tieredTotal(measured, false, false, "100"), "150.00");
}

TEST(Quote, RoundsEachLineOnceAndRefusesOverflow) {
  PriceList list;
  list.put("only", "0.125", {});
  EXPECT_EQ(totalOf(list, std::vector<QuoteLine>(2), {{}, {}, 2, Rounding::HalfEven, {}}), "0.24");
  EXPECT_EQ(totalOf(list, std::vector<QuoteLine>(2), {{}, {}, 2, Rounding::HalfUp, {}}), "0.26");
  EXPECT_EQ(totalOf(list, {{{}, {INT64_MAX}}}), "LIMIT_EXCEEDED");
}

std::string totalIn(const PriceList& list, const char* first, const char* second) {
  const auto line = [](const char* item, const char* currency) {
    return QuoteLine{{{"item", {text(item)}}, {"currency", {text(currency)}}}};
  };
  return totalOf(list, {line("a", first), line("b", second)});
}

TEST(Quote, NeverAddsTwoCurrencies) {
  PriceList list;
  list.addCondition({"item"});
  list.addCondition({"currency"});
  list.put("1", "1", {text("a"), text("EUR")});
  list.put("2", "2", {text("b"), text("USD")});
  list.put("any", "10", {{}, {}});
  EXPECT_EQ(totalIn(list, "EUR", "EUR"), "11");
  EXPECT_EQ(totalIn(list, "CHF", "CHF"), "20");
  EXPECT_EQ(totalIn(list, "EUR", "USD"), "INVALID_QUERY");
  EXPECT_EQ(totalIn(list, "USD", "EUR"), "INVALID_QUERY");
  EXPECT_EQ(totalIn(list, "EUR", "CHF"), "INVALID_QUERY") << "a currency that no row names is still one";
  EXPECT_EQ(totalIn(list, "CHF", "JPY"), "INVALID_QUERY");
}

TEST(Quote, TakesTheCurrencyOfARuleFromTheFact) {
  PriceList list;
  list.addCondition({"item"});
  list.addCondition({"currency"}, Kind::Rules);
  list.put("1", "1", {text("a"), rule(Operator::Is, {text("EUR")})});
  list.put("2", "2", {{}, rule(Operator::In, {text("EUR"), text("USD"), text("CHF")})});
  EXPECT_EQ(totalIn(list, "EUR", "EUR"), "3");
  EXPECT_EQ(totalIn(list, "USD", "CHF"), "INVALID_QUERY");
}

}  // namespace
}  // namespace ratebook::test
