#include "wire/decode.h"

#include <cmath>

#include "base/limits.h"

namespace ratebook::wire {

namespace {

constexpr double kLargestWhole = 1ULL << 53;
constexpr size_t kOwnCells = 5;

Value readTagged(Reader& in, Tag tag) {
  if (tag == Tag::Null) return {};
  if (tag == Tag::Whole) {
    int64_t whole = 0;
    read(in, whole);
    return Value::ofWhole(whole);
  }
  const std::string_view text = in.text();
  if (tag == Tag::Text) return text.empty() ? Value() : Value::ofText(text);
  const std::optional<Decimal> decimal = Decimal::parse(text);
  in.expect(tag == Tag::Decimal && decimal.has_value());
  return Value::ofDecimal(decimal.value_or(Decimal()));
}

void readNested(Reader& in, Where& where, uint32_t depth) {
  in.expect(depth <= limits::kWhereNesting);
  read(in, where.kind);
  if (where.kind == WhereKind::Field) return readEach(in, where.field, where.rule);
  for (uint32_t left = in.count(); left > 0 && in.ok(); --left)
    readNested(in, where.children.emplace_back(), depth + 1);
}

}  // namespace

void read(Reader& in, bool& flag) { flag = in.flag(); }
void read(Reader& in, uint32_t& number) { number = in.u32(); }

void read(Reader& in, int64_t& number) {
  const double sent = in.f64();
  in.expect(std::abs(sent) <= kLargestWhole && sent == std::floor(sent));
  number = in.ok() ? static_cast<int64_t>(sent) : 0;
}

void read(Reader& in, std::string& text) { text = in.text(); }

void read(Reader& in, std::vector<uint32_t>& numbers) {
  const std::string_view bytes = in.bytes(uint64_t{in.count()} * sizeof(uint32_t));
  numbers.resize(bytes.size() / sizeof(uint32_t));
  if (!bytes.empty()) std::memcpy(numbers.data(), bytes.data(), bytes.size());
}

void read(Reader& in, Value& value) { value = readTagged(in, in.choice<Tag>()); }
void read(Reader& in, Term& term) { readEach(in, term.op, term.values); }
void read(Reader& in, Rule& rule) { read(in, rule.terms); }

void read(Reader& in, Input& input) {
  const Tag tag = in.choice<Tag>();
  if (tag == Tag::Rule) return read(in, input.emplace<Rule>());
  Value& value = input.emplace<Value>(readTagged(in, tag == Tag::Percent ? Tag::Decimal : tag));
  value.percent = tag == Tag::Percent;
}

void read(Reader& in, Field& field) { readEach(in, field.name, field.type, field.collation, field.form); }
void read(Reader& in, Key& key) { key.position = in.u32(); }

void read(Reader& in, Where& where) { readNested(in, where, 0); }
void read(Reader& in, OrderBy& order) { readEach(in, order.field, order.descending); }
void read(Reader& in, Query& query) { readEach(in, query.where, query.facts, query.free, query.orderBy); }

void read(Reader& in, PageRequest& page) {
  readEach(in, page.first, page.last, page.after, page.before, page.includeCursor);
}

void read(Reader& in, TableChanges<NewRow>& changes) {
  readEach(in, changes.table, changes.origin, changes.removed, changes.upserted, changes.moved,
           changes.blocks);
}

void read(Reader& in, KnownFact& fact) { readEach(in, fact.condition, fact.values, fact.bands); }
void read(Reader& in, FindBatch::NewFact& fact) { readEach(in, fact.condition, fact.values, fact.bands); }

void read(Reader& in, FindBatch& batch) {
  readEach(in, batch.knownFacts, batch.newFacts, batch.purchases, batch.ids);
  // In a table with no conditions, purchases take no bytes.
  in.expect(batch.purchases <= UINT16_MAX);
}

void read(Reader& in, Decimal& number) {
  const Tag tag = in.choice<Tag>();
  int64_t whole = 0;
  if (tag == Tag::Whole) read(in, whole);
  in.expect(tag == Tag::Whole || tag == Tag::Decimal);
  number = tag == Tag::Whole ? Decimal{whole, 0} : Decimal::of(readTagged(in, tag).number);
}

void read(Reader& in, QuoteLine& line) { readEach(in, line.facts, line.quantity); }

void read(Reader& in, QuoteOptions& options) {
  readEach(in, options.tiers, options.quantityCondition, options.scale, options.rounding, options.doubted);
}

void read(Reader& in, FactsToLearn::NewFact& fact) {
  readEach(in, fact.name, fact.type, fact.values, fact.bands);
}
void read(Reader& in, FactsToLearn& facts) { readEach(in, facts.knownFacts, facts.newFacts, facts.ids); }
void read(Reader& in, OrderedStay& stay) { readEach(in, stay.resource, stay.from, stay.to); }
void read(Reader& in, TotalOptions& options) { readEach(in, options.scale, options.rounding); }

void read(Reader& in, Period& period) { readEach(in, period.from, period.to); }
void read(Reader& in, Ask& ask) { readEach(in, ask.period, ask.seats); }
void read(Reader& in, SlotRequest& request) { readEach(in, request.window, request.duration, request.step); }
void read(Reader& in, StayOrder& order) { readEach(in, order.kind, order.by); }

void read(Reader& in, StayQuery& query) {
  readEach(in, query.ask, query.nights, query.where, query.total, query.orderBy);
}

void read(Reader& in, Reservation& reservation) {
  std::vector<Value> cells;
  bool whole = false;
  readEach(in, cells, whole);
  for (size_t at = 0; at < kOwnCells; ++at)
    in.expect(at < cells.size() && cells[at].kind == (at < 2 ? Value::Kind::Text : Value::Kind::Numeric));
  if (!in.ok()) return;
  reservation = {cells[0].text,
                 cells[1].text,
                 {{cells[2].whole(), cells[3].whole()}, cells[4].whole(), whole},
                 {cells.begin() + kOwnCells, cells.end()}};
}

void read(Reader& in, Move& move) { readEach(in, move.resource, move.from, move.to, move.seats); }

// A cell at a time, since a column holds them in far less memory than a list of them takes.
void read(Reader& in, NewColumn& column) {
  Field field;
  read(in, field);
  column = NewColumn(std::move(field));
  for (uint32_t left = in.count(); left > 0 && in.ok(); --left) {
    Input cell;
    read(in, cell);
    column.add(std::move(cell));
  }
  std::optional<std::vector<uint32_t>> positions;
  read(in, positions);
  if (positions) column.repeat(std::move(*positions));
}

void read(Reader& in, NewTable& table) {
  readEach(in, table.name, table.columns, table.idField, table.numbered);
}

void read(Reader& in, ConditionSchema& condition) {
  readEach(in, condition.name, condition.kind, condition.first, condition.upper, condition.through);
}

void read(Reader& in, StayConditions& stays) {
  readEach(in, stays.resource, stays.date, stays.weekday, stays.nights);
}

void read(Reader& in, Pricing& pricing) {
  readEach(in, pricing.amount, pricing.priority, pricing.prefer, pricing.conditions, pricing.stays,
           pricing.terms);
}

void read(Reader& in, Setting& setting) { readEach(in, setting.name, setting.value, setting.field); }
void read(Reader& in, ZoneOffset& offset) { readEach(in, offset.start, offset.offset); }
void read(Reader& in, CalendarPlan& plan) {
  readEach(in, plan.bounds, plan.listedDaysOnly, plan.rules, plan.offsets);
}

void read(Reader& in, Cutter::Member& member) { readEach(in, member.group, member.label); }

}  // namespace ratebook::wire
