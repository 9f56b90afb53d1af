#pragma once

#include <map>
#include <string>
#include <vector>

#include "ratebook/book.h"

namespace ratebook::bench {

struct FindRequest {
  std::vector<Finder::FactId> facts;  // One for each condition.
  std::string id;
};

struct SearchRequest {
  Where where;
  uint64_t facetChecksum = 0;  // The sum of the squares of all facet counts.
  std::vector<std::string> ids;
};

// The book that RATEBOOK_SNAPSHOT names, and the requests that RATEBOOK_REQUESTS names. `npm run bench --
// native` writes both. A request is a line of words that ends with the answer that WebAssembly gave:
//   find FACT… ID
//   search LEAST_TERM ROUTER GROUP GROUP FACET_CHECKSUM ID…
class Scene {
 public:
  static Scene& get();

  FieldIndex field(const std::string& name) const { return *prices.find(name); }

  Book book;
  Schema prices;
  Finder finder;
  std::vector<FindRequest> finds;
  std::vector<SearchRequest> searches;

 private:
  Scene();
  Value valueOf(FieldIndex field, const std::string& word) const;
  FindRequest readFind(std::istream& words);
  SearchRequest readSearch(std::istream& words) const;

  // Each distinct fact is prepared once, as it is for JavaScript.
  std::map<std::pair<ConditionIndex, std::string>, Finder::FactId> ids_;
};

// Ends the program with a message unless `holds`.
void require(bool holds, std::string_view message);

template <typename T>
T checked(Result<T> result) {
  if (!result.ok()) require(false, result.error().message);
  return *std::move(result);
}

}  // namespace ratebook::bench
