#include "price/check.h"

#include <algorithm>

#include "base/shortcuts.h"
#include "price/cell_tests.h"
#include "price/lookup.h"
#include "price/witness.h"

namespace ratebook {

namespace {

// Bounds the work on a table where nearly every row overlaps every other.
constexpr uint64_t kMostOverlaps = 2'000'000'000;
constexpr uint64_t kOverlapsInTie = 256;  // What proving a tie costs, on that scale.

class Checker {
 public:
  Checker(const PriceTable& prices, size_t limit)
      : prices_(prices),
        table_(prices.table()),
        limit_(limit),
        overlaps_(prices, true),
        proof_(prices, true),
        witnesses_(prices) {
    // Two rows that share a purchase share its currency.
    overlaps_.assumeOneCurrency(true);
  }

  CheckReport run() {
    std::vector<Row> rows;
    table_.liveRows().appendTo(rows);
    findTies(rows);
    for (ConditionIndex index = 0; index < prices_.conditions().size(); ++index) {
      if (prices_.conditions()[index].hasBothEnds()) findGaps(rows, index);
    }
    return std::move(report_);
  }

 private:
  int compareCells(Row left, Row right, ConditionIndex except) const {
    for (ConditionIndex index = 0; index < prices_.conditions().size(); ++index) {
      const int order =
          index == except ? 0 : threeWay(cellOf(prices_, index, left), cellOf(prices_, index, right));
      if (order != 0) return order;
    }
    return 0;
  }

  // Sets `overlaps_` to match the rows that share a purchase with this one.
  void aimAt(Row row, CellTests::Passing passing = CellTests::Passing::Overlap) {
    for (ConditionIndex index = 0; index < prices_.conditions().size(); ++index)
      overlaps_.set(index, CellTests::of(prices_, index, row, passing));
  }

  // Facts in the region that avoid these rows, and for which a look-up has this outcome.
  std::optional<std::vector<Value>> prove(const Region& region, const std::vector<Row>& avoided,
                                          Outcome outcome) {
    Witness witness = witnesses_.find(region, avoided);
    if (witness.found == Found::No) return std::nullopt;
    for (ConditionIndex index = 0; index < region.size(); ++index)
      proof_.set(index, Fact{witness.facts[index]});
    if (witness.found == Found::Yes && proof_.run().ok() && proof_.outcome() == outcome)
      return std::move(witness.facts);
    // The search gave up, or two currencies clash at its facts. Other facts might have shown the fault.
    report_.truncated = true;
    return std::nullopt;
  }

  // False once the list is full.
  bool record(std::vector<CheckReport::Finding>& findings, CheckReport::Finding finding) {
    const bool full = findings.size() == limit_;
    report_.truncated = report_.truncated || full;
    if (!full) findings.push_back(std::move(finding));
    return !full;
  }

  bool reportedTogether(Row left, Row right) const {
    return std::any_of(report_.ties.begin(), report_.ties.end(), [&](const CheckReport::Finding& tie) {
      return std::binary_search(tie.rows.begin(), tie.rows.end(), left) &&
             std::binary_search(tie.rows.begin(), tie.rows.end(), right);
    });
  }

  void findTies(const std::vector<Row>& rows) {
    const Ranking& ranking = overlaps_.ranking();
    // With that step, only rows that are equally specific can tie.
    const std::vector<Step>& steps = prices_.schema().prefer;
    const bool bySpecific = std::find(steps.begin(), steps.end(), Step::Specific) != steps.end();
    std::vector<Row> tied;
    std::vector<Row> better;
    uint64_t overlaps = 0;
    for (size_t at = 0; at < rows.size(); ++at) {
      const Row row = rows[at];
      // A copy of the row before is part of every tie of that row.
      if (at > 0 && compareCells(rows[at - 1], row, kNoCondition) == 0 && ties(rows[at - 1], row)) continue;
      aimAt(row, bySpecific && takeShortcut(true) ? CellTests::Passing::Alike : CellTests::Passing::Overlap);
      tied.clear();
      for (const Row other : overlaps_.match()) {
        if (other > row && ties(other, row)) tied.push_back(other);
        ++overlaps;
      }
      if (!tied.empty()) {
        aimAt(row);
        better = overlaps_.match();
        std::erase_if(better, [&](Row other) { return !ranking.outranks(other, row); });
      }
      for (const Row other : tied) {
        if (!reportedTogether(row, other) && !reportTie(row, other, better)) return;
        overlaps += kOverlapsInTie;
      }
      if (overlaps > kMostOverlaps) {
        report_.truncated = true;
        return;
      }
    }
  }

  bool ties(Row left, Row right) const {
    const Ranking::Verdict verdict = overlaps_.ranking().judge(left, right);
    return verdict.order == 0 && !verdict.mixedCurrencies;
  }

  bool reportTie(Row left, Row right, const std::vector<Row>& better) {
    Region shared = regionOf(prices_, left);
    const Region other = regionOf(prices_, right);
    for (size_t index = 0; index < shared.size(); ++index)
      shared[index] = shared[index].intersection(other[index]);
    auto facts = prove(shared, better, Outcome::Ambiguous);
    if (!facts) return true;
    std::vector<Row> rows = proof_.candidates();
    std::sort(rows.begin(), rows.end());
    return record(report_.ties, {std::move(rows), std::move(*facts), kNoCondition, {}});
  }

  void findGaps(std::vector<Row> rows, ConditionIndex index) {
    const Condition& condition = prices_.conditions()[index];
    const Column& lower = table_.column(condition.first);
    const Collation collation = lower.field().collation;
    sortRows(rows, [&](Row left, Row right) {
      const int order = compareCells(left, right, index);
      return (order != 0 ? order : lower.dictionary().compare(lower.code(left), lower.code(right))) < 0;
    });
    Row farthest =
        kNoRow;  // Of the rows so far that agree on the other conditions, the one that reaches farthest.
    for (const Row row : rows) {
      if (farthest == kNoRow || compareCells(farthest, row, index) != 0) {
        farthest = row;
        continue;
      }
      const Interval band = condition.band(table_, row);
      const Interval gap{condition.band(table_, farthest).high, band.low};
      if (compareCuts(gap.low, gap.high, collation) < 0 && !reportGap(farthest, row, index, gap)) return;
      if (compareCuts(band.high, gap.low, collation) > 0) farthest = row;
    }
  }

  bool reportGap(Row before, Row after, ConditionIndex index, const Interval& gap) {
    const Condition& condition = prices_.conditions()[index];
    const Field& field = table_.field(condition.first);
    if (!gap.example(field, condition.precision(table_))) return true;
    Region region = regionOf(prices_, before);
    region[index] = ValueSet::between(gap.low, gap.high, field.collation);
    const FactTest inGap(table_, condition, region[index]);
    aimAt(before);
    overlaps_.set(index, &inGap);
    auto facts = prove(region, overlaps_.match(), Outcome::None);
    if (!facts) return true;
    return record(report_.gaps, {{before, after}, std::move(*facts), index, gap});
  }

  const PriceTable& prices_;
  const Table& table_;
  size_t limit_;
  Lookup overlaps_;
  Lookup proof_;
  WitnessSearch witnesses_;
  CheckReport report_;
};

}  // namespace

CheckReport check(const PriceTable& prices, size_t limit) { return Checker(prices, limit).run(); }

}  // namespace ratebook
