#pragma once

#include <span>
#include <vector>

#include "base/json.h"
#include "book/book.h"
#include "calendar/clashes.h"

namespace ratebook {

// In the order of `operations` in web/runtime/core/engine.ts.
enum class Operation : uint8_t {
  Open,
  Pin,
  Release,
  Describe,
  Save,
  Changes,
  Search,
  List,
  Count,
  Facets,
  Get,
  Find,
  Explain,
  Options,
  Quote,
  Check,
  IsAvailable,
  FreeSlots,
  Stays,
  Record,
  BufferOf,
  IdsDuring,
  Clashes,
  // From here on they write, and are for the book itself, not for a pinned view.
  Upsert,
  Remove,
  Apply,
  Reserve,
  Move,
  Overwrite,
  BuildPrices,
  BuildResources,
  BuildCalendar,
  BuildFinish,
};

// A result is JSON. Bulk data goes beside it.
struct Reply {
  Json json;
  std::vector<uint32_t> words;
  Buffer blob;
};

// One request: the rest of its bytes, the version that it is for, and where its result goes.
struct Call {
  Reader& in;
  Book& book;
  Json& out;
};

// Each reads its arguments to their end, then acts. The session has checked that the book has the price table
// or calendar that an operation needs. A write may leave the book in need of `tidy`.
namespace operations {

Status describe(Call call);
Status changes(Call call);

Status search(Call call);
Status list(Call call);
Status count(Call call);
Status facets(Call call);
Status get(Call call);

Status explain(Call call);
Status options(Call call);
Status quote(Call call);
Status check(Call call);

Status isAvailable(Call call);
Status freeSlots(Call call);
Status stays(Call call);
Status record(Call call);
Status bufferOf(Call call);
Status idsDuring(Call call);
Status clashes(Call call);
Status reserve(Call call);
Status move(Call call);
Status overwrite(Call call);

Status upsert(Call call);
Status remove(Call call);
Status apply(Call call);

Status buildPrices(Call call);
Status buildResources(Call call);
Status buildCalendar(Call call);
Status reportOverbooking(Call call);

}  // namespace operations

// Reads which table a call is for. Fails if the book lacks it.
Result<TableName> readTableName(Call call);
// An array of clashes.
void writeClashes(Json& out, const Book& book, std::span<const Clash> clashes);
// The error for a book that lacks what a call needs.
Status lacks(std::string_view what);
// A complete reservation's cells, then whether it is a block.
Cells readReservation(Reader& in, const Table& reservations);

}  // namespace ratebook
