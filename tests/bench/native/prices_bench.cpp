// The grid's look-ups, search and facets through the C++ interface. Each checks its answers before it is
// timed.
#include <benchmark/benchmark.h>

#include "scene.h"

namespace ratebook::bench {

namespace {

constexpr size_t kBatch = 3000;

// Reads the cells that the JavaScript benchmark selects.
class PriceReader {
 public:
  explicit PriceReader(const Schema& prices)
      : id_(prices.idField()), amount_(prices.pricing().amount), currency_(prices.currencyField()) {}

  void operator()(const Record& price) const {
    TextScratch scratch;
    benchmark::DoNotOptimize(price.cell(id_).text(scratch));
    benchmark::DoNotOptimize(price.cell(amount_).decimal());
    benchmark::DoNotOptimize(price.cell(currency_).text(scratch));
  }

 private:
  FieldIndex id_;
  FieldIndex amount_;
  FieldIndex currency_;
};

std::vector<Record> cheapest(const Scene& scene, const Where& where) {
  const Query query{where, {}, {}, {{"amount"}}};
  return checked(scene.book.search(kPrices, query, {20, {}, {}, {}, false})).items;
}

// Counts the facets of every condition but the first.
uint64_t facetChecksum(const Scene& scene, const Where& where) {
  std::vector<Key> fields;
  for (ConditionIndex index = 1; index < scene.prices.conditionCount(); ++index)
    fields.emplace_back(scene.prices.condition(index).first);
  uint64_t checksum = 0;
  const auto add = [&](size_t, const Interval&, std::optional<uint64_t> count) {
    checksum += *count * *count;
  };
  require(scene.book.facets(kPrices, {where, {}, {}, {}}, fields, add).ok(), "The facets cannot be counted.");
  return checksum;
}

void lookUps(benchmark::State& state) {
  Scene& scene = Scene::get();
  std::vector<Finder::FactId> facts;
  for (const FindRequest& request : scene.finds)
    facts.insert(facts.end(), request.facts.begin(), request.facts.end());
  const std::vector<Match> all = checked(scene.finder.find(scene.book, kPrices, scene.finds.size(), facts));
  for (size_t at = 0; at < all.size(); ++at)
    require(all[at].price && all[at].price->id() == scene.finds[at].id, "A look-up differs.");

  const PriceReader read(scene.prices);
  const size_t batchFacts = kBatch * scene.prices.conditionCount();
  size_t next = 0;
  for ([[maybe_unused]] auto round : state) {
    const auto batch =
        std::span(facts).subspan(next++ % (facts.size() / batchFacts) * batchFacts, batchFacts);
    for (const Match& match : checked(scene.finder.find(scene.book, kPrices, kBatch, batch)))
      read(*match.price);
  }
}

void timeSearches(benchmark::State& state, bool withFacets) {
  const Scene& scene = Scene::get();
  for (const SearchRequest& request : scene.searches) {
    std::vector<std::string> ids;
    for (const Record& price : cheapest(scene, request.where)) ids.push_back(price.id());
    require(ids == request.ids, "A page differs.");
    require(facetChecksum(scene, request.where) == request.facetChecksum, "A facet differs.");
  }

  const PriceReader read(scene.prices);
  size_t next = 0;
  for ([[maybe_unused]] auto round : state) {
    const Where& where = scene.searches[next++ % scene.searches.size()].where;
    for (const Record& price : cheapest(scene, where)) read(price);
    if (withFacets) benchmark::DoNotOptimize(facetChecksum(scene, where));
  }
}

void search(benchmark::State& state) { timeSearches(state, false); }
void searchWithFacets(benchmark::State& state) { timeSearches(state, true); }

BENCHMARK(lookUps)->Unit(benchmark::kMillisecond);
BENCHMARK(search)->Unit(benchmark::kMillisecond);
BENCHMARK(searchWithFacets)->Unit(benchmark::kMillisecond);

}  // namespace

}  // namespace ratebook::bench
