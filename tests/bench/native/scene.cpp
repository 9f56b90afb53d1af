#include "scene.h"

#include <cstdlib>
#include <fstream>
#include <iostream>
#include <sstream>

namespace ratebook::bench {

namespace {

std::string readFileNamedBy(const char* variable) {
  const char* path = std::getenv(variable);
  std::ifstream file(path == nullptr ? "" : path, std::ios::binary);
  require(file.is_open(), std::string(variable) + " must name a file. Run `npm run bench -- native`.");
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

std::string nextWord(std::istream& words) {
  std::string word;
  words >> word;
  return word;
}

}  // namespace

void require(bool holds, std::string_view message) {
  if (holds) return;
  std::cerr << message << '\n';
  std::exit(1);
}

Scene& Scene::get() {
  static Scene scene;
  return scene;
}

Scene::Scene()
    : book(checked(Book::open(readFileNamedBy("RATEBOOK_SNAPSHOT")))), prices(checked(book.schema(kPrices))) {
  std::istringstream lines(readFileNamedBy("RATEBOOK_REQUESTS"));
  for (std::string line; std::getline(lines, line);) {
    std::istringstream words(line);
    if (nextWord(words) == "find") {
      finds.push_back(readFind(words));
    } else {
      searches.push_back(readSearch(words));
    }
  }
  require(!finds.empty() && !searches.empty(), "The requests must hold both look-ups and searches.");
}

Value Scene::valueOf(FieldIndex field, const std::string& word) const {
  return prices.field(field).type == FieldType::String ? Value::ofText(word)
                                                       : Value::ofWhole(std::stoll(word));
}

FindRequest Scene::readFind(std::istream& words) {
  FindRequest request;
  for (ConditionIndex index = 0; index < prices.conditionCount(); ++index) {
    const std::string word = nextWord(words);
    const auto [known, isNew] = ids_.try_emplace({index, word});
    if (isNew) known->second = finder.remember(index, {valueOf(prices.condition(index).first, word)});
    request.facts.push_back(known->second);
  }
  request.id = nextWord(words);
  return request;
}

SearchRequest Scene::readSearch(std::istream& words) const {
  SearchRequest request;
  const auto add = [&](const std::string& name, Operator op, int count) {
    Term term{op, {}};
    while (count-- > 0) term.values.push_back(valueOf(field(name), nextWord(words)));
    request.where.children.push_back(Where::of(field(name), {{term}}));
  };
  add("term", Operator::Gte, 1);
  add("router", Operator::Eq, 1);
  add("group", Operator::In, 2);
  words >> request.facetChecksum;
  for (std::string id; words >> id;) request.ids.push_back(id);
  return request;
}

}  // namespace ratebook::bench
