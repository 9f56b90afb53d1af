#include <algorithm>

#include "base/checksum.h"
#include "book/book.h"
#include "book/snapshot.h"
#include "book/source_blocks.h"

namespace ratebook {

namespace {

constexpr std::array kTableSections = {Section::Prices, Section::Resources, Section::Reservations};
constexpr std::array kNumberedTables = {TableName::Prices, TableName::Resources};

// Covers what decides availability and nothing else, so that new prices or descriptions leave a store's
// calendar valid.
uint64_t identifyCalendar(const Book& book, const Table& resources, const Sections& sections) {
  const CalendarSchema& schema = book.calendar->schema();
  Buffer bytes;
  bytes.text(book.timeZone);
  bytes.i64(schema.bounds.from);
  bytes.i64(schema.bounds.to);
  uint64_t id = checksum(*sections[Section::Reservations], checksum(bytes.view()));
  if (const auto& displaced = sections[Section::DisplacedBlocks]) id = checksum(*displaced, id);
  for (Row row = 0; row < resources.rowEnd(); ++row) {
    bytes.truncate(0);
    storeValue(bytes, resources.ids().value(row));
    for (const RuleKind kind : kAllRules) storeValue(bytes, schema.rules.value(kind, resources, row));
    id = checksum(bytes.view(), id);
  }
  return id;
}

Result<Table> openDisplaced(const std::shared_ptr<const Buffer>& snapshot, std::string_view section,
                            const Table& reservations) {
  RB_LET(base, BaseTable::read(snapshot, section));
  const auto sameKind = [](const BaseColumn& a, const BaseColumn& b) {
    return a.field.type == b.field.type && a.field.form == b.field.form;
  };
  const std::vector<BaseColumn>& expected = reservations.base().columns;
  if (!holdsReservations(*base) ||
      !std::equal(base->columns.begin(), base->columns.end(), expected.begin(), expected.end(), sameKind))
    return corrupt("the displaced blocks cannot be read");
  return Table(base);
}

Status readOrigins(std::string_view section, Book& book) {
  Reader in(section);
  for (const TableName name : kNumberedTables) {
    const std::string_view origin = in.text();
    in.expect(origin.empty() || allDigits(origin));
    book.origins[static_cast<size_t>(name)] = origin;
  }
  return in.finished() ? Status() : corrupt("the origins of its row numbers cannot be read");
}

// Empty for a book that has none.
Buffer originsSection(const Book& book) {
  Buffer out;
  const auto isNone = [](const std::string& origin) { return origin.empty(); };
  if (std::all_of(book.origins.begin(), book.origins.end(), isNone)) return out;
  for (const TableName name : kNumberedTables) out.text(book.origins[static_cast<size_t>(name)]);
  return out;
}

}  // namespace

Result<Book> Book::open(const std::shared_ptr<const Buffer>& snapshot) {
  RB_LET(sections, readSnapshot(snapshot->view()));
  Book book;
  for (size_t at = 0; at < kTableSections.size(); ++at) {
    if (!sections[kTableSections[at]]) continue;
    RB_LET(base, BaseTable::read(snapshot, *sections[kTableSections[at]]));
    book.opened[at] = base;
  }
  const auto& [prices, resources, reservations] = book.opened;
  const std::string_view calendarId = sections[Section::CalendarId].value_or("");
  if (!sections[Section::Zone] ||
      (reservations && (!resources || calendarId.size() != sizeof book.calendarId)))
    return corrupt("a section is missing");
  book.timeZone = *sections[Section::Zone];
  if (prices) {
    RB_LET(table, PriceTable::open(prices, sections[Section::PriceSchema].value_or("")));
    book.prices = table;
  }
  if (resources) book.resources.emplace(resources);
  if (reservations) {
    RB_LET(calendar,
           Calendar::open(*book.resources, reservations, sections[Section::CalendarSchema].value_or("")));
    book.calendar = calendar;
    book.calendarId = load<uint64_t>(calendarId.data());
    if (const auto& section = sections[Section::DisplacedBlocks]) {
      RB_LET(displaced, openDisplaced(snapshot, *section, calendar.reservations()));
      book.displaced = displaced;
    }
  }
  if (const auto& section = sections[Section::Origins]) RB_TRY(readOrigins(*section, book));
  return book;
}

Result<Buffer> Book::save() const {
  Sections sections;
  sections[Section::Zone] = timeZone;
  std::array<std::shared_ptr<const BaseTable>, kAllTables.size()> bases;
  for (size_t at = 0; at < bases.size(); ++at) {
    if (table(kAllTables[at]) == nullptr) continue;
    RB_LET(base, table(kAllTables[at])->compacted());
    bases[at] = base;
    sections[kTableSections[at]] = base->section;
  }
  Buffer priceSchema;
  Buffer calendarSchema;
  Buffer id;
  std::shared_ptr<const BaseTable> displacedNow;
  if (prices) {
    prices->schema().write(priceSchema);
    sections[Section::PriceSchema] = priceSchema.view();
  }
  if (calendar) {
    calendar->schema().write(calendarSchema);
    RB_LET(blocks, displacedBlocks(*this));
    displacedNow = blocks;
    if (displacedNow) sections[Section::DisplacedBlocks] = displacedNow->section;
    id.i64(static_cast<int64_t>(identifyCalendar(*this, Table(bases[1]), sections)));
    sections[Section::CalendarSchema] = calendarSchema.view();
    sections[Section::CalendarId] = id.view();
  }
  const Buffer numbering = originsSection(*this);
  if (numbering.size() > 0) sections[Section::Origins] = numbering.view();
  return writeSnapshot(sections);
}

}  // namespace ratebook
