#include "base/json.h"
#include "library/arguments.h"
#include "library/results.h"
#include "price/weekdays.h"

namespace ratebook {

// A fact's test lists the codes that match it. That goes stale when a write gives the condition's columns
// another value, or the table is compacted. So each condition has an epoch, which changes then, and a test
// from another epoch is made again when it is next used.
struct Finder::Memory {
  struct Remembered {
    ConditionIndex condition;
    uint32_t epoch = 0;  // Of the condition, when `test` was made; 0 if it never was.
    FactTest test;
    std::vector<Value> values;
    std::vector<Rule> bands;
    std::unique_ptr<FactTest> weekdayTest;  // Of a stay's date: the weekday that follows from it.
  };
  // What the tests of one condition depend on.
  struct Basis {
    uint64_t overlay = 0;
    uint64_t codes = 0;
    uint32_t epoch = 0;
  };

  void noteChanges(const PriceTable& prices);
  Status prepare(const Contents& book, const PriceTable& prices, const Held& held, Remembered& fact) const;

  std::vector<Remembered> facts;  // The id n is facts[n - 1].
  std::vector<Basis> bases;
  uint32_t lastEpoch = 0;
  // Where the table's weekday follows from its date; else kNoCondition.
  ConditionIndex date = kNoCondition;
  ConditionIndex weekday = kNoCondition;
};

void Finder::Memory::noteChanges(const PriceTable& prices) {
  const Table& table = prices.table();
  const auto& stays = prices.schema().stays;
  weekday = stays ? stays->weekday : kNoCondition;
  date = weekday == kNoCondition ? kNoCondition : stays->date;
  const auto codesOf = [&](ConditionIndex index) {
    uint64_t codes = 0;
    for (const FieldIndex field : {prices.conditions()[index].first, prices.conditions()[index].upper})
      codes += field == kNoField ? 0 : table.column(field).dictionary().size();
    return codes;
  };
  bases.resize(prices.conditions().size());
  for (ConditionIndex index = 0; index < bases.size(); ++index) {
    const uint64_t codes = codesOf(index) + (index == date ? codesOf(weekday) : 0);
    if (bases[index].overlay != table.overlay().serial() || bases[index].codes != codes)
      bases[index] = {table.overlay().serial(), codes, ++lastEpoch};
  }
}

Status Finder::Memory::prepare(const Contents& book, const PriceTable& prices, const Held& held,
                               Remembered& fact) const {
  const auto testOf = [&](ConditionIndex index, const Fact& values) {
    return FactTest::of(prices.table(), prices.conditions()[index], values);
  };
  RB_LET(values, factOf(prices, fact.condition, fact.values, fact.bands));
  if (fact.condition == held.condition()) RB_TRY(held.fact(values, false));
  fact.test = testOf(fact.condition, values);
  fact.weekdayTest.reset();
  if (fact.condition == date) {
    if (const auto weekdays =
            weekdaysOf(prices, values, [&](Instant instant) { return book.dayOf(instant); }))
      fact.weekdayTest = std::make_unique<FactTest>(testOf(weekday, *weekdays));
  }
  // Any write may cut a band in two.
  if (fact.bands.empty()) fact.epoch = bases[fact.condition].epoch;
  return {};
}

Finder::Finder() : memory_(std::make_unique<Memory>()) {}
Finder::Finder(Finder&& other) noexcept = default;
Finder& Finder::operator=(Finder&& other) noexcept = default;
Finder::~Finder() = default;

Finder::FactId Finder::remember(ConditionIndex condition, std::vector<Value> values,
                                std::vector<Rule> bands) {
  memory_->facts.push_back({condition, 0, {}, std::move(values), std::move(bands), nullptr});
  return static_cast<FactId>(size());
}

void Finder::keepFirst(size_t count) {
  if (count < size()) memory_->facts.resize(count);
}

size_t Finder::size() const { return memory_->facts.size(); }

Result<std::vector<Match>> Finder::find(const Book& book, std::string_view table, uint32_t purchases,
                                        std::span<const FactId> facts, bool complete) {
  RB_LET(prices, pricesNamed(*book.contents_, table));
  const auto conditions = static_cast<ConditionIndex>(prices->conditions().size());
  if (facts.size() != uint64_t{purchases} * conditions)
    return fail(ErrorCode::InvalidQuery, {"Each purchase needs one id for each condition."});
  Memory& memory = *memory_;
  memory.noteChanges(*prices);
  const Held held(*book.contents_, book.contents_->at(table));
  if (held.condition() == kNoCondition) RB_TRY(held.all());
  Lookup lookup(*prices, complete);
  const Records records(book.contents_, prices->table());
  std::vector<Match> matches;
  matches.reserve(purchases);
  for (const FactId* ids = facts.data(); matches.size() < purchases; ids += conditions) {
    for (ConditionIndex index = 0; index < conditions; ++index) {
      const FactId id = ids[index];
      if (id == kLeftOut) {
        if (index == held.condition()) RB_TRY(held.fact(std::nullopt, complete));
        lookup.leaveOut(index);
        continue;
      }
      if (id > memory.facts.size() || memory.facts[id - 1].condition != index)
        return fail(ErrorCode::InvalidQuery, {"No fact of that condition has the id ", digitsOf(id), "."});
      Memory::Remembered& fact = memory.facts[id - 1];
      if (fact.epoch != memory.bases[index].epoch)
        RB_TRY(memory.prepare(*book.contents_, *prices, held, fact));
      lookup.set(index, &fact.test);
    }
    if (memory.date != kNoCondition && ids[memory.weekday] == kLeftOut && ids[memory.date] != kLeftOut) {
      if (const auto& test = memory.facts[ids[memory.date] - 1].weekdayTest)
        lookup.set(memory.weekday, test.get());
    }
    RB_TRY(lookup.run());
    matches.push_back(matchOf(lookup, records));
  }
  return matches;
}

}  // namespace ratebook
