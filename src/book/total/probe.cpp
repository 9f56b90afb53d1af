#include "book/total/probe.h"

#include <algorithm>
#include <bit>

#include "base/shortcuts.h"

namespace ratebook {

namespace {

constexpr size_t kTestsInCondition = 1024;
// Answers that were displaced leave their rows behind. Past this many, all are dropped.
constexpr size_t kMostAnswerRows = size_t{1} << 22;
// Tells an answer of no rows from a place that is not in use.
constexpr uint64_t kAnswered = uint64_t{1} << 63;

}  // namespace

Probe::Probe(const Contents& book, const NamedTable& table)
    : facts(table.prices()->conditions().size()),
      book_(book),
      prices_(*table.prices()),
      held_(book, table),
      lookup_(prices_, true),
      tests_(facts.size() * kTestsInCondition) {}

void Probe::keepAnswers(uint32_t count, ConditionIndex widest) {
  if (count <= answerCount_ || !takeShortcut(true)) return;
  answerCount_ = std::bit_ceil(count);
  widest_ = widest;
  answers_ = std::vector<uint64_t>(answerCount_ * (facts.size() + 1));
  answerRows_.clear();
}

Status Probe::aim() {
  if (held_.condition() == kNoCondition) RB_TRY(held_.all());
  for (ConditionIndex index = 0; index < facts.size(); ++index) {
    const FactRef& fact = facts[index];
    if (fact.isNone()) {
      if (index == held_.condition()) RB_TRY(held_.fact(std::nullopt, true));
      lookup_.leaveOut(index);
      continue;
    }
    std::unique_ptr<Test>& kept = tests_[index * kTestsInCondition + fact.key() % kTestsInCondition];
    if (!kept || kept->key != fact.key()) {
      RB_LET(values, fact.asFactOf(book_, prices_, index));
      if (index == held_.condition()) RB_TRY(held_.fact(values, true));
      if (!kept) kept = std::make_unique<Test>();
      *kept = {fact.key(), FactTest::of(prices_.table(), prices_.conditions()[index], values)};
    }
    lookup_.set(index, &kept->test);
  }
  return {};
}

Status Probe::run() {
  RB_TRY(aim());
  if (!prices_.terms().picksOne()) {
    found_ = lookup_.match();
    if (found_.size() > 1) sortByColumn(prices_.table().ids(), found_);
    return {};
  }
  RB_TRY(lookup_.run());
  tied_ = lookup_.candidates().size() > 1;
  found_.clear();
  if (lookup_.candidates().size() == 1) found_.push_back(lookup_.candidates()[0]);
  return {};
}

// The widest fact is not mixed, so that resources in order have their answers in order.
size_t Probe::placeOfAnswer() const {
  constexpr uint64_t kMixer = 0x9e37'79b9'7f4a'7c15;
  uint64_t others = 0;
  uint64_t widest = 0;
  for (ConditionIndex index = 0; index < facts.size(); ++index) {
    if (index == widest_) {
      widest = facts[index].key();
    } else {
      others = (others + facts[index].key()) * kMixer;
    }
  }
  return static_cast<size_t>(((others >> 40) + widest) & (answerCount_ - 1)) * (facts.size() + 1);
}

Result<std::span<const Row>> Probe::rows() {
  tied_ = false;
  if (answerCount_ == 0) {
    RB_TRY(run());
    return std::span<const Row>(found_);
  }
  uint64_t* answer = &answers_[placeOfAnswer()];
  uint64_t& where = answer[facts.size()];
  bool isKept = where != 0;
  for (size_t at = 0; at < facts.size(); ++at) isKept = isKept && answer[at] == facts[at].key();
  if (!isKept) {
    RB_TRY(run());
    if (tied_) return std::span<const Row>();
    if (answerRows_.size() > kMostAnswerRows) {
      std::fill(answers_.begin(), answers_.end(), 0);
      answerRows_.clear();
    }
    for (size_t at = 0; at < facts.size(); ++at) answer[at] = facts[at].key();
    where = kAnswered | uint64_t{answerRows_.size()} << 32 | found_.size();
    for (const Row row : found_) answerRows_.push_back(row);
  }
  return std::span<const Row>(answerRows_.data() + ((where & ~kAnswered) >> 32),
                              static_cast<uint32_t>(where));
}

Result<Row> Probe::anyRowWithout(ConditionIndex condition) {
  RB_TRY(aim());
  lookup_.set(condition, nullptr);
  const std::vector<Row>& fitting = lookup_.match();
  return fitting.empty() ? kNoRow : fitting[0];
}

Result<std::vector<GraduatedTier>> Probe::tiers() {
  const ConditionIndex quantity = prices_.terms().quantity;
  if (held_.condition() == quantity) RB_TRY(held_.all());
  RB_TRY(aim());
  return statedTiers(lookup_, quantity);
}

}  // namespace ratebook
