#include "price/counting/candidate_counts.h"

#include <algorithm>
#include <cassert>

#include "base/shortcuts.h"
#include "price/counting/span_accumulator.h"
#include "price/counting/unsettled_choices.h"

namespace ratebook {

namespace {

// Past this many choices a row, sorting the rows costs less than judging each one for each choice.
constexpr uint64_t kFewChoices = 16;

class CandidateCounter {
 public:
  CandidateCounter(const PriceTable& prices, const Ranking& ranking, ConditionIndex condition)
      : prices_(prices),
        cells_(prices, condition),
        ranking_(ranking),
        totals_(cells_.list().choices.size()) {}

  std::vector<ChoiceTotal> take() { return std::move(totals_); }

  bool admitsMany(const PricedRows& group) const {
    uint64_t choices = 0;
    for (const Row row : group.rows) cells_.forEachSpan(row, [&](Span span) { choices += span.size(); });
    return choices > group.rows.size() * kFewChoices;
  }

  // With no leaders, every row counts.
  void addAll(const PricedRows& group) {
    const ChoiceList& list = cells_.list();
    const CellReader cell = cells_.reader();
    SpanAccumulator sums(static_cast<uint32_t>(totals_.size()));
    const Row* rows = group.rows.data();
    const int64_t* amounts = group.amounts.data();
    uint32_t at = 0;
    if (cell.upperColumn == nullptr) {
      // Base rows come first. Those with one cell are added up, then spread over its choices together.
      const BaseColumn& base = cell.firstColumn->base();
      const Packed codes = base.codes;
      const auto isInBase = [&](Row row) { return row < base.rows; };
      const auto inBase =
          static_cast<uint32_t>(std::partition_point(rows, rows + group.rows.size(), isInBase) - rows);
      std::vector<ChoiceTotal> byCell(base.values.size());
      for (; at < inBase; ++at) {
        ChoiceTotal& sum = byCell[static_cast<Code>(codes[rows[at]])];
        ++sum.count;
        if (amounts[at] <= sum.cheapest.amount) [[unlikely]]
          sum.cheapest = {amounts[at], rows[at]};
      }
      for (Code code = 0; code < byCell.size(); ++code) {
        if (byCell[code].count == 0) continue;
        list.forEachSpan(code, kNullCode,
                         [&](Span span) { sums.add(span, byCell[code].count, byCell[code].cheapest); });
      }
    }
    for (; at < group.rows.size(); ++at)
      list.forEachSpan(cell.first(rows[at]), cell.upper(rows[at]), [&](Span span) {
        sums.add(span, 1, {amounts[at], rows[at]});
      });
    std::move(sums).addTo(totals_, group.currency);
  }

  // Finds the best leaders of each choice, then judges each row against them, choice by choice.
  void addEach(const PricedRows& group, const std::vector<Row>& leaders) {
    std::vector<Leaders> best(totals_.size());
    for (const Row leader : leaders) {
      cells_.forEachSpan(leader, [&](Span span) {
        for (; span.begin < span.end; ++span.begin) best[span.begin].add(ranking_, leader);
      });
    }
    for (size_t at = 0; at < group.rows.size(); ++at) {
      cells_.forEachSpan(group.rows[at], [&](Span span) {
        for (; span.begin < span.end; ++span.begin) {
          if (best[span.begin].outranking(ranking_, group.rows[at]) == kNoRow)
            totals_[span.begin].add(1, group.offer(at), group.currency);
        }
      });
    }
  }

  // Takes the rows from the best down. Once it is past a leader, no later row can count for that leader's
  // choices, so they are settled and skipped.
  void addBestFirst(const PricedRows& group, std::vector<Row>& leaders) {
    assert(ranking_.hasOneOrder());
    const auto outranks = [&](Row left, Row right) { return ranking_.outranks(left, right); };
    std::vector<Row> rows = group.rows;
    sortRows(rows, outranks);
    sortRows(leaders, outranks);
    UnsettledChoices unsettled(totals_.size());
    const auto forEachUnsettled = [&](Row row, FunctionRef<void(uint32_t)> visit) {
      cells_.forEachSpan(row, [&](Span span) { unsettled.forEachIn(span, visit); });
    };
    size_t passed = 0;
    for (const Row row : rows) {
      for (; passed < leaders.size() && outranks(leaders[passed], row); ++passed)
        forEachUnsettled(leaders[passed], [&](uint32_t choice) { unsettled.settle(choice); });
      const Offer offer{prices_.amount(row), row};
      forEachUnsettled(row, [&](uint32_t choice) { totals_[choice].add(1, offer, group.currency); });
    }
  }

 private:
  const PriceTable& prices_;
  ChoiceCells cells_;
  const Ranking& ranking_;
  std::vector<ChoiceTotal> totals_;
};

}  // namespace

std::vector<ChoiceTotal> countCandidates(const PriceTable& prices, const Ranking& ranking,
                                         ConditionIndex condition, const std::vector<PricedRows>& groups,
                                         std::vector<Row> leaders) {
  CandidateCounter counter(prices, ranking, condition);
  for (const PricedRows& group : groups) {
    if (leaders.empty() && takeShortcut(true)) {
      counter.addAll(group);
    } else if (ranking.hasOneOrder() && takeShortcut(counter.admitsMany(group))) {
      counter.addBestFirst(group, leaders);
    } else {
      counter.addEach(group, leaders);
    }
  }
  return counter.take();
}

}  // namespace ratebook
