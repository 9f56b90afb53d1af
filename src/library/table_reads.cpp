// What every table of a Book can be asked.
#include <algorithm>

#include "library/arguments.h"
#include "library/results.h"
#include "query/facets.h"
#include "query/ordered_rows.h"

namespace ratebook {

namespace {

// Keeps the rows that fit the query's facts, and are free when it asks.
Status narrow(const Contents& book, const NamedTable& table, const Query& query, RowSet& rows) {
  if (query.facts) {
    RB_LET(prices, pricesNamed(book, table.name));
    RB_LET(facts, factsOf(book, *prices, *query.facts));
    Lookup lookup(*prices, false);
    lookup.set(facts);
    lookup.filter(rows);
  }
  if (query.free) {
    if (!book.hasCalendar()) return lacks("calendar");
    if (table.name != kResources) return fail(ErrorCode::InvalidQuery, {"Only resources can be free."});
    RB_TRY(book.calendar().validate(*query.free));
    book.calendar().filterFree(table.table(), *query.free, rows);
  }
  return {};
}

// A partial book must hold every row that the filter keeps, or else every row that fits the facts.
Status holdsRows(const Contents& book, const NamedTable& table, const Query& query, const Filter& filter,
                 FieldIndex ignored = kNoField) {
  const Held held(book, table);
  Status byFilter = held.rows(filter, ignored);
  if (byFilter.ok() || !query.facts || held.condition() == kNoCondition) return byFilter;
  RB_LET(facts, statedFacts(*table.prices(), *query.facts));
  Status byFacts = held.facts(facts, false);
  return byFacts.ok() || facts[held.condition()] ? std::move(byFacts) : std::move(byFilter);
}

Result<RowSet> select(const Contents& book, const NamedTable& table, const Query& query) {
  RB_LET(filter, filterOf(table.table(), query.where));
  RowSet rows = table.table().liveRows();
  applyFilter(table.table(), filter, rows);
  RB_TRY(narrow(book, table, query, rows));
  RB_TRY(holdsRows(book, table, query, filter));
  return rows;
}

Result<OrderedRows> selectInOrder(const Contents& book, const NamedTable& table, const Query& query) {
  RB_TRY(checkSortKeys(query.orderBy.size()));
  std::vector<SortKey> keys;
  for (const OrderBy& order : query.orderBy) {
    RB_LET(key, sortKeyOf(table.table(), order));
    keys.push_back(key);
  }
  RB_LET(rows, select(book, table, query));
  return OrderedRows::create(table.table(), table.name, std::move(rows), std::move(keys));
}

bool hasOwnFilter(const Filter& where, FieldIndex field) {
  return std::any_of(where.children.begin(), where.children.end(),
                     [&](const Filter& child) { return child.field == field; });
}

}  // namespace

Result<Paged<Record>> Book::search(std::string_view table, const Query& query,
                                   const PageRequest& page) const {
  struct Search {
    std::shared_ptr<const Contents> version;
    OrderedRows rows;
  };
  RB_LET(named, tableNamed(*contents_, table));
  RB_LET(rows, selectInOrder(*contents_, *named, query));
  const auto search = std::make_shared<const Search>(Search{contents_, std::move(rows)});
  return pageOf<Record>({search, &search->rows}, page, Records(contents_, named->table()));
}

Result<std::vector<Record>> Book::list(std::string_view table, const Query& query, uint32_t limit,
                                       uint32_t offset) const {
  RB_LET(named, tableNamed(*contents_, table));
  RB_LET(rows, selectInOrder(*contents_, *named, query));
  const uint32_t size = named->table().size();
  const std::vector<Row> taken = rows.take({}, size_t{std::min(offset, size)} + std::min(limit, size));
  return Records(contents_, named->table())(std::span(taken).subspan(std::min<size_t>(offset, taken.size())));
}

Result<uint32_t> Book::count(std::string_view table, const Query& query) const {
  RB_LET(named, tableNamed(*contents_, table));
  RB_LET(rows, select(*contents_, *named, query));
  return rows.count();
}

Result<std::optional<Record>> Book::get(std::string_view table, std::string_view id) const {
  RB_LET(named, tableNamed(*contents_, table));
  const Row row = named->table().find(Value::ofText(id));
  if (row == kNoRow) RB_TRY(Held(*contents_, *named).id(Value::ofText(id)));
  return row == kNoRow ? std::nullopt : std::optional(Records(contents_, named->table())(row));
}

Status Book::facets(std::string_view table, const Query& query, const std::vector<Key>& fields,
                    const FacetVisitor& visit) const {
  if (!visit) return fail(ErrorCode::InvalidQuery, {"Facets need a visitor."});
  // Holding the version lets `visit` write to the book.
  const std::shared_ptr<const Contents> version = contents_;
  RB_LET(named, tableNamed(*version, table));
  const Table& rows = named->table();
  for (const Key& key : fields) RB_TRY(fieldOf(rows, key));
  RB_LET(filter, filterOf(rows, query.where));
  if (filter.kind == WhereKind::Field) filter = {WhereKind::All, {filter}, kNoField, ValueSet()};
  RowSet unfiltered = rows.liveRows();
  RB_TRY(narrow(*version, *named, query, unfiltered));
  const Held held(*version, *named);
  for (const Key& key : fields) {
    const FieldIndex field = *fieldOf(rows, key);
    // The placing field is counted for loaded values only, so leaving out its own filter reaches no further.
    const bool places = held.isPlacedBy(field);
    if (!places || !held.listsSplit())
      RB_TRY(holdsRows(*version, *named, query, filter, places ? kNoField : field));
  }
  RowSet filtered = unfiltered;
  applyFilter(rows, filter, filtered);
  for (size_t at = 0; at < fields.size(); ++at) {
    const FieldIndex field = *fieldOf(rows, fields[at]);
    std::optional<RowSet> relaxed;
    if (hasOwnFilter(filter, field)) applyFilter(rows, filter, relaxed.emplace(unfiltered), field);
    std::vector<Interval> values;
    std::vector<uint32_t> counts;
    countFacet(rows, field, relaxed ? *relaxed : filtered, [&](const FacetCount& facet) {
      if (!held.isPlacedBy(field)) return visit(at, facet.value, facet.count);
      values.push_back(facet.value);
      counts.push_back(facet.count);
    });
    if (!held.isPlacedBy(field)) continue;
    held.forEachChoice(values, [&](const Interval& value, std::optional<size_t> own) {
      visit(at, value, own ? std::optional(counts[*own]) : std::nullopt);
    });
  }
  return {};
}

}  // namespace ratebook
