#pragma once

#include "base/bytes.h"
#include "ratebook/builder.h"
#include "ratebook/shelf.h"

// Reads the arguments of a request, as web/runtime/core/request.ts writes them. A struct is its members in
// order. Bytes that are no such argument reject `in`; whether an argument fits the book is for Book to say.
namespace ratebook::wire {

// What follows in a value. Rule and Percent are for an Input alone.
RATEBOOK_ENUM(Tag, Null, Text, Whole, Decimal, Rule, Percent);

// Facts that the Finder does not know yet, and purchases made of the ids of facts.
struct FindBatch {
  struct NewFact {
    ConditionIndex condition = 0;
    std::vector<Value> values;
    std::vector<Rule> bands;
  };

  uint32_t knownFacts = 0;
  std::vector<NewFact> newFacts;
  uint32_t purchases = 0;
  std::vector<Finder::FactId> ids;
};

// The facts of totals are sent once too. `ids` has as many for the order as for each line; zero is none.
struct FactsToLearn {
  struct NewFact {
    std::string name;
    FieldType type = FieldType::String;
    std::vector<Value> values;
    std::vector<Rule> bands;
  };

  uint32_t knownFacts = 0;
  std::vector<NewFact> newFacts;
  std::vector<uint32_t> ids;
};

void read(Reader& in, bool& flag);
void read(Reader& in, uint32_t& number);
// Sent as a double.
void read(Reader& in, int64_t& number);
void read(Reader& in, std::string& text);
void read(Reader& in, std::vector<uint32_t>& numbers);

void read(Reader& in, Value& value);
void read(Reader& in, Term& term);
void read(Reader& in, Rule& rule);
void read(Reader& in, Input& input);
void read(Reader& in, Field& field);
// Sent as a position.
void read(Reader& in, Key& key);

void read(Reader& in, Where& where);
void read(Reader& in, OrderBy& order);
void read(Reader& in, Query& query);
void read(Reader& in, PageRequest& page);
void read(Reader& in, TableChanges<NewRow>& changes);

void read(Reader& in, KnownFact& fact);
void read(Reader& in, FindBatch::NewFact& fact);
void read(Reader& in, FindBatch& batch);
void read(Reader& in, Decimal& number);
void read(Reader& in, QuoteLine& line);
void read(Reader& in, QuoteOptions& options);

void read(Reader& in, FactsToLearn::NewFact& fact);
void read(Reader& in, FactsToLearn& facts);
void read(Reader& in, OrderedStay& stay);
void read(Reader& in, TotalOptions& options);

void read(Reader& in, Period& period);
// Without `whole`.
void read(Reader& in, Ask& ask);
void read(Reader& in, SlotRequest& request);
void read(Reader& in, StayOrder& order);
// Without the facts.
void read(Reader& in, StayQuery& query);
// Sent as the row's cells, then whether it is a block.
void read(Reader& in, Reservation& reservation);
void read(Reader& in, Move& move);

// Sent as the field, a list of cells, and optional positions among those.
void read(Reader& in, NewColumn& column);
void read(Reader& in, NewTable& table);
void read(Reader& in, ConditionSchema& condition);
void read(Reader& in, StayConditions& stays);
void read(Reader& in, Pricing& pricing);
void read(Reader& in, Setting& setting);
void read(Reader& in, ZoneOffset& offset);
void read(Reader& in, CalendarPlan& plan);
void read(Reader& in, Cutter::Member& member);

template <NamedEnum Enum>
void read(Reader& in, Enum& member) {
  member = in.choice<Enum>();
}

// A count, then the items.
template <typename Item>
void read(Reader& in, std::vector<Item>& items) {
  items = std::vector<Item>(in.count());
  for (Item& item : items) read(in, item);
}

// A flag, then the item if there is one.
template <typename Item>
void read(Reader& in, std::optional<Item>& item) {
  if (in.flag()) read(in, item.emplace());
}

template <typename... Parts>
void readEach([[maybe_unused]] Reader& in, Parts&... parts) {
  (read(in, parts), ...);
}

}  // namespace ratebook::wire
