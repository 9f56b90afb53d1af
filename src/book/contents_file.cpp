#include "base/checksum.h"
#include "book/contents.h"
#include "book/source_blocks.h"
#include "book/stored_book.h"
#include "table/stored/table_writer.h"

namespace ratebook {

namespace {

// Covers what decides availability and nothing else, so that new prices or descriptions leave a store's
// calendar valid. A rule beyond the slots counts only where it is set, so that a new one changes no id.
uint64_t identifyCalendar(const Contents& book, const StoredBook& stored) {
  const CalendarSchema& schema = book.calendar().schema();
  Buffer bytes;
  bytes.text(book.timeZone);
  bytes.i64(schema.bounds.from);
  bytes.i64(schema.bounds.to);
  uint64_t id = checksum(bytes.view());
  for (const BaseTable* table : {stored.find(kReservations)->base.get(), stored.displaced.get()}) {
    if (table == nullptr) continue;
    bytes.truncate(0);
    writeInFormatOne(*table, bytes);
    id = checksum(bytes.view(), id);
  }
  const Table resources(stored.find(kResources)->base);
  for (Row row = 0; row < resources.rowEnd(); ++row) {
    bytes.truncate(0);
    storeValue(bytes, resources.ids().value(row));
    for (const RuleKind rule : kEvery<RuleKind>) {
      if (static_cast<size_t>(rule) >= CalendarRules::kSlots) {
        if (!schema.rules.isSet(rule)) continue;
        bytes.text(nameOf(rule));
      }
      storeValue(bytes, schema.rules.value(rule, resources, row));
    }
    id = checksum(bytes.view(), id);
  }
  return id;
}

std::string hexOf(uint64_t number) {
  std::string digits(16, '0');
  for (size_t at = digits.size(); at-- > 0; number >>= 4) digits[at] = "0123456789abcdef"[number & 15];
  return digits;
}

}  // namespace

Result<Contents> Contents::open(const Bytes& snapshot, size_t memoryLimit) {
  RB_LET(stored, StoredBook::read(snapshot, memoryLimit));
  if (!stored.isPart) return of(std::move(stored));
  return fail(
      ErrorCode::CorruptSnapshot,
      {"This is one part of a shelf, and not a whole snapshot. Open the shelf's folder with openShelf."});
}

Result<Contents> Contents::of(StoredBook stored) {
  Contents book;
  book.timeZone = std::move(stored.timeZone);
  book.format = stored.format;
  book.version = hexOf(stored.checksum);
  for (StoredTable& table : stored.tables) {
    Status added = book.add(std::move(table));
    if (added.ok()) continue;
    return added.error().code == ErrorCode::InvalidInput ? corrupt("a setting does not fit")
                                                         : std::move(added);
  }
  if (!book.hasCalendar()) return book;
  if (!stored.calendarId) return corrupt("a section is missing");
  book.calendarId = *stored.calendarId;
  if (!stored.displaced) return book;
  if (!holdsReservations(*stored.displaced) ||
      !haveSameFields(*stored.displaced, book.calendar().reservations().base()))
    return corrupt("the displaced blocks cannot be read");
  book.displaced = Table(stored.displaced);
  return book;
}

Result<Bytes> Contents::save() const {
  StoredBook stored;
  stored.timeZone = timeZone;
  for (const NamedTable& table : tables) {
    RB_LET(compacted, table.store());
    stored.tables.push_back(std::move(compacted));
  }
  if (hasCalendar()) {
    RB_LET(blocks, displacedBlocks(*this));
    stored.displaced = blocks;
    stored.calendarId = identifyCalendar(*this, stored);
  }
  return stored.write();
}

}  // namespace ratebook
