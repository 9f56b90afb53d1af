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
  require(file.is_open(), joined({variable, " must name a file. Run `npm run bench -- native`."}));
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

const Scene& Scene::get() {
  static const Scene scene;
  return scene;
}

Scene::Scene() {
  auto snapshot = std::make_shared<Buffer>();
  snapshot->append(readFileNamedBy("RATEBOOK_SNAPSHOT"));
  auto opened = Book::open(snapshot);
  require(opened.ok(), opened.ok() ? "" : opened.error().message);
  book_ = *opened;
  require(book_.prices.has_value(), "The snapshot has no prices.");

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

FieldIndex Scene::field(std::string_view name) const {
  const Table& table = prices().table();
  FieldIndex index = 0;
  while (index < table.fieldCount() && table.field(index).name != name) ++index;
  require(index < table.fieldCount(), joined({"The prices have no field named ", name, "."}));
  return index;
}

Value Scene::valueOf(FieldIndex field, const std::string& word) const {
  const bool isText = prices().table().field(field).type == FieldType::String;
  return isText ? Value::ofText(word) : Value::ofWhole(std::stoll(word));
}

FindRequest Scene::readFind(std::istream& words) {
  FindRequest request;
  for (ConditionIndex index = 0; index < prices().conditions().size(); ++index) {
    const Condition& condition = prices().conditions()[index];
    const std::string word = nextWord(words);
    const auto [known, isNew] = tests_.try_emplace({index, word});
    if (isNew)
      known->second = FactTest::of(prices().table(), condition, Fact{valueOf(condition.first, word)});
    request.tests.push_back(&known->second);
  }
  request.id = nextWord(words);
  return request;
}

SearchRequest Scene::readSearch(std::istream& words) const {
  SearchRequest request;
  const auto next = [&](std::string_view name) { return valueOf(field(name), nextWord(words)); };
  const auto add = [&](std::string_view name, ValueSet values) {
    request.where.children.push_back({Filter::Kind::Field, {}, field(name), std::move(values)});
  };
  add("term", ValueSet::between(Cut::below(next("term")), Cut::end(), Collation::CodePoint));
  add("router", ValueSet::of({next("router")}, Collation::CodePoint));
  add("group", ValueSet::of({next("group"), next("group")}, Collation::CodePoint));
  words >> request.facetChecksum;
  for (std::string id; words >> id;) request.ids.push_back(id);
  return request;
}

}  // namespace ratebook::bench
