#pragma once

#include <span>

#include "book/shelf/split.h"
#include "price/choices.h"

namespace ratebook {

// Deals the rows of a book into groups, and writes groups as parts. A group has the rows that belong to one
// value alone, and is named by a code of that value. The common group has the rest.
class Dealer {
 public:
  // A group, and the label of its rows that have no ids.
  using Share = std::pair<Code, std::string_view>;

  // No table of the book may have been written to.
  Dealer(std::shared_ptr<const Contents> book, Split split);

  const std::shared_ptr<const Contents>& book() const { return book_; }
  const Split& split() const { return split_; }

  // One past the last of the other groups.
  Code common() const { return column_.dictionary().size(); }
  Value valueOf(Code group) const;
  uint32_t rowsOf(Code group) const;
  std::optional<Decimal> minAmountOf(Code group) const;

  // A part with the common group also has the schemas, and the tables that are not split.
  Result<Bytes> part(std::span<const Share> shares) const;

 private:
  // The rows of one table, group by group, and in the order of their ids.
  struct Dealt {
    std::vector<Row> rows;
    std::vector<uint32_t> starts;  // Empty if the table is not split.
    std::vector<int64_t> places;   // See placesOf.

    std::span<const Row> of(Code group) const {
      return {rows.data() + starts[group], starts[group + 1] - starts[group]};
    }
  };

  std::vector<Code> groupsOfCodes(const Column& column, Placement placement) const;
  Dealt deal(const NamedTable& table) const;
  ChoiceTotal lowestOf(Code group, ChoiceTotal total) const;
  static TableDraft draftOf(const NamedTable& table, const Dealt& dealt, std::span<const Share> shares);

  std::shared_ptr<const Contents> book_;
  Split split_;
  const Column& column_;
  std::vector<Dealt> dealt_;  // By table.
  ChoiceTotal shared_;        // Of the prices that several values share.
};

}  // namespace ratebook
