#include "price/tally.h"

#include "base/shortcuts.h"
#include "base/sort.h"
#include "price/open_choices.h"
#include "price/span_totals.h"

namespace ratebook {

namespace {

// Past this many choices a row, sorting the rows costs less than judging each one for each choice.
constexpr uint64_t kFewChoices = 16;

class Tally {
 public:
  Tally(const PriceTable& prices, const Ranking& ranking, ConditionIndex condition)
      : cells_(prices, condition), ranking_(ranking), totals_(cells_.list().choices.size()) {}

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
    SpanTotals sums(static_cast<uint32_t>(totals_.size()));
    const Row* rows = group.rows.data();
    const int64_t* amounts = group.amounts.data();
    uint32_t at = 0;
    if (cell.upperColumn == nullptr) {
      // Base rows come first. Those with one cell are added up, then spread over its choices together.
      const BaseColumn& base = cell.firstColumn->base();
      const Packed codes = base.codes;
      const uint32_t inBase = firstWhere(0, static_cast<uint32_t>(group.rows.size()),
                                         [&](uint32_t index) { return rows[index] >= base.rows; });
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

  // Goes down the ranking, and closes a leader's choices once it has passed the leader. Requires a ranking
  // that can compare any two rows.
  void addBestFirst(const PricedRows& group, std::vector<Row>& leaders) {
    std::vector<uint32_t> order = sequence(group.rows.size());
    sortBy(order, [&](uint32_t a, uint32_t b) { return ranking_.outranks(group.rows[a], group.rows[b]); });
    sortBy(leaders, [&](Row a, Row b) { return ranking_.outranks(a, b); });
    OpenChoices open(totals_.size());
    const auto forEachOpen = [&](Row row, FunctionRef<void(uint32_t)> visit) {
      cells_.forEachSpan(row, [&](Span span) { open.forEachIn(span, visit); });
    };
    size_t passed = 0;
    for (const uint32_t at : order) {
      for (; passed < leaders.size() && ranking_.outranks(leaders[passed], group.rows[at]); ++passed)
        forEachOpen(leaders[passed], [&](uint32_t choice) { open.close(choice); });
      forEachOpen(group.rows[at],
                  [&](uint32_t choice) { totals_[choice].add(1, group.offer(at), group.currency); });
    }
  }

 private:
  ChoiceCells cells_;
  const Ranking& ranking_;
  std::vector<ChoiceTotal> totals_;
};

}  // namespace

std::vector<ChoiceTotal> tally(const PriceTable& prices, const Ranking& ranking, ConditionIndex condition,
                               const std::vector<PricedRows>& groups, std::vector<Row> leaders) {
  Tally totals(prices, ranking, condition);
  for (const PricedRows& group : groups) {
    if (leaders.empty() && takeShortcut(true)) {
      totals.addAll(group);
    } else if (ranking.hasOneOrder() && takeShortcut(totals.admitsMany(group))) {
      totals.addBestFirst(group, leaders);
    } else {
      totals.addEach(group, leaders);
    }
  }
  return totals.take();
}

}  // namespace ratebook
