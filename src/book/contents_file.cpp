#include <algorithm>

#include "base/checksum.h"
#include "book/contents.h"
#include "book/source_blocks.h"
#include "book/table_sections.h"

namespace ratebook {

namespace {

// Covers what decides availability and nothing else, so that new prices or descriptions leave a store's
// calendar valid. A rule beyond the slots counts only where it is set, so that a new one changes no id.
uint64_t identifyCalendar(const Contents& book, const Table& resources, const Sections& sections) {
  const CalendarSchema& schema = book.calendar().schema();
  Buffer bytes;
  bytes.text(book.timeZone);
  bytes.i64(schema.bounds.from);
  bytes.i64(schema.bounds.to);
  uint64_t id = checksum(*sections.find(Section::Reservations), checksum(bytes.view()));
  if (const auto displaced = sections.find(Section::DisplacedBlocks)) id = checksum(*displaced, id);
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

Result<Table> openDisplaced(const Bytes& snapshot, std::string_view section, const Table& reservations) {
  RB_LET(base, BaseTable::read(snapshot.owner(), section));
  const auto sameKind = [](const BaseColumn& a, const BaseColumn& b) {
    return a.field.type == b.field.type && a.field.form == b.field.form;
  };
  const std::vector<BaseColumn>& expected = reservations.base().columns;
  if (!holdsReservations(*base) ||
      !std::equal(base->columns.begin(), base->columns.end(), expected.begin(), expected.end(), sameKind))
    return corrupt("the displaced blocks cannot be read");
  return Table(base);
}

Result<Bytes> bytesOf(const Sections& sections) {
  RB_LET(written, writeSnapshot(sections));
  const auto owner = std::make_shared<const Buffer>(std::move(written));
  return Bytes(owner->view(), owner);
}

}  // namespace

Result<Contents> Contents::open(const Bytes& snapshot) {
  RB_LET(sections, readSnapshot(snapshot.view()));
  RB_LET(stored, readTables(snapshot, sections));
  if (!sections.find(Section::Zone)) return corrupt("a section is missing");
  Contents book;
  book.timeZone = *sections.find(Section::Zone);
  for (StoredTable& table : stored) {
    Status added = book.add(std::move(table));
    if (added.ok()) continue;
    return added.error().code == ErrorCode::InvalidInput ? corrupt("a setting does not fit")
                                                         : std::move(added);
  }
  if (!book.hasCalendar()) return book;
  const std::string_view calendarId = sections.find(Section::CalendarId).value_or("");
  if (calendarId.size() != sizeof book.calendarId) return corrupt("a section is missing");
  book.calendarId = load<uint64_t>(calendarId.data());
  if (const auto section = sections.find(Section::DisplacedBlocks)) {
    RB_LET(blocks, openDisplaced(snapshot, *section, book.calendar().reservations()));
    book.displaced = blocks;
  }
  return book;
}

Result<Bytes> Contents::save() const {
  std::vector<StoredTable> stored;
  std::shared_ptr<const BaseTable> storedResources;
  for (const NamedTable& table : tables) {
    RB_LET(compacted, table.store());
    if (table.name == kResources) storedResources = compacted.base;
    stored.push_back(std::move(compacted));
  }
  Sections sections;
  std::list<Buffer> scratch;
  sections.add(Section::Zone, timeZone);
  writeTables(stored, sections, scratch);
  if (!hasCalendar()) return bytesOf(sections);
  RB_LET(blocks, displacedBlocks(*this));
  if (blocks) sections.add(Section::DisplacedBlocks, blocks->section);
  Buffer id;
  id.i64(static_cast<int64_t>(identifyCalendar(*this, Table(storedResources), sections)));
  sections.add(Section::CalendarId, id.view());
  return bytesOf(sections);
}

}  // namespace ratebook
