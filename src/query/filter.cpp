#include "query/filter.h"

#include <numeric>

namespace ratebook {

namespace {

Predicate predicateOf(const Table& table, const Filter& filter) {
  const Column& column = table.column(filter.field);
  return {column, column.codesIn(filter.values)};
}

void applyAll(const Table& table, const std::vector<Filter>& filters, RowSet& rows, FieldIndex ignored) {
  std::vector<Predicate> predicates;
  for (const Filter& filter : filters) {
    if (filter.kind == Filter::Kind::Field && filter.field != ignored)
      predicates.push_back(predicateOf(table, filter));
  }
  std::vector<const Predicate*> tests(predicates.size());
  std::iota(tests.begin(), tests.end(), predicates.data());
  filterByAll(std::move(tests), rows);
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
