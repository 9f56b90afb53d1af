#include "book/ordered_stays.h"

#include <algorithm>

#include "base/sort.h"

namespace ratebook {

namespace {

// Totals beyond 64 bits share a key, and are told apart as ties are.
uint64_t keyOf(Int128 units) {
  return orderedKey(static_cast<int64_t>(std::clamp<Int128>(units, INT64_MIN, INT64_MAX)));
}

}  // namespace

Result<OrderedStays> OrderedStays::create(const Contents& book, const FoundStays& found,
                                          std::vector<StayKey> keys) {
  const Table& resources = book.resources();
  OrderedStays ordered(found);
  if (keys.empty()) keys.emplace_back();
  keys.push_back({StayKey::Kind::Field, {resources.idField()}});
  for (const auto& [kind, key] : keys) {
    if (kind == StayKey::Kind::Field) {
      RB_LET(order, orderOf(resources, key));
      ordered.keys_.push_back({kind, order});
      ordered.cursors_.addKey(resources.field(key.field), key.descending);
    } else {
      ordered.keys_.push_back({kind, {nullptr, key.descending}});
      // No field has an empty name, so these cannot be mistaken for one.
      ordered.cursors_.addKey({"", kind == StayKey::Kind::Total ? FieldType::Decimal : FieldType::Date},
                              key.descending);
    }
  }
  return ordered;
}

std::vector<uint32_t> OrderedStays::take(const Seek& seek, size_t limit) const {
  const std::vector<PricedStay>& stays = *stays_;
  const auto nearer = [&](uint32_t a, uint32_t b) {
    return compare(stays[seek.backward ? b : a], stays[seek.backward ? a : b]) < 0;
  };
  const Key& first = keys_[0];
  Least least(limit, nearer);
  for (uint32_t item = 0; item < stays.size(); ++item) {
    uint64_t key =
        first.kind == StayKey::Kind::Field
            ? first.order.rankOfCode(first.order.column->code(stays[item].resource))
            : keyOf(first.order.descending ? -unitsOf(first, stays[item]) : unitsOf(first, stays[item]));
    if (seek.backward) key = ~key;
    if (key <= least.worstKey() && (seek.from == nullptr || seek.reaches(compare(item, *seek.from))))
      least.offer(key, item);
  }
  return least.take();
}

int OrderedStays::compare(const PricedStay& left, const PricedStay& right) const {
  for (const Key& key : keys_) {
    const int order = key.kind == StayKey::Kind::Field ? key.order.compare(left.resource, right.resource)
                                                       : threeWay(unitsOf(key, left), unitsOf(key, right)) *
                                                             (key.order.descending ? -1 : 1);
    if (order != 0) return order;
  }
  return 0;
}

int OrderedStays::compare(uint32_t item, const Position& position) const {
  const PricedStay& stay = (*stays_)[item];
  for (size_t level = 0; level < keys_.size(); ++level) {
    const Key& key = keys_[level];
    const int order =
        key.kind == StayKey::Kind::Field
            ? key.order.compare(stay.resource, position[level])
            : threeWay(numberOf(key, stay), position[level].number) * (key.order.descending ? -1 : 1);
    if (order != 0) return order;
  }
  return 0;
}

Position OrderedStays::positionOf(uint32_t item) const {
  const PricedStay& stay = (*stays_)[item];
  Position position;
  for (const Key& key : keys_) {
    position.push_back(key.kind == StayKey::Kind::Field ? key.order.column->value(stay.resource)
                                                        : Value::ofScaled(numberOf(key, stay)));
  }
  return position;
}

}  // namespace ratebook
