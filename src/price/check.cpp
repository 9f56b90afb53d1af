#include "price/check.h"

#include <algorithm>

#include "base/shortcuts.h"
#include "price/ladders.h"
#include "price/lookup.h"
#include "price/overlap/purchase_search.h"
#include "price/overlap/rival_filters.h"
#include "price/width.h"

namespace ratebook {

namespace {

// Bounds the work on a table where nearly every row overlaps every other.
constexpr uint64_t kMostOverlaps = 2'000'000'000;
constexpr uint64_t kOverlapsInTie = 256;  // What proving a tie costs, on that scale,
constexpr uint64_t kOverlapsInDate = 8;   // and what comparing the dates of two rows does.

class Checker {
 public:
  Checker(const PriceTable& prices, size_t limit)
      : prices_(prices),
        table_(prices.table()),
        limit_(limit),
        overlaps_(prices, true),
        proof_(prices, true),
        purchaseSearch_(prices) {
    // Two rows that share a purchase share its currency.
    overlaps_.assumeOneCurrency(true);
  }

  CheckReport run() {
    std::vector<Row> rows;
    table_.liveRows().appendTo(rows);
    if (prices_.terms().picksOne()) findTies(rows);
    for (ConditionIndex index = 0; index < prices_.conditions().size(); ++index) {
      const Condition& condition = prices_.conditions()[index];
      const FieldType type = table_.field(condition.typedField()).type;
      if (condition.hasBothEnds() || (condition.traits().sharesEnds && type != FieldType::String))
        findGaps(rows, index);
      const bool isDated = (condition.isBand() || condition.traits().sharesEnds) &&
                           condition.first != kNoField &&
                           (type == FieldType::Date || type == FieldType::Datetime);
      if (isDated && prices_.terms().picksOne()) findOutlived(rows, index);
    }
    return std::move(report_);
  }

 private:
  // Sets `overlaps_` to match the rows that share a purchase with this one.
  void aimAtRivalsOf(Row row, RivalFilters::Passing passing = RivalFilters::Passing::Overlap) {
    for (ConditionIndex index = 0; index < prices_.conditions().size(); ++index)
      overlaps_.set(index, RivalFilters::of(prices_, index, row, passing));
  }

  // One of the purchases that none of `avoided` match, if a look-up of it has this outcome.
  std::optional<std::vector<Value>> prove(const PurchaseSet& purchases, const std::vector<Row>& avoided,
                                          Outcome outcome) {
    ExamplePurchase example = purchaseSearch_.find(purchases, avoided);
    if (example.outcome == SearchOutcome::None) return std::nullopt;
    for (ConditionIndex index = 0; index < purchases.size(); ++index)
      proof_.set(index, Fact{example.facts[index]});
    if (example.outcome == SearchOutcome::Found && proof_.run().ok() && proof_.outcome() == outcome)
      return std::move(example.facts);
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
    // Where `specific` is a step, only rows that are equally specific can tie, so fewer need be matched.
    const bool bySpecific = prices_.schema().prefers(Step::Specific);
    std::vector<Row> tied;
    std::vector<Row> better;
    uint64_t overlaps = 0;
    for (size_t at = 0; at < rows.size(); ++at) {
      const Row row = rows[at];
      // A row with the same cells and rank as the one before it is already listed in every tie of that one.
      if (at > 0 && sameCells(prices_, ~ConditionMask{0}, rows[at - 1], row) && ties(rows[at - 1], row))
        continue;
      aimAtRivalsOf(row, bySpecific && takeShortcut(true) ? RivalFilters::Passing::Alike
                                                          : RivalFilters::Passing::Overlap);
      tied.clear();
      for (const Row other : overlaps_.match()) {
        if (other > row && ties(other, row)) tied.push_back(other);
        ++overlaps;
      }
      if (!tied.empty()) {
        aimAtRivalsOf(row);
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
    auto facts = prove(purchasesOfBoth(left, right), better, Outcome::Ambiguous);
    if (!facts) return true;
    std::vector<Row> rows = proof_.candidates();
    sortRows(rows, std::less<>());
    return record(report_.ties, {std::move(rows), std::move(*facts), kNoCondition, {}});
  }

  void findGaps(const std::vector<Row>& rows, ConditionIndex index) {
    Ladders(table_, prices_.schema(), rows).forEach(index, [&](std::span<const Row> ladder) {
      return ladder.size() < 2 || findGapsAmong(ladder, index);
    });
  }

  // For rows that agree on the other conditions. False once the list is full.
  bool findGapsAmong(std::span<const Row> rows, ConditionIndex index) {
    const Condition& condition = prices_.conditions()[index];
    const Collation collation = table_.field(condition.first).collation;
    std::vector<Interval> bands;
    std::vector<Row> owners;
    for (const Row row : rows) {
      const ValueSet admitted = condition.admitted(table_, row);
      for (const Interval& band : admitted.intervals()) bands.push_back(band);
      owners.resize(bands.size(), row);
    }
    if (bands.empty()) return true;
    std::vector<uint32_t> order = sequence(bands.size());
    sortRows(order,
             [&](uint32_t a, uint32_t b) { return compareCuts(bands[a].low, bands[b].low, collation) < 0; });
    const auto report = [&](uint32_t before, uint32_t after, const Interval& gap) {
      return compareCuts(gap.low, gap.high, collation) >= 0 ||
             reportGap(owners[before], owners[after], index, gap);
    };
    uint32_t farthest = order[0];
    for (const uint32_t at : order) {
      // What lies between two listed values, or two bands of one row, is left out on purpose.
      const bool isMeant = condition.holdsRules() && (owners[at] == owners[farthest] ||
                                                      (bands[at].isPoint() && bands[farthest].isPoint()));
      if (!isMeant && !report(farthest, at, {bands[farthest].high, bands[at].low})) return false;
      if (compareCuts(bands[at].high, bands[farthest].high, collation) > 0) farthest = at;
    }
    return !condition.isCycle() || (report(farthest, order[0], {Cut::start(), bands[order[0]].low}) &&
                                    report(farthest, order[0], {bands[farthest].high, Cut::end()}));
  }

  void findOutlived(const std::vector<Row>& rows, ConditionIndex dated) {
    const std::vector<Condition>& conditions = prices_.conditions();
    // Two rows are versions of one price if they differ only in bands of numbers and dates.
    ConditionMask same = 0;
    for (ConditionIndex index = 0; index < conditions.size(); ++index)
      same |= hasWidth(table_, conditions[index]) &&
                      table_.field(conditions[index].typedField()).type != FieldType::String
                  ? 0
                  : bitOf(index);
    if (newerAlwaysWins(dated, same)) return;
    const Ranking& ranking = overlaps_.ranking();
    uint64_t overlaps = 0;
    for (const Row row : rows) {
      const std::optional<Number> start = endlessFrom(row, conditions[dated]);
      if (!start) continue;
      aimAtRivalsOf(row);
      std::vector<Row> newer = overlaps_.match();
      std::vector<Row> better = newer;
      if ((overlaps += newer.size() * kOverlapsInDate) > kMostOverlaps) {
        report_.truncated = true;
        return;
      }
      std::erase_if(newer, [&](Row other) {
        if (endlessFrom(other, conditions[dated]) <= start || !sameCells(prices_, same, row, other))
          return true;
        return !ranking.outranks(row, other) || !haveOnePriority(row, other);
      });
      if (!newer.empty())
        std::erase_if(better, [&](Row other) { return other == row || ranking.outranks(row, other); });
      for (const Row other : newer) {
        auto facts = prove(purchasesOfBoth(row, other), better, Outcome::Found);
        if (!facts) continue;
        if (!record(report_.outlived, {{row, other}, std::move(*facts), dated, {}})) return;
        break;
      }
    }
  }

  // Where a row starts, if it never ends. One that has no start is the oldest.
  std::optional<Number> endlessFrom(Row row, const Condition& condition) const {
    constexpr Number kLongAgo = -kFarthestInstant * kOne * 2;
    const CellReader cell(table_, condition);
    const Code first = cell.first(row);
    if (cell.upper(row) != kNullCode) return std::nullopt;
    if (first == kNullCode) return kLongAgo;
    if (condition.isBand()) return cell.firstColumn->dictionary().number(first);
    const std::vector<Interval>& bands = cell.firstColumn->admitted(first).intervals();
    if (bands.size() != 1 || !bands[0].high.isOpen()) return std::nullopt;
    return bands[0].low.isOpen() ? kLongAgo : bands[0].low.value.number;
  }

  // Whether the date ranks before all else in which two versions of a price can differ.
  bool newerAlwaysWins(ConditionIndex dated, ConditionMask same) const {
    const std::vector<Step>& steps = prices_.schema().prefer;
    const auto first =
        std::find_if(steps.begin(), steps.end(), [](Step step) { return step != Step::Priority; });
    return takeShortcut(true) && first != steps.end() && *first == Step::Specific &&
           prices_.conditions()[dated].rankedField() != kNoField && (~same & (bitOf(dated) - 1)) == 0;
  }

  bool haveOnePriority(Row left, Row right) const {
    const FieldIndex field = prices_.schema().priority;
    return field == kNoField ||
           table_.column(field).value(left).number == table_.column(field).value(right).number;
  }

  PurchaseSet purchasesOfBoth(Row left, Row right) const {
    PurchaseSet shared = purchasesOf(prices_, left);
    const PurchaseSet other = purchasesOf(prices_, right);
    for (size_t index = 0; index < shared.size(); ++index)
      shared[index] = shared[index].intersection(other[index]);
    return shared;
  }

  bool reportGap(Row before, Row after, ConditionIndex index, const Interval& gap) {
    const Condition& condition = prices_.conditions()[index];
    const Field& field = table_.field(condition.first);
    if (!gap.example(field, condition.precision(table_))) return true;
    PurchaseSet purchases = purchasesOf(prices_, before);
    purchases[index] = ValueSet::between(gap.low, gap.high, field.collation);
    const FactTest inGap(table_, condition, purchases[index]);
    aimAtRivalsOf(before);
    overlaps_.set(index, &inGap);
    auto facts = prove(purchases, overlaps_.match(), Outcome::None);
    if (!facts) return true;
    return record(report_.gaps, {{before, after}, std::move(*facts), index, gap});
  }

  const PriceTable& prices_;
  const Table& table_;
  size_t limit_;
  Lookup overlaps_;
  Lookup proof_;
  PurchaseSearch purchaseSearch_;
  CheckReport report_;
};

}  // namespace

CheckReport check(const PriceTable& prices, size_t limit) { return Checker(prices, limit).run(); }

}  // namespace ratebook
