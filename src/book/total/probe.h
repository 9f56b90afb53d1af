#pragma once

#include <memory>
#include <span>
#include <vector>

#include "book/shelf/holding.h"
#include "book/total/fact_ref.h"
#include "price/stated_tiers.h"

namespace ratebook {

// Looks up one table of a total, again and again. A search for stays asks the same few questions of a table
// of fees for every home, so it keeps the rows that it found in a direct-mapped cache, by the facts' keys.
class Probe {
 public:
  // Both must outlive it, unchanged. It keeps no rows until `keepAnswers`.
  Probe(const Contents& book, const NamedTable& table);

  // Makes room for at least this many answers. They are expected to differ in the fact of `widest`.
  void keepAnswers(uint32_t count, ConditionIndex widest = kNoCondition);

  // The facts, one for each condition. Set them before asking.
  std::vector<FactRef> facts;

  // The winner, or every row that fits if the table takes those, by id. They last until the next call.
  // There are none if no row fits, or if two tie.
  Result<std::span<const Row>> rows();
  // After `rows`: the candidates if they tie, or else none.
  std::span<const Row> tied() const {
    return tied_ ? std::span<const Row>(lookup_.candidates()) : std::span<const Row>();
  }
  const Ranking& ranking() const { return lookup_.ranking(); }

  // A row that fits the facts other than one, or kNoRow.
  Result<Row> anyRowWithout(ConditionIndex condition);
  // For the facts other than the quantity.
  Result<std::vector<GraduatedTier>> tiers();

 private:
  struct Test {
    uint64_t key = 0;
    FactTest test;
  };

  Status aim();
  Status run();
  size_t placeOfAnswer() const;

  const Contents& book_;
  const PriceTable& prices_;
  Held held_;
  Lookup lookup_;
  std::vector<std::unique_ptr<Test>> tests_;
  std::vector<Row> found_;
  bool tied_ = false;

  // Each answer is the facts' keys, then where its rows are in `answerRows_`.
  std::vector<uint64_t> answers_;
  std::vector<Row> answerRows_;
  uint32_t answerCount_ = 0;
  ConditionIndex widest_ = kNoCondition;
};

}  // namespace ratebook
