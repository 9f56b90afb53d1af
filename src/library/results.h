#pragma once

#include <memory>
#include <span>
#include <vector>

#include "book/contents.h"
#include "price/lookup.h"
#include "query/pager.h"

// Turns row numbers, which mean something only within one version, into results that hold on to it.
namespace ratebook {

// Makes the records of one table.
class Records {
 public:
  // `table` is part of `owner`.
  Records(const std::shared_ptr<const void>& owner, const Table& table) : table_(owner, &table) {}

  Record operator()(Row row) const { return {table_, row}; }
  std::vector<Record> operator()(std::span<const Row> rows) const;

 private:
  std::shared_ptr<const Table> table_;
};

std::vector<FieldIndex> visibleFields(const Table& table);

// Of a look-up that has run.
Match matchOf(const Lookup& lookup, const Records& records);

// `sequence` must keep alive what it reads.
template <typename Item, typename ItemOf>
Result<Paged<Item>> pageOf(std::shared_ptr<const Sequence> sequence, const PageRequest& request,
                           const ItemOf& itemOf) {
  if (!request.first && !request.last) return fail(ErrorCode::InvalidQuery, {"A page needs first or last."});
  RB_LET(page, readPage(*sequence, request));
  Paged<Item> paged{{}, page.hasNext, page.hasPrevious, {}};
  paged.items.reserve(page.items.size());
  for (const uint32_t item : page.items) paged.items.push_back(itemOf(item));
  paged.cursorOf = [sequence = std::move(sequence), items = std::move(page.items)](size_t at) {
    assert(at < items.size());
    Buffer cursor;
    sequence->cursors().write(sequence->positionOf(items[at]), cursor);
    return std::string(cursor.view());
  };
  return paged;
}

}  // namespace ratebook
