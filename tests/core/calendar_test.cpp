// Availability, the busy index, slots, change sets and stays, beside a model that counts seats hour by hour.
#include "book/snapshot.h"
#include "calendar/schedule.h"
#include "core/books.h"

namespace ratebook::test {
namespace {

constexpr int kDays = 40;

std::string verdictOf(const Book& book, const std::string& resource, const Ask& ask) {
  const Result<Reservation> tried = book.tryReserve({"trial", resource, ask, {}});
  EXPECT_EQ(*book.isAvailable(resource, ask), tried.ok());
  if (tried.ok()) return "free";
  constexpr std::string_view kKey = R"("reason":")";
  const std::string& details = tried.error().details;
  const size_t start = details.find(kKey) + kKey.size();
  return details.substr(start, details.find('"', start) - start);
}

NewRow rowOf(const Cells& cells) { return {cells.begin(), cells.end()}; }
void cancel(Book& book, const std::string& id) { ASSERT_TRUE(book.remove(kReservations, {id}).ok()); }
void overwrite(Book& book, const Cells& cells) {
  ASSERT_TRUE(book.overwrite({}, {reservationOf(cells)}).ok());
}

bool hasDisplacedBlocks(const Book& book) {
  return readSnapshot(book.save()->view())->find(Section::DisplacedBlocks).has_value();
}

Result<Paged<Stay>> staysOf(const Book& book, Period period, uint32_t nights, OrderFacts facts = {}) {
  return book.stays({{period}, nights, {}, std::move(facts), {}, {}}, {1000, {}, {}, {}, false});
}

// A book and its model, which every write keeps in step. A copy is a pinned view of both.
class Venue {
 public:
  Venue(Random& random, uint32_t resources, uint32_t ruleOneIn, const PriceList* prices = nullptr)
      : random_(&random), resources_(resources), ruleOneIn_(ruleOneIn), byNight_(random.oneIn(2)) {
    diary.bounds = {berlin(1), berlin(kDays + 1)};
    for (uint32_t at = 0; at < resources; ++at)
      diary.resources[std::to_string(at)] = drawResource(std::to_string(at));
    // Imported reservations may overbook.
    for (uint32_t at = 0; at < resources * 4; ++at) {
      const Ask ask = drawAsk();
      const std::string id = "r" + std::to_string(at);
      diary.reservations[id] = Diary::reservation(id, drawId(), ask.period, ask.seats, random.oneIn(8));
    }
    book = diary.build(prices);
  }

  Ask drawAsk() {
    const int64_t day = random_->between(1, kDays);
    Period period{berlin(day, 15), berlin(day + random_->between(1, 5), 11)};
    if (!byNight_ || random_->oneIn(4)) {
      period.from = berlin(day) + random_->pick({0, 0, 2, 9, 11, 15, 23}) * kHourMs;
      period.to = period.from + random_->pick({1, 1, 2, 5, 24, 48, 100}) * kHourMs;
    }
    return {{period.from, std::min(period.to, diary.bounds.to)}, random_->pick({1, 1, 1, 2})};
  }

  void checkSearch() {
    const Ask ask = drawAsk();
    Ids free;
    for (const auto& entry : diary.resources) {
      const std::string verdict = diary.verdict(entry.first, ask);
      ASSERT_EQ(verdictOf(book, entry.first, ask), verdict) << entry.first;
      if (verdict == "free") free.push_back(entry.first);
    }
    ASSERT_EQ(sorted(idsOf(*book.list(kResources, {{}, {}, ask, {}}, UINT32_MAX))), free);
  }

  void checkSlots() {
    const std::string resource = drawId();
    if (!diary.resources.contains(resource)) return;
    const SlotRequest request{drawAsk(), random_->pick({1, 3, 30}) * kHourMs, kHourMs};
    const auto [from, to] = request.window.period;
    std::vector<Instant> expected;
    for (Instant start = from; start + request.duration <= to; start += kHourMs) {
      if (diary.verdict(resource, {{start, start + request.duration}, request.window.seats}) == "free")
        expected.push_back(start);
    }
    std::vector<Instant> starts;
    auto slots = book.freeSlots(resource, request);
    for (const Period& slot : *slots) starts.push_back(slot.from);
    ASSERT_EQ(starts, expected);
  }

  // Reserves, moves or cancels.
  void bookOne() {
    const std::string id = "r" + std::to_string(random_->below(resources_ * 7));
    const std::string resource = drawId();
    const Ask ask = drawAsk();
    const Cells cells = Diary::reservation(id, resource, ask.period, ask.seats);
    const auto old = diary.reservations.find(id);
    if (random_->oneIn(4) || (old != diary.reservations.end() && show(old->second[2]) == show(cells[2]))) {
      cancel(book, id);
      diary.reservations.erase(id);
      return;
    }
    const bool accepted = old != diary.reservations.end()
                              ? book.move(id, {resource, ask.period.from, ask.period.to, ask.seats}).ok()
                              : book.reserve(reservationOf(cells)).ok();
    ASSERT_EQ(accepted, diary.resources.contains(resource) && diary.verdict(resource, ask, id) == "free");
    if (accepted) diary.reservations[id] = cells;
  }

  void changeResource() {
    const std::string id = drawId();
    if (random_->oneIn(3)) {
      ASSERT_TRUE(book.remove(kResources, {id}).ok());
      diary.resources.erase(id);
    } else {
      ASSERT_TRUE(book.upsert(kResources, {rowOf(diary.resources[id] = drawResource(id))}).ok());
    }
  }

  // So many resources come and go that the table is compacted.
  void churnResources() {
    std::vector<std::string> ids;
    std::vector<NewRow> rows;
    while (ids.size() < 700)
      rows.push_back(rowOf(Diary::resource(ids.emplace_back("x" + std::to_string(ids.size())))));
    ASSERT_TRUE(book.upsert(kResources, rows).ok());
    ASSERT_EQ(*book.remove(kResources, ids), ids.size());
    ASSERT_EQ(book.schema(kResources)->valueCount(0), diary.resources.size());
  }

  Diary diary;
  Book book = diary.build();

 private:
  std::string drawId() { return std::to_string(random_->below(resources_ + 2)); }

  Cells drawResource(const std::string& id) {
    const auto sometimes = [&](uint32_t oneIn, const Value& value) {
      return random_->oneIn(oneIn) ? value : Value();
    };
    const char* hours = random_->pick(
        {"mon 09:00-17:00; tue 00:00-24:00; wed 00:00-12:00", "sat 22:00-04:00; sun 04:00-16:00"});
    return Diary::resource(
        id, {sometimes(2, whole(random_->pick({0, 1, 2, 2, 3, 3}))),
             sometimes(2, whole(random_->pick({0, 1, 4, 30}) * 60)), sometimes(ruleOneIn_, whole(2)),
             sometimes(ruleOneIn_, whole(3)), sometimes(ruleOneIn_, text("fri|sat|sun")),
             sometimes(ruleOneIn_, text(hours))});
  }

  Random* random_;
  uint32_t resources_;
  uint32_t ruleOneIn_;
  bool byNight_;
};

TEST(Calendar, AgreesWithCountingSeatsThroughWritesAndPins) {
  forEachSeedAndMode(12, [](Random& random) {
    Venue venue(random, random.pick({1, 4, 12, 66}), 8);
    Venue pinned = venue;
    for (int step = 0; step < 25 && !testing::Test::HasFailure(); ++step) {
      venue.checkSearch();
      venue.checkSlots();
      if (random.oneIn(3)) pinned.checkSearch();
      if (random.oneIn(5)) pinned = venue;
      if (random.oneIn(5)) {
        Venue abandoned = venue;
        for (int write = 0; write < 4; ++write) abandoned.bookOne();
        abandoned.checkSearch();
      }
      for (uint32_t left = random.below(12); left > 0; --left) venue.bookOne();
      if (random.oneIn(3)) venue.changeResource();
      if (random.oneIn(12)) venue.churnResources();
      if (random.oneIn(25)) venue.book = reopened(venue.book);
    }
  });
}

TEST(Calendar, KeepsItsIndexTrueWhileItsTablesAreTidied) {
  forEachSeedAndMode(1, [](Random& random) {
    Venue venue(random, 34, 1000);
    // Only compacting makes a field forget the values of rows that are gone.
    const auto knownIds = [&] { return venue.book.schema(kReservations)->valueCount(0); };
    bool compacted = false;
    for (int step = 0; step < 2500 && !testing::Test::HasFailure(); ++step) {
      const uint32_t before = knownIds();
      venue.bookOne();
      compacted = compacted || knownIds() < before;
      if (step > 1200) venue.changeResource();
      if (step % 100 == 0) venue.checkSearch();
    }
    EXPECT_TRUE(compacted);
  });
}

TEST(Changes, ReplayToTheSameBytes) {
  forEachSeedAndMode(8, [](Random& random) {
    Venue venue(random, 6, 8);
    Book other = venue.book;
    for (int write = 0; write < 60; ++write) venue.bookOne();
    const Status applied = other.apply(venue.book.changes());
    ASSERT_TRUE(applied.ok()) << applied.error().message;
    ASSERT_TRUE(other.save()->view() == venue.book.save()->view());
  });
}

TEST(Changes, ALostSlotLeavesTheBookAsItWas) {
  Diary diary;
  diary.resources["room"] = Diary::resource("room");
  diary.reservations["old"] = Diary::reservation("old", "room", {berlin(1), berlin(3)});
  diary.reservations["rival"] = Diary::reservation("rival", "room", {berlin(6), berlin(8)});
  Book book = diary.build();
  TableChanges<NewRow> changes{std::string(kReservations), "", {"old"}, {}, {}, {}};
  for (const Cells& cells : {Diary::reservation("fits", "room", {berlin(3), berlin(5)}),
                             Diary::reservation("late", "room", {berlin(7), berlin(9)})})
    changes.upserted.emplace_back(cells.begin(), cells.end() - 1);
  EXPECT_EQ(book.apply({changes}).error().details,
            R"({"id":"late","reason":"booked","conflicts":["rival"]})");
  EXPECT_EQ(verdictOf(book, "room", {{berlin(1), berlin(2)}}), "booked");
  EXPECT_EQ(verdictOf(book, "room", {{berlin(3), berlin(6)}}), "free");
}

TEST(Calendar, BlocksANewResourceThatNoDayLists) {
  Diary diary;
  diary.listedDaysOnly = true;
  Book book = diary.build();
  ASSERT_TRUE(book.upsert(kResources, {rowOf(Diary::resource("new", {whole(5)}))}).ok());
  EXPECT_EQ(verdictOf(book, "new", {{berlin(9), berlin(10)}}), "booked");
  cancel(book, "days:new:2027-03-01/2027-12-25");
  EXPECT_EQ(verdictOf(book, "new", {{berlin(9), berlin(10)}, 5}), "free");
}

TEST(Calendar, RemembersItsSourcesBlocksThroughSaving) {
  Diary diary;
  diary.resources["room"] = Diary::resource("room");
  for (const int64_t day : {1, 5, 9}) {
    const std::string id = "block " + std::to_string(day);
    diary.reservations[id] = Diary::reservation(id, "room", {berlin(day), berlin(day + 2)}, 1, true);
  }
  Book book = reopened(diary.build());
  EXPECT_FALSE(hasDisplacedBlocks(book));
  cancel(book, "block 1");
  overwrite(book, Diary::reservation("block 5", "room", {berlin(20), berlin(21)}, 1, true));
  overwrite(book, Diary::reservation("own", "room", {berlin(25), berlin(26)}, 1, true));
  Book saved = reopened(reopened(book));
  for (const auto& [id, cells] : diary.reservations)
    EXPECT_EQ(saved.reservation(id, Whose::Source)->value().ask.period.to, cells[3].whole());
  EXPECT_FALSE(*saved.reservation("own", Whose::Source));

  cancel(saved, "own");
  for (const auto& [id, cells] : diary.reservations) overwrite(saved, cells);
  EXPECT_FALSE(hasDisplacedBlocks(reopened(saved)));
}

TEST(Calendar, FindsEachPeriodThatIsOverbooked) {
  Diary diary;
  diary.resources["room"] = Diary::resource("room");
  diary.reservations["long"] = Diary::reservation("long", "room", {berlin(1), berlin(9)});
  diary.reservations["early"] = Diary::reservation("early", "room", {berlin(2), berlin(3)});
  diary.reservations["late"] = Diary::reservation("late", "room", {berlin(8), berlin(12)});
  const Book book = diary.build();
  const std::vector<Clash> clashes = *book.clashes();
  ASSERT_EQ(clashes.size(), 2U);
  EXPECT_EQ(clashes[1].period.from, berlin(8));
  EXPECT_EQ(clashes[1].period.to, berlin(9));
  EXPECT_EQ(idsOf(clashes[1].reservations), (Ids{"late", "long"}));
}

TEST(LocalTime, MovesASkippedTimeForwardAndTakesTheFirstOfARepeatedOne) {
  const LocalTime time(Diary().build().calendar()->offsets);
  const auto halfPastTwo = [&](Day day) { return time.instantOf(day * kDayMs + 150 * kMinuteMs); };
  EXPECT_EQ(instantText(halfPastTwo(kMarch1 + 27)), "2027-03-28T01:30:00.000Z");
  EXPECT_EQ(instantText(halfPastTwo(kMarch1 + 244)), "2027-10-31T00:30:00.000Z");
}

TEST(Slots, FollowTheLocalDayAndTheRules) {
  Diary diary;
  diary.resources["a"] = Diary::resource("a");
  diary.resources["b"] = Diary::resource("b", {{}, {}, whole(2), {}, text("sat")});
  diary.reservations["r"] = Diary::reservation("r", "b", {berlin(7), berlin(9)});
  const Book book = diary.build();
  const auto slots = [&](std::string_view resource, Period window, int64_t duration) {
    return *book.freeSlots(resource, {{window}, duration, duration});
  };
  EXPECT_EQ(slots("a", {berlin(28), berlin(29)}, kHourMs).size(), 23U);
  EXPECT_EQ(slots("a", {berlin(245), berlin(246)}, kHourMs).size(), 25U);
  // Saturday the 6th leaves one night, which is too few; the next Saturday is the 13th.
  const std::vector<Period> gaps = slots("b", {berlin(1), berlin(16)}, 0);
  ASSERT_EQ(gaps.size(), 1U);
  EXPECT_EQ(instantText(gaps[0].from) + instantText(gaps[0].to),
            "2027-03-12T23:00:00.000Z2027-03-15T23:00:00.000Z");
}

TEST(Schedule, RefusesTextThatIsNotOne) {
  EXPECT_EQ(parseWeekdays("mon|sun"), 0b1000001);
  EXPECT_FALSE(parseWeekdays("mon|sunday"));
  EXPECT_TRUE(WeeklyHours::parse("mon 09:00-12:00 13:00-24:00; tue"));
  for (const char* hours :
       {"09:00-12:00", "mon 9:00-12:00", "mon 09:60-12:00", "mon 09:00-24:01", "mon 09:00+12:00"})
    EXPECT_FALSE(WeeklyHours::parse(hours)) << hours;
}

TEST(Schedule, PutsWhatPeopleWriteInOneForm) {
  const auto normal = [](RuleKind rule, std::string_view written) {
    const Result<Value> value = normalRule(rule, text(written));
    return value.ok() ? value->text : value.error().message;
  };
  EXPECT_EQ(normal(RuleKind::CheckInDays, " Saturday,SUN; tues"), "sat|sun|tue");
  EXPECT_EQ(normal(RuleKind::Hours, "Mon 9:00–12:00, 13:00-24:00\n\nsat 22:00-2:00;"),
            "mon 09:00-12:00 13:00-24:00; sat 22:00-02:00");
  for (const char* days : {"sa", "saturdays", "sat|x"})
    EXPECT_NE(normal(RuleKind::CheckInDays, days).find("is not a weekday"), std::string::npos) << days;
  for (const char* hours : {"mon 9-17", "mon 24:00-02:00", "mon 09:00-09:00", "mon 09:00-24:01", "mon tue"})
    EXPECT_NE(normal(RuleKind::Hours, hours).find("is not a span"), std::string::npos) << hours;
  EXPECT_NE(normal(RuleKind::Hours, " ; ").find("names no opening hours"), std::string::npos);
}

PriceList drawRates(Random& random, uint32_t resources) {
  PriceList list(
      random.pick<std::vector<Step>>({{Step::Priority, Step::Specific}, {Step::Specific, Step::Lowest}}));
  list.addCondition(idField("room"));
  list.addCondition({"date", FieldType::Date}, Condition::Kind::Range, random.oneIn(2));
  list.addCondition({"weekday"}, Condition::Kind::Rules);
  list.addCondition({"nights", FieldType::Integer}, Condition::Kind::Threshold);
  list.schema.stays = StayConditions{0, 1, 2, 3};
  const auto sometimes = [&](const Value& value) { return random.oneIn(2) ? value : Value(); };
  if (!random.oneIn(4)) list.put("fallback", "100", Cells(5));
  for (uint32_t at = 0; at < resources * 3; ++at) {
    const Day first = kMarch1 + random.below(kDays);
    const Cells cells = {
        random.oneIn(8) ? Value() : text(std::to_string(random.below(resources))), sometimes(whole(first)),
        sometimes(whole(first + random.below(12))),
        sometimes(rule(random.pick({Operator::In, Operator::NotIn}), {text("fri"), text("sat")})),
        sometimes(whole(random.between(1, 4)))};
    const std::string amount = std::to_string(random.between(50, 55)) + ".95";
    list.put(std::to_string(at), amount, cells, sometimes(whole(1)));
  }
  return list;
}

// The sum of one look-up a night, or null.
Value naiveTotal(const PriceList& list, const std::string& room, int64_t day, int64_t nights) {
  Value total = whole(0);
  for (int64_t night = day - 1; night < day - 1 + nights; ++night) {
    const auto rows = list.candidates({Fact{text(room)}, Fact{whole(kMarch1 + night)},
                                       Fact{text(kWeekdays[night % 7])}, Fact{whole(nights)}});
    if (rows.size() != 1) return {};
    total.number += rows[0]->at(PriceList::kAmount).number;
  }
  return total;
}

void expectStays(const Diary& diary, const PriceList& list, const Book& book, int64_t first, int64_t last,
                 uint32_t flexibleNights) {
  const int64_t nights = flexibleNights > 0 ? flexibleNights : last - first;
  Ids expected;
  for (const auto& entry : diary.resources) {
    Cells best;
    for (int64_t day = first; day + nights <= last; ++day) {
      if (diary.verdict(entry.first, {{berlin(day), berlin(day + nights)}}) != "free") continue;
      const Value total = naiveTotal(list, entry.first, day, nights);
      if (!total.isNull() && (best.empty() || total.number < best[2].number))
        best = {entry.second[0], whole(day), total};
    }
    if (!best.empty()) expected.push_back(show(best));
  }
  const auto found = staysOf(book, {berlin(first), berlin(last)}, flexibleNights);
  ASSERT_TRUE(found.ok());
  Ids actual;
  for (const Stay& stay : found->items)
    actual.push_back(
        show({text(stay.resource.id()), whole(stay.from - kMarch1 + 1), Value::ofDecimal(stay.total)}));
  ASSERT_EQ(sorted(actual), sorted(expected));
}

TEST(Stays, AgreeWithALookUpForEachNight) {
  forEachSeedAndMode(12, [](Random& random) {
    PriceList list = drawRates(random, 6);
    Venue venue(random, 6, 12, &list);
    for (int step = 0; step < 6 && !testing::Test::HasFailure(); ++step) {
      const int64_t first = random.between(1, kDays - 8);
      const int64_t last = first + random.between(1, 8);
      expectStays(venue.diary, list, venue.book, first, last, random.pick({0, 0, 1, 3}));
      venue.bookOne();
      venue.changeResource();
      const Cells cells = {text(std::to_string(random.below(8))), whole(kMarch1 + first), {}, {}, {}};
      ASSERT_TRUE(
          venue.book.upsert(kPrices, {inputsOf(list.fields, list.put(std::to_string(step), "49.125", cells))})
              .ok());
    }
  });
}

TEST(Stays, AddOnlyNightsInOneCurrency) {
  Diary diary;
  diary.resources["room"] = Diary::resource("room");
  PriceList list;
  list.addCondition(idField("room"));
  list.addCondition({"date", FieldType::Date});
  list.addCondition({"currency"}, Condition::Kind::Rules);
  list.schema.stays = StayConditions{0, 1, kNoCondition, kNoCondition};
  list.put("first", "80", {{}, whole(kMarch1), rule(Operator::Is, {text("EUR")})});
  list.put("second", "90", {{}, whole(kMarch1 + 1), rule(Operator::In, {text("CHF"), text("EUR")})});
  const Book book = diary.build(&list);
  const auto staysIn = [&](const std::optional<Fact>& currency) {
    return staysOf(book, {berlin(1), berlin(3)}, 0,
                   currency ? OrderFacts{{"currency", *currency}} : OrderFacts());
  };
  auto inEuros = staysIn(Fact{text("EUR")});
  ASSERT_TRUE(inEuros.ok());
  EXPECT_EQ(inEuros->items.at(0).total.text(), "170");
  EXPECT_FALSE(staysIn(Fact{text("CHF"), text("EUR")}).ok());
  EXPECT_FALSE(staysIn(std::nullopt).ok());
}

TEST(Stays, SpanMoreNightsThanOneWordHolds) {
  forEachSeedAndMode(2, [](Random& random) {
    Diary diary;
    for (const char* id : {"0", "1"}) diary.resources[id] = Diary::resource(id);
    diary.reservations["r"] = Diary::reservation("r", "1", {berlin(1), berlin(63)});
    PriceList list = drawRates(random, 2);
    list.put("late", "7", {{}, whole(kMarch1 + 62), whole(kMarch1 + 66), {}, {}}, whole(9));
    const Book book = diary.build(&list);
    expectStays(diary, list, book, 1, 140, 0);
    expectStays(diary, list, book, 1, 70, 4);
  });
}

}  // namespace
}  // namespace ratebook::test
