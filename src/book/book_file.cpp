#include "base/checksum.h"
#include "book/book.h"
#include "book/snapshot.h"

namespace ratebook {

namespace {

constexpr std::array kTableSections = {Section::Prices, Section::Resources, Section::Reservations};

// Covers what decides availability and nothing else, so that new prices or descriptions leave a store's
// calendar valid.
uint64_t identifyCalendar(const Book& book, const Table& resources, std::string_view reservations) {
  const CalendarSchema& schema = book.calendar->schema();
  Buffer bytes;
  bytes.text(book.timeZone);
  bytes.i64(schema.bounds.from);
  bytes.i64(schema.bounds.to);
  uint64_t id = checksum(reservations, checksum(bytes.view()));
  for (Row row = 0; row < resources.rowEnd(); ++row) {
    bytes.truncate(0);
    resources.ids().value(row).write(bytes);
    for (const RuleKind kind : kAllRules) schema.rules.value(kind, resources, row).write(bytes);
    id = checksum(bytes.view(), id);
  }
  return id;
}

}  // namespace

Result<Book> Book::open(const SharedBytes& snapshot) {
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
  }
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
  if (prices) {
    prices->schema().write(priceSchema);
    sections[Section::PriceSchema] = priceSchema.view();
  }
  if (calendar) {
    calendar->schema().write(calendarSchema);
    id.i64(static_cast<int64_t>(identifyCalendar(*this, Table(bases[1]), *sections[Section::Reservations])));
    sections[Section::CalendarSchema] = calendarSchema.view();
    sections[Section::CalendarId] = id.view();
  }
  return writeSnapshot(sections);
}

}  // namespace ratebook
