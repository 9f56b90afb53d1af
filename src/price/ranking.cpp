#include "price/ranking.h"

#include <algorithm>

#include "price/width.h"

namespace ratebook {

namespace {

int comparePriorities(const Dictionary& dictionary, Code left, Code right) {
  if (left != kNullCode && right != kNullCode) return dictionary.compare(left, right);
  // An empty priority is 0.
  return threeWay(left == kNullCode ? 0 : dictionary.number(left),
                  right == kNullCode ? 0 : dictionary.number(right));
}

// Negative if the left end of a band is more specific. An open end is the least so.
int compareEnds(const Dictionary& dictionary, const Condition& condition, Code left, Code right) {
  if (left == kNullCode || right == kNullCode) return threeWay(left == kNullCode, right == kNullCode);
  return condition.prefersLowerCell() ? dictionary.compare(left, right) : dictionary.compare(right, left);
}

bool isOfAmounts(Step step) { return step == Step::Lowest || step == Step::Highest; }

// Of the member that takes the fact; with no fact, of the longest.
uint32_t prefixLength(const Column& column, Row row, const FactTest* test) {
  if (column.code(row) == kNullCode) return 0;
  const uint32_t taking = test == nullptr ? 0 : test->prefixLength(column.code(row));
  return taking > 0 ? taking : column.prefixes().longest(column.code(row));
}

}  // namespace

Ranking::Ranking(const PriceTable& prices, const std::vector<const FactTest*>& tests)
    : prices_(&prices), tests_(&tests), currencyGroups_(prices) {
  const Table& table = prices.table();
  const PriceSchema& schema = prices.schema();
  for (const Step step : schema.prefer) {
    if (isOfAmounts(step)) beforeAmount_ = std::min(beforeAmount_, criteria_.size());
    if (step != Step::Specific && step != Step::Narrowest) {
      const FieldIndex field = step == Step::Priority ? schema.priority
                               : isOfAmounts(step)    ? schema.amount
                                                      : schema.sourceOrder;
      if (field != kNoField) criteria_.push_back({step, kNoCondition, &table.column(field)});
      continue;
    }
    for (ConditionIndex index = 0; index < schema.conditions.size(); ++index) {
      const Condition& condition = schema.conditions[index];
      if (step == Step::Narrowest) {
        if (hasWidth(table, condition)) criteria_.push_back({step, index, nullptr});
      } else if (const FieldIndex field = condition.rankedField(); field != kNoField) {
        criteria_.push_back({step, index, &table.column(field)});
      } else if (condition.mayBeAny(table) || condition.holdsPrefixes()) {
        criteria_.push_back({step, index, nullptr});
      }
    }
  }
  beforeAmount_ = std::min(beforeAmount_, criteria_.size());
}

inline int Ranking::compareCells(const Criterion& criterion, Row left, Row right) const {
  const Table& table = prices_->table();
  const Condition& condition = prices_->conditions()[criterion.condition];
  if (criterion.step == Step::Narrowest) return compareWidths(table, condition, left, right);
  if (!condition.holdsPrefixes())
    return threeWay(condition.isAny(table, left), condition.isAny(table, right));
  const FactTest* test = (*tests_)[criterion.condition];
  return threeWay(prefixLength(table.column(condition.first), right, test),
                  prefixLength(table.column(condition.first), left, test));
}

Ranking::Verdict Ranking::judge(Row left, Row right) const { return judge(left, right, criteria_.size()); }

Ranking::Verdict Ranking::judge(Row left, Row right, size_t criteria) const {
  for (const auto& [step, index, column] : std::span(criteria_.data(), criteria)) {
    int order = 0;
    if (column == nullptr) {
      order = compareCells({step, index, column}, left, right);
    } else if (isOfAmounts(step) && !currencyGroups_.mayCompare(left, right)) {
      return {0, step, index, true};
    } else if (const Code mine = column->code(left), theirs = column->code(right); mine == theirs) {
      continue;
    } else if (step == Step::Priority) {
      order = comparePriorities(column->dictionary(), theirs, mine);
    } else if (step == Step::Specific) {
      order = compareEnds(column->dictionary(), prices_->conditions()[index], mine, theirs);
    } else {
      // A row with no amount is the dearest.
      order = mine == kNullCode ? 1 : theirs == kNullCode ? -1 : column->dictionary().compare(mine, theirs);
      if (step == Step::Highest) order = -order;
    }
    if (order != 0) return {order, step, index};
  }
  return {};
}

std::vector<Row> Ranking::best(std::vector<Row> rows, size_t limit) const {
  const Column& ids = prices_->table().ids();
  const auto before = [&](Row left, Row right) {
    const int order = judge(left, right).order;
    return (order != 0 ? order : ids.dictionary().compare(ids.code(left), ids.code(right))) < 0;
  };
  // Several currencies rank in no one line, and the result must not depend on where the rows are stored.
  if (!hasOneOrder()) sortByColumn(ids, rows);
  Least least(limit, before);
  for (const Row row : rows) least.offer(criteria_.empty() ? ids.dictionary().rank(ids.code(row)) : 0, row);
  return least.take();
}

void Leaders::add(const Ranking& ranking, Row row) {
  for (Row& leader : rows_) {
    if (!ranking.inOneOrder(leader, row)) continue;
    if (ranking.outranks(row, leader)) leader = row;
    return;
  }
  rows_.push_back(row);
}

Row Leaders::outranking(const Ranking& ranking, Row row) const {
  for (const Row leader : rows_) {
    // A leader that is itself beaten beats nothing. Otherwise 10 EUR could beat a 12 that names no currency,
    // and that beat 15 USD, which would rank euros against dollars.
    const auto beatsLeader = [&](Row other) { return other != leader && ranking.outranks(other, leader); };
    if (ranking.outranks(leader, row) && std::none_of(rows_.begin(), rows_.end(), beatsLeader)) return leader;
  }
  return kNoRow;
}

}  // namespace ratebook
