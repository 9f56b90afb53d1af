#include "book/contents.h"

#include <cassert>

#include "base/sort.h"
#include "calendar/booking.h"

namespace ratebook {

bool Contents::hasRoomFor(std::string_view name, TableRole role) const {
  // A change set has a member for each table, beside its "format".
  if (name.empty() || name == "format" || find(name) != nullptr) return false;
  if (name == kPrices) return role == TableRole::Prices;
  if (name == kResources) return role == TableRole::Plain;
  return (name == kReservations) == (role == TableRole::Reservations);
}

Status Contents::add(StoredTable table) {
  if (!hasRoomFor(table.name, table.role)) return corrupt("a table has a name that it cannot have");
  RB_LET(opened, NamedTable::open(std::move(table), find(kResources) == nullptr ? nullptr : &resources()));
  tables.push_back(std::move(opened));
  return {};
}

const NamedTable* Contents::find(std::string_view name) const {
  for (const NamedTable& table : tables) {
    if (table.name == name) return &table;
  }
  return nullptr;
}

NamedTable* Contents::find(std::string_view name) {
  return const_cast<NamedTable*>(std::as_const(*this).find(name));
}

const NamedTable& Contents::at(std::string_view name) const {
  assert(find(name) != nullptr);
  return *find(name);
}

int64_t Contents::wallOf(Instant instant) const {
  const bool known =
      hasCalendar() && (!offsetAt || calendar().schema().bounds.overlaps({instant, instant + 1}));
  return known ? calendar().time().wallOf(instant) : instant + (offsetAt ? offsetAt(instant) : 0);
}

Instant Contents::startOf(Day day) const {
  const Instant earliest = (day - 1) * kDayMs;
  if (hasCalendar() && calendar().schema().bounds.overlaps({earliest, earliest + 2 * kDayMs}))
    return calendar().time().startOf(day);
  return earliest + firstWhere(0, 2 * kDayMs, [&](uint32_t after) { return dayOf(earliest + after) >= day; });
}

Status Contents::upsert(std::string_view name, std::vector<Cells> rows) {
  NamedTable& named = *find(name);
  if (auto* prices = std::get_if<PriceTable>(&named.data)) return prices->upsert(std::move(rows));
  Table& table = std::get<Table>(named.data);
  const bool booked = name == kResources && hasCalendar();
  for (size_t at = 0; booked && at < rows.size(); ++at)
    RB_TRY(calendar().schema().rules.check(table, rows[at]));
  RB_TRY(table.admits(rows));
  for (const Cells& cells : rows) {
    // No row of `days` lists a new resource, and a day that is not listed is not available.
    // One that was removed has kept its blocks.
    const Value& id = cells[table.idField()];
    const bool unlisted = booked && calendar().schema().listedDaysOnly && table.find(id) == kNoRow &&
                          named.original().find(id) == kNoRow;
    const Row row = table.put(cells);
    if (unlisted) calendar().put(table, blockOf(calendar(), table, row));
  }
  return {};
}

void Contents::remove(std::string_view name, const std::vector<std::string>& ids) {
  NamedTable& named = *find(name);
  std::vector<Value> values;
  values.reserve(ids.size());
  for (const std::string& id : ids) values.push_back(Value::ofText(id));
  if (auto* prices = std::get_if<PriceTable>(&named.data)) return prices->remove(values);
  for (const Value& id : values) {
    const Row row = named.table().find(id);
    if (row == kNoRow) continue;
    named.calendar() != nullptr ? calendar().erase(resources(), row) : std::get<Table>(named.data).erase(row);
  }
}

void Contents::tidy() {
  for (NamedTable& table : tables) table.tidy();
}

}  // namespace ratebook
