#include "price/ranking.h"

#include <algorithm>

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

}  // namespace

Ranking::Ranking(const PriceTable& prices) : prices_(&prices), currencyGroups_(prices) {
  const Table& table = prices.table();
  const PriceSchema& schema = prices.schema();
  for (const Step step : schema.prefer) {
    if (step == Step::Lowest) beforeAmount_ = std::min(beforeAmount_, criteria_.size());
    if (step != Step::Specific) {
      const FieldIndex field = step == Step::Priority ? schema.priority
                               : step == Step::Lowest ? schema.amount
                                                      : schema.sourceOrder;
      if (field != kNoField) criteria_.push_back({step, kNoCondition, &table.column(field)});
      continue;
    }
    for (ConditionIndex index = 0; index < schema.conditions.size(); ++index) {
      const Condition& condition = schema.conditions[index];
      if (const FieldIndex field = condition.rankedField(); field != kNoField) {
        criteria_.push_back({step, index, &table.column(field)});
      } else if (condition.mayBeAny(table)) {
        criteria_.push_back({step, index, nullptr});
      }
    }
  }
  beforeAmount_ = std::min(beforeAmount_, criteria_.size());
}

Ranking::Verdict Ranking::judge(Row left, Row right) const { return judge(left, right, criteria_.size()); }

Ranking::Verdict Ranking::judge(Row left, Row right, size_t criteria) const {
  for (const auto& [step, index, column] : std::span(criteria_.data(), criteria)) {
    int order = 0;
    if (column == nullptr) {
      const Condition& condition = prices_->conditions()[index];
      order = threeWay(condition.isAny(prices_->table(), left), condition.isAny(prices_->table(), right));
    } else if (step == Step::Lowest && !currencyGroups_.mayCompare(left, right)) {
      return {0, step, index, true};
    } else if (const Code mine = column->code(left), theirs = column->code(right); mine == theirs) {
      continue;
    } else if (step == Step::Priority) {
      order = comparePriorities(column->dictionary(), theirs, mine);
    } else if (step == Step::Specific) {
      order = compareEnds(column->dictionary(), prices_->conditions()[index], mine, theirs);
    } else {
      order = column->dictionary().compare(mine, theirs);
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
