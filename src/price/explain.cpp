#include "price/explain.h"

namespace ratebook {

std::vector<Beaten> beatenRows(Lookup& lookup) {
  const Ranking& ranking = lookup.ranking();
  std::vector<Row> rows = lookup.match();
  std::erase_if(rows, [&](Row row) { return lookup.leaders().outranking(ranking, row) == kNoRow; });
  std::vector<Beaten> beaten;
  for (const Row row : ranking.best(rows, kListedRows)) {
    beaten.push_back({row, ranking.judge(lookup.leaders().outranking(ranking, row), row)});
  }
  return beaten;
}

std::vector<NearMiss> nearestRows(const Lookup& lookup) {
  const Table& table = lookup.prices().table();
  const std::vector<Condition>& conditions = lookup.prices().conditions();
  // failing[n] holds the rows that have failed at most n of the facts so far.
  std::vector<RowSet> failing{table.liveRows()};
  for (ConditionIndex index = 0; index < conditions.size(); ++index) {
    if (lookup.test(index) == nullptr) continue;
    RowSet passing = failing.back();
    failing.push_back(passing);
    lookup.test(index)->filter(table, conditions[index], passing);
    for (size_t most = failing.size() - 1; most-- > 0;) {
      failing[most].intersect(passing);
      if (most > 0) failing[most].unite(failing[most - 1]);
    }
  }
  std::vector<Row> rows;
  for (size_t most = 0; most < failing.size() && rows.empty(); ++most) failing[most].appendTo(rows);

  std::vector<NearMiss> nearest;
  for (const Row row : lookup.ranking().best(rows, kListedRows)) {
    ConditionMask failed = 0;
    for (ConditionIndex index = 0; index < conditions.size(); ++index) {
      if (lookup.test(index) != nullptr && !lookup.test(index)->passes(table, conditions[index], row))
        failed |= bitOf(index);
    }
    nearest.push_back({row, failed});
  }
  return nearest;
}

}  // namespace ratebook
