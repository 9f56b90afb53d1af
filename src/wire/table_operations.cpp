#include "base/limits.h"
#include "query/facets.h"
#include "query/ordered_rows.h"
#include "wire/operations.h"
#include "wire/request.h"
#include "wire/results.h"

namespace ratebook {

namespace {

// Which rows a read is about: a filter, with facts for prices or a free period for resources.
struct Scope {
  TableName name = TableName::Prices;
  const Table* table = nullptr;
  Filter where;
  std::optional<Facts> facts;
  std::optional<Ask> free;
};

Result<Scope> readScope(Call call) {
  RB_LET(name, readTableName(call));
  Scope scope{name, call.book.table(name), readFilter(call.in, *call.book.table(name)), {}, {}};
  if (!call.in.flag()) return scope;
  if (name == TableName::Prices) {
    scope.facts = readFacts(call.in, *call.book.prices);
  } else {
    if (name != TableName::Resources || !call.book.calendar) return lacks("calendar");
    scope.free = readAsk(call.in);
  }
  return scope;
}

// Applies `where` too unless `ownFilters` says that the caller will.
Result<RowSet> select(Call call, const Scope& scope, bool ownFilters = false) {
  RB_TRY(finish(call.in));
  RowSet rows = scope.table->liveRows();
  if (!ownFilters) applyFilter(*scope.table, scope.where, rows);
  if (scope.facts) {
    Lookup lookup(*call.book.prices, false);
    lookup.set(*scope.facts);
    lookup.filter(rows);
  }
  if (scope.free) {
    RB_TRY(call.book.calendar->validate(*scope.free));
    call.book.calendar->filterFree(*scope.table, *scope.free, rows);
  }
  return rows;
}

std::vector<SortKey> readOrder(Reader& in, const Table& table) {
  std::vector<SortKey> keys(in.count(limits::kSortFields));
  for (SortKey& key : keys) key = readSortKey(in, table);
  return keys;
}

bool hasOwnFilter(const Filter& where, FieldIndex field) {
  return std::any_of(where.children.begin(), where.children.end(),
                     [&](const Filter& child) { return child.field == field; });
}

}  // namespace

Status operations::search(Call call) {
  RB_LET(scope, readScope(call));
  std::vector<SortKey> keys = readOrder(call.in, *scope.table);
  const std::vector<FieldIndex> fields = readFields(call.in, *scope.table);
  const PageRequest request = readPageRequest(call.in);
  RB_LET(rows, select(call, scope));
  RB_LET(ordered, OrderedRows::create(*scope.table, nameOf(scope.name), std::move(rows), std::move(keys)));
  RB_LET(page, readPage(ordered, request));
  writeConnection(call.out, ordered, page, [&](Row row) { writeRow(call.out, *scope.table, row, fields); });
  return {};
}

Status operations::list(Call call) {
  RB_LET(scope, readScope(call));
  std::vector<SortKey> keys = readOrder(call.in, *scope.table);
  const std::vector<FieldIndex> fields = readFields(call.in, *scope.table);
  const uint32_t limit = std::min(call.in.u32(), scope.table->size());
  const uint32_t offset = std::min(call.in.u32(), scope.table->size());
  RB_LET(rows, select(call, scope));
  RB_LET(ordered, OrderedRows::create(*scope.table, nameOf(scope.name), std::move(rows), std::move(keys)));
  const std::vector<Row> taken = ordered.take({}, size_t{offset} + limit);
  call.out.beginArray();
  for (size_t at = offset; at < taken.size(); ++at) writeRow(call.out, *scope.table, taken[at], fields);
  call.out.endArray();
  return {};
}

Status operations::count(Call call) {
  RB_LET(scope, readScope(call));
  RB_LET(rows, select(call, scope));
  call.out.number(rows.count());
  return {};
}

Status operations::facets(Call call) {
  RB_LET(scope, readScope(call));
  const Table& table = *scope.table;
  const std::vector<FieldIndex> fields = readFields(call.in, table);
  RB_LET(unfiltered, select(call, scope, true));
  RowSet filtered = unfiltered;
  applyFilter(table, scope.where, filtered);
  call.out.beginObject();
  for (const FieldIndex field : fields) {
    std::optional<RowSet> relaxed;
    if (hasOwnFilter(scope.where, field)) applyFilter(table, scope.where, relaxed.emplace(unfiltered), field);
    call.out.key(table.field(field).name).beginArray();
    countFacet(table, field, relaxed ? *relaxed : filtered, [&](const FacetCount& facet) {
      writeChoice(call.out.beginObject().key("value"), facet.value, table.field(field).type,
                  table.decimals(field));
      call.out.key("count").number(facet.count).endObject();
    });
    call.out.endArray();
  }
  call.out.endObject();
  return {};
}

Status operations::get(Call call) {
  RB_LET(name, readTableName(call));
  const Value id = readId(call.in);
  RB_TRY(finish(call.in));
  const Table& table = *call.book.table(name);
  if (const Row row = table.find(id); row != kNoRow) {
    writeRow(call.out, table, row, visibleFields(table));
  } else {
    call.out.null();
  }
  return {};
}

}  // namespace ratebook
