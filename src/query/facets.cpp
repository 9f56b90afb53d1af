#include "query/facets.h"

#include <algorithm>

#include "base/sort.h"
#include "query/coverage.h"

namespace ratebook {

namespace {

Interval pointAt(const Value& value) { return {Cut::below(value), Cut::above(value)}; }

}  // namespace

int precisionOf(const Table& table, FieldIndex field) {
  return std::max(table.decimals(field), table.field(field).type == FieldType::Decimal ? 1 : 0);
}

std::vector<Interval> bandsBetween(std::vector<Cut> cuts, const Field& field, int decimals) {
  std::sort(cuts.begin(), cuts.end(),
            [&](const Cut& left, const Cut& right) { return compareCuts(left, right, field.collation) < 0; });
  std::vector<Interval> bands;
  for (size_t at = 1; at < cuts.size(); ++at) {
    Interval band{cuts[at - 1], cuts[at]};
    if (band.example(field, decimals)) bands.push_back(std::move(band));
  }
  return bands;
}

Span choicesWithin(const std::vector<Interval>& choices, const Interval& interval, Collation collation) {
  const auto size = static_cast<uint32_t>(choices.size());
  const uint32_t begin = firstWhere(
      0, size, [&](uint32_t at) { return compareCuts(choices[at].low, interval.low, collation) >= 0; });
  return {begin, firstWhere(begin, size, [&](uint32_t at) {
            return compareCuts(choices[at].high, interval.high, collation) > 0;
          })};
}

std::vector<Interval> ruleChoices(const Table& table, FieldIndex field,
                                  const std::vector<uint32_t>& liveUses) {
  const Column& column = table.column(field);
  std::vector<Cut> cuts;
  std::vector<Interval> offered;
  for (Code code = 1; code < liveUses.size(); ++code) {
    if (liveUses[code] == 0) continue;
    TextScratch scratch;
    const auto rule = decodeRule(column.dictionary().text(code, scratch), column.field().type);
    bool compares = false;
    for (const Term& term : rule->terms) {
      compares = compares || term.compares();
      if (term.op >= Operator::Between) continue;
      for (const Value& value : term.values) offered.push_back(pointAt(value));
    }
    if (!compares) continue;
    for (const Interval& interval : column.admitted(code).intervals()) offered.push_back(interval);
  }
  for (const Interval& interval : offered) {
    cuts.push_back(interval.low);
    cuts.push_back(interval.high);
  }
  const std::vector<Interval> bands =
      bandsBetween(std::move(cuts), column.field(), precisionOf(table, field));
  Coverage coverage(bands.size());
  for (const Interval& interval : offered)
    coverage.add(choicesWithin(bands, interval, column.field().collation), 1);
  const std::vector<uint32_t> offers = std::move(coverage).totals();
  std::vector<Interval> choices;
  for (size_t at = 0; at < bands.size(); ++at) {
    if (offers[at] > 0) choices.push_back(bands[at]);
  }
  return choices;
}

void countFacet(const Table& table, FieldIndex field, const RowSet& rows,
                FunctionRef<void(const FacetCount&)> visit) {
  const Column& column = table.column(field);
  const std::vector<uint32_t> live = table.liveUses(field);
  const std::vector<uint32_t> counts = countCodes(column, rows);
  if (column.field().holdsRules()) {
    const std::vector<Interval> choices = ruleChoices(table, field, live);
    Coverage coverage(choices.size());
    for (Code code = 1; code < counts.size(); ++code) {
      if (counts[code] == 0) continue;
      for (const Interval& interval : column.admitted(code).intervals()) {
        coverage.add(choicesWithin(choices, interval, column.field().collation), counts[code]);
      }
    }
    const std::vector<uint32_t> totals = std::move(coverage).totals();
    for (size_t at = 0; at < choices.size(); ++at) visit({choices[at], totals[at]});
  } else {
    for (const Code code : column.dictionary().sortedCodes()) {
      if (live[code] > 0) visit({pointAt(column.dictionary().value(code)), counts[code]});
    }
  }
  if (live[kNullCode] > 0) visit({pointAt({}), counts[kNullCode]});
}

}  // namespace ratebook
