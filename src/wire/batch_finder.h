#pragma once

#include <vector>

#include "price/lookup.h"
#include "wire/operations.h"

namespace ratebook {

// `find` and `findMany`, where crossing the boundary would cost more than the search.
//
// The caller sends each distinct fact once and then names it by a handle, so a look-up arrives as one integer
// for each condition. The reply has a word for each look-up: kFound, kNone, or kPooled plus the index of its
// result in the JSON array, where null stands for each row. A word for each field of each row follows: twice
// the index of its value in that array, or twice the length of its ASCII text in the blob, plus one.
class BatchFinder {
 public:
  static constexpr uint32_t kFound = 0;
  static constexpr uint32_t kNone = 1;
  static constexpr uint32_t kPooled = 2;

  Status run(Reader& in, const PriceTable& prices, Reply& reply);

 private:
  struct KnownFact {
    ConditionIndex condition;
    uint32_t epoch;  // Of the condition, when `test` was made; 0 if it never was.
    FactTest test;
    Fact fact;
  };
  // What a test depends on. When that changes, the condition's tests are made again as they are used.
  struct Basis {
    uint64_t overlay = 0;
    uint64_t codes = 0;
    uint32_t epoch = 0;
  };

  void learnFacts(Reader& in, const PriceTable& prices);
  void noteChanges(const PriceTable& prices);

  std::vector<KnownFact> facts_;  // Handle n is facts_[n - 1]; 0 stands for a fact left out.
  std::vector<Basis> bases_;
  std::vector<Row> found_;
};

}  // namespace ratebook
