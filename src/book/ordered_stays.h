#pragma once

#include <vector>

#include "book/stays.h"
#include "query/order.h"
#include "query/pager.h"

namespace ratebook {

struct StayKey {
  using Kind = StayOrderKind;

  Kind kind = Kind::Total;
  SortKey key{};  // Its field counts only for Field, and is one of the resources'.
};

// Stays in the order of some keys, then the resource's id. Items are indexes into the stays.
class OrderedStays final : public Sequence {
 public:
  // `book` and `found` must outlive it.
  static Result<OrderedStays> create(const Contents& book, const FoundStays& found,
                                     std::vector<StayKey> keys);

  std::vector<uint32_t> take(const Seek& seek, size_t limit) const override;
  int compare(uint32_t item, const Position& position) const override;
  Position positionOf(uint32_t item) const override;
  const CursorCodec& cursors() const override { return cursors_; }

 private:
  struct Key {
    StayKey::Kind kind;
    ColumnOrder order;
  };

  explicit OrderedStays(const FoundStays& found) : stays_(&found.stays), moneyUnit_(unitOf(found.decimals)) {}
  static Int128 unitsOf(const Key& key, const PricedStay& stay) {
    return key.kind == StayKey::Kind::Total ? stay.total : stay.from;
  }
  Number numberOf(const Key& key, const PricedStay& stay) const {
    return unitsOf(key, stay) * (key.kind == StayKey::Kind::Total ? moneyUnit_ : kOne);
  }
  int compare(const PricedStay& left, const PricedStay& right) const;

  const std::vector<PricedStay>* stays_;
  Number moneyUnit_;
  std::vector<Key> keys_;
  CursorCodec cursors_{"stays"};
};

}  // namespace ratebook
