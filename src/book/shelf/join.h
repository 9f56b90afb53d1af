#pragma once

#include "book/shelf/head.h"
#include "book/stored_book.h"

namespace ratebook {

// The tables of the common part, with the rows of all `parts` that fit the `loaded` values, or all their rows
// if that is null. `common` is the first part, opened.
Result<Contents> joinParts(const Contents& common, const std::vector<StoredBook>& parts,
                           const ShelfHead& head, const ValueSet* loaded);

}  // namespace ratebook
