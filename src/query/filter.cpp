#include "query/filter.h"

#include "base/sort.h"

namespace ratebook {

namespace {

Predicate predicateOf(const Table& table, const Filter& filter) {
  const Column& column = table.column(filter.field);
  return {column, column.codesIn(filter.values)};
}

// The most selective test goes first: later scans skip the stretches that it has emptied.
void applyAll(const Table& table, const std::vector<Filter>& filters, RowSet& rows, FieldIndex ignored) {
  std::vector<Predicate> predicates;
  for (const Filter& filter : filters) {
    if (filter.kind == Filter::Kind::Field && filter.field != ignored)
      predicates.push_back(predicateOf(table, filter));
  }
  std::vector<uint32_t> order = sequence(predicates.size());
  sortBy(order, [&](uint32_t a, uint32_t b) { return predicates[a].share < predicates[b].share; });
  for (const uint32_t at : order) predicates[at].filter(rows);
  for (const Filter& filter : filters) {
    if (filter.kind != Filter::Kind::Field) applyFilter(table, filter, rows);
  }
}

}  // namespace

void applyFilter(const Table& table, const Filter& filter, RowSet& rows, FieldIndex ignored) {
  switch (filter.kind) {
    case Filter::Kind::Field:
      return predicateOf(table, filter).filter(rows);
    case Filter::Kind::All:
      return applyAll(table, filter.children, rows, ignored);
    case Filter::Kind::NotAll: {
      RowSet passing = rows;
      applyAll(table, filter.children, passing, kNoField);
      return rows.subtract(passing);
    }
    case Filter::Kind::Any: {
      RowSet undecided = rows;
      for (const Filter& child : filter.children) {
        RowSet passing = undecided;
        applyFilter(table, child, passing);
        undecided.subtract(passing);
      }
      return rows.subtract(undecided);
    }
  }
}

}  // namespace ratebook
