// The grid's look-ups, search and facets on the core alone. Each checks its answers before it is timed.
#include <benchmark/benchmark.h>

#include <algorithm>

#include "price/lookup.h"
#include "query/facets.h"
#include "query/ordered_rows.h"
#include "scene.h"

namespace ratebook::bench {

namespace {

constexpr size_t kBatch = 3000;

// Reads the cells that the JavaScript benchmark selects.
void readPrice(const PriceTable& prices, Row row) {
  const Column& ids = prices.table().ids();
  TextScratch scratch;
  benchmark::DoNotOptimize(ids.dictionary().text(ids.code(row), scratch));
  benchmark::DoNotOptimize(prices.amount(row));
  benchmark::DoNotOptimize(Currencies(prices).ofRow(row));
}

Row findRow(Lookup& lookup, const FindRequest& request) {
  for (ConditionIndex index = 0; index < request.tests.size(); ++index)
    lookup.set(index, request.tests[index]);
  require(lookup.run().ok() && lookup.outcome() == Outcome::Found, "A look-up found no single price.");
  return lookup.candidates()[0];
}

RowSet matching(const Table& table, const Filter& where, FieldIndex ignored = kNoField) {
  RowSet rows = table.liveRows();
  applyFilter(table, where, rows, ignored);
  return rows;
}

std::vector<Row> cheapest(const PriceTable& prices, const Filter& where) {
  const Table& table = prices.table();
  auto ordered = OrderedRows::create(table, "prices", matching(table, where), {{prices.schema().amount}});
  require(ordered.ok(), "The prices cannot be ordered by amount.");
  PageRequest request;
  request.first = 20;
  auto page = readPage(*ordered, request);
  require(page.ok(), "The page cannot be read.");
  for (const Row row : page->items) readPrice(prices, row);
  return page->items;
}

// Counts the facets of every condition but the first.
uint64_t facetChecksum(const PriceTable& prices, const Filter& where) {
  const Table& table = prices.table();
  const RowSet filtered = matching(table, where);
  uint64_t checksum = 0;
  const auto add = [&](const FacetCount& facet) { checksum += uint64_t{facet.count} * facet.count; };
  for (size_t index = 1; index < prices.conditions().size(); ++index) {
    const FieldIndex field = prices.conditions()[index].first;
    const auto testsField = [&](const Filter& child) { return child.field == field; };
    if (std::any_of(where.children.begin(), where.children.end(), testsField)) {
      countFacet(table, field, matching(table, where, field), add);
    } else {
      countFacet(table, field, filtered, add);
    }
  }
  return checksum;
}

void lookUps(benchmark::State& state) {
  const Scene& scene = Scene::get();
  const PriceTable& prices = scene.prices();
  Lookup lookup(prices, false);
  for (const FindRequest& request : scene.finds)
    require(prices.table().ids().value(findRow(lookup, request)).text == request.id, "A look-up differs.");

  size_t next = 0;
  std::vector<Row> rows(kBatch);
  for ([[maybe_unused]] auto round : state) {
    for (Row& row : rows) row = findRow(lookup, scene.finds[next++ % scene.finds.size()]);
    for (const Row row : rows) readPrice(prices, row);
  }
}

void timeSearches(benchmark::State& state, bool withFacets) {
  const Scene& scene = Scene::get();
  const PriceTable& prices = scene.prices();
  for (const SearchRequest& request : scene.searches) {
    std::vector<std::string> ids;
    for (const Row row : cheapest(prices, request.where)) ids.push_back(prices.table().ids().value(row).text);
    require(ids == request.ids, "A page differs.");
    require(facetChecksum(prices, request.where) == request.facetChecksum, "A facet differs.");
  }

  size_t next = 0;
  for ([[maybe_unused]] auto round : state) {
    const Filter& where = scene.searches[next++ % scene.searches.size()].where;
    benchmark::DoNotOptimize(cheapest(prices, where));
    if (withFacets) benchmark::DoNotOptimize(facetChecksum(prices, where));
  }
}

void search(benchmark::State& state) { timeSearches(state, false); }
void searchWithFacets(benchmark::State& state) { timeSearches(state, true); }

BENCHMARK(lookUps)->Unit(benchmark::kMillisecond);
BENCHMARK(search)->Unit(benchmark::kMillisecond);
BENCHMARK(searchWithFacets)->Unit(benchmark::kMillisecond);

}  // namespace

}  // namespace ratebook::bench
