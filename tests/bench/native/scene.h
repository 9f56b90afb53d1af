#pragma once

#include <map>
#include <string>
#include <vector>

#include "book/book.h"
#include "query/filter.h"

namespace ratebook::bench {

struct FindRequest {
  std::vector<const FactTest*> tests;  // One for each condition.
  std::string id;
};

struct SearchRequest {
  Filter where;
  uint64_t facetChecksum = 0;  // The sum of the squares of all facet counts.
  std::vector<std::string> ids;
};

// The book that RATEBOOK_SNAPSHOT names, and the requests that RATEBOOK_REQUESTS names. `npm run bench --
// native` writes both. A request is a line of words that ends with the answer that WebAssembly gave:
//   find FACT… ID
//   search LEAST_TERM ROUTER GROUP GROUP FACET_CHECKSUM ID…
class Scene {
 public:
  static const Scene& get();

  const PriceTable& prices() const { return *book_.prices; }
  FieldIndex field(std::string_view name) const;

  std::vector<FindRequest> finds;
  std::vector<SearchRequest> searches;

 private:
  Scene();
  Value valueOf(FieldIndex field, const std::string& word) const;
  FindRequest readFind(std::istream& words);
  SearchRequest readSearch(std::istream& words) const;

  Book book_;
  // Each distinct fact is prepared once, as it is for JavaScript.
  std::map<std::pair<ConditionIndex, std::string>, FactTest> tests_;
};

// Ends the program with a message unless `holds`.
void require(bool holds, std::string_view message);

}  // namespace ratebook::bench
