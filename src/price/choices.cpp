#include "price/choices.h"

#include "query/facets.h"

namespace ratebook {

namespace {

// The live cells of one end of a band; a column that the condition lacks is open in every row.
struct BandEnd {
  BandEnd(const Table& table, const Condition& condition, bool upper)
      : counts{table.size()}, cuts{upper ? Cut::end() : Cut::start()} {
    const FieldIndex field = upper ? condition.upper : condition.first;
    if (field == kNoField) return;
    counts = table.liveCounts(field);
    for (Code code = 1; code < counts.size(); ++code) {
      const Value cell = table.column(field).dictionary().value(code);
      cuts.push_back(upper ? condition.highCut(cell) : condition.lowCut(cell));
    }
  }

  std::vector<uint32_t> counts;
  std::vector<Cut> cuts;
};

void addCode(ChoiceList& list, std::initializer_list<Span> spans) {
  list.spans.insert(list.spans.end(), spans);
  list.spanStarts.push_back(static_cast<uint32_t>(list.spans.size()));
}

void listValues(const Table& table, const Condition& condition, ChoiceList& list) {
  const Dictionary& dictionary = table.column(condition.first).dictionary();
  const std::vector<uint32_t> uses = table.liveUses(condition.first);
  std::vector<Span> spanOfCode(uses.size());
  for (const Code code : dictionary.sortedCodes()) {
    if (uses[code] == 0) continue;
    const auto choice = static_cast<uint32_t>(list.choices.size());
    const Value value = dictionary.value(code);
    spanOfCode[code] = {choice, choice + 1};
    list.choices.push_back({Cut::below(value), Cut::above(value)});
  }
  spanOfCode[kNullCode] = {0, UINT32_MAX};
  for (const Span span : spanOfCode) addCode(list, {span});
}

void listRules(const Table& table, const Condition& condition, ChoiceList& list) {
  const Column& column = table.column(condition.first);
  list.choices = ruleChoices(table, condition.first, table.liveUses(condition.first));
  addCode(list, {{0, UINT32_MAX}});
  for (Code code = 1; code < column.dictionary().size(); ++code) {
    for (const Interval& interval : column.admitted(code).intervals()) {
      list.spans.push_back(choicesWithin(list.choices, interval, column.field().collation));
    }
    addCode(list, {});
  }
}

// The choices are the first fact of each member, so a cell admits its own and those of longer prefixes.
void listPrefixes(const Table& table, const Condition& condition, ChoiceList& list) {
  const Column& column = table.column(condition.first);
  const std::vector<uint32_t> uses = table.liveUses(condition.first);
  for (const auto& [fact, code] : column.prefixes().starts(column.dictionary())) {
    if (uses[code] == 0 || (!list.choices.empty() && list.choices.back().low.value.text == fact)) continue;
    list.choices.push_back({Cut::below(Value::ofText(fact)), Cut::above(Value::ofText(fact))});
  }
  addCode(list, {{0, UINT32_MAX}});
  for (Code code = 1; code < uses.size(); ++code) {
    const ValueSet facts = factsOfPrefixes(column.dictionary().value(code).text);
    for (const Interval& interval : facts.intervals())
      list.spans.push_back(choicesWithin(list.choices, interval, Collation::CodePoint));
    addCode(list, {});
  }
}

void listBands(const Table& table, const Condition& condition, ChoiceList& list) {
  const Field& field = table.field(condition.typedField());
  const BandEnd lower(table, condition, false);
  const BandEnd upper(table, condition, true);
  const auto begin = [&](const std::vector<Interval>& bands, Code code) {
    return choicesWithin(bands, {lower.cuts[code], Cut::end()}, field.collation).begin;
  };
  const auto end = [&](const std::vector<Interval>& bands, Code code) {
    return choicesWithin(bands, {Cut::start(), upper.cuts[code]}, field.collation).end;
  };

  std::vector<Cut> cuts;
  for (const BandEnd* side : {&lower, &upper}) {
    for (Code code = 0; code < side->counts.size(); ++code) {
      if (side->counts[code] > 0) cuts.push_back(side->cuts[code]);
    }
  }
  // A band that wraps is counted as one that covers all, less the stretch from its end to its start.
  uint32_t covering = 0;
  list.isCycle = condition.isCycle();
  if (list.isCycle)
    table.liveRows().forEach([&](Row row) { covering += condition.wraps(table, row) ? 1 : 0; });
  if (covering > 0) cuts.insert(cuts.end(), {Cut::start(), Cut::end()});
  const std::vector<Interval> bands = bandsBetween(cuts, field, condition.precision(table));

  // A band is a choice if some row names it. Rows that say any cover every band, so they are not counted.
  std::vector<uint32_t> changes(bands.size() + 1);
  for (Code code = 0; code < lower.counts.size(); ++code) changes[begin(bands, code)] += lower.counts[code];
  for (Code code = 0; code < upper.counts.size(); ++code) changes[end(bands, code)] -= upper.counts[code];
  // Above 3 and under 3, a row ends before it starts, and must not take away from the others.
  if (condition.hasBothEnds() && !condition.includesLowerEnd() && !condition.through) {
    const CellReader cell(table, condition);
    table.liveRows().forEach([&](Row row) {
      const uint32_t from = begin(bands, cell.first(row));
      const uint32_t to = end(bands, cell.upper(row));
      if (to >= from) return;
      ++changes[to];
      --changes[from];
    });
  }
  uint32_t anyRows = 0;
  if (lower.counts[kNullCode] > 0 && upper.counts[kNullCode] > 0) {
    RowSet rows = table.liveRows();
    FactTest::of(table, condition, {}).filter(table, condition, rows);
    anyRows = rows.count();
  }
  for (size_t at = 0; at < bands.size(); ++at) {
    if ((covering += changes[at]) > anyRows) list.choices.push_back(bands[at]);
  }

  for (Code code = 0; code < lower.counts.size(); ++code)
    addCode(list, {{begin(list.choices, code), UINT32_MAX}});
  for (Code code = 0; code < upper.counts.size(); ++code) list.endOfUpper.push_back(end(list.choices, code));
}

}  // namespace

void ChoiceTotal::add(uint32_t rows, const Offer& least, CurrencyCode inCurrency) {
  if (rows == 0) return;
  count += rows;
  cheapest.keepCheaper(least);
  currency = jointCurrency(currency, inCurrency);
}

ChoiceList& ChoiceList::of(const PriceTable& prices, ConditionIndex index) {
  std::shared_ptr<ChoiceList>& cached = prices.choiceCache(index);
  if (cached) return *cached;
  cached = std::make_shared<ChoiceList>();
  cached->serial = prices.nextChoiceSerial();
  cached->spanStarts.push_back(0);
  const Condition& condition = prices.conditions()[index];
  if (condition.isBand()) {
    listBands(prices.table(), condition, *cached);
  } else {
    (condition.holdsRules()      ? listRules
     : condition.holdsPrefixes() ? listPrefixes
                                 : listValues)(prices.table(), condition, *cached);
    cached->endOfUpper.push_back(static_cast<uint32_t>(cached->choices.size()));
  }
  return *cached;
}

ChoiceCells::ChoiceCells(const PriceTable& prices, ConditionIndex index)
    : list_(ChoiceList::of(prices, index)), reader_(prices.table(), prices.conditions()[index]) {}

void ChoiceCells::forEachSpan(Row row, FunctionRef<void(Span)> visit) const {
  list_.forEachSpan(reader_.first(row), reader_.upper(row), visit);
}

Span ChoiceCells::spanAround(Row row, uint32_t choice) const {
  Span around;
  forEachSpan(row, [&](Span span) { around = span.has(choice) ? span : around; });
  return around;
}

}  // namespace ratebook
