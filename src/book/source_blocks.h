#pragma once

#include <memory>
#include <optional>

#include "book/contents.h"

// What the feeds and `days` of the build said, however the book has changed since.
//
// A store may cancel or move a block only for as long as its source says the same. A saved book holds the
// result of such a change, which must not pass for a change of the source. So `save` also writes the
// displaced blocks: a table of reservations with a row for each id at which the book and the source differ.
// A row that is a block is the source's version. Any other row says that the source has no such block.
// Both functions are for a book with a calendar.
namespace ratebook {

// The block that the source has under this id, if any.
std::optional<Cells> sourceBlock(const Contents& book, const Value& id);

// The displaced blocks of the book as it is now, or null if there are none.
Result<std::shared_ptr<const BaseTable>> displacedBlocks(const Contents& book);

}  // namespace ratebook
