#include "book/book.h"

#include "calendar/booking.h"

namespace ratebook {

std::string_view nameOf(TableName name) {
  static constexpr std::array<std::string_view, kAllTables.size()> kNames = {"prices", "resources",
                                                                             "reservations"};
  return kNames[static_cast<size_t>(name)];
}

Book::Book() = default;
Book::Book(const Book& other) = default;
Book& Book::operator=(const Book& other) = default;
Book::~Book() = default;

const Table* Book::table(TableName name) const {
  if (name == TableName::Prices) return prices ? &prices->table() : nullptr;
  if (name == TableName::Resources) return resources ? &*resources : nullptr;
  return calendar ? &calendar->reservations() : nullptr;
}

Status Book::upsert(TableName name, std::vector<Cells> rows) {
  if (name == TableName::Prices) return prices->upsert(std::move(rows));
  for (size_t at = 0; calendar && at < rows.size(); ++at)
    RB_TRY(calendar->schema().rules.check(*resources, rows[at]));
  RB_TRY(resources->admits(rows));
  for (const Cells& cells : rows) {
    // No row of `days` lists a new resource, and a day that is not listed is not available.
    // One that was removed has kept its blocks.
    const Value& id = cells[resources->idField()];
    const bool unlisted = calendar && calendar->schema().listedDaysOnly && resources->find(id) == kNoRow &&
                          original(TableName::Resources).find(id) == kNoRow;
    const Row row = resources->put(cells);
    if (unlisted) calendar->put(*resources, blockOf(*calendar, *resources, row));
  }
  return {};
}

void Book::remove(TableName name, const std::vector<Value>& ids) {
  if (name == TableName::Prices) return prices->remove(ids);
  for (const Value& id : ids) {
    const Row row = table(name)->find(id);
    if (row == kNoRow) continue;
    name == TableName::Resources ? resources->erase(row) : calendar->erase(*resources, row);
  }
}

void Book::tidy() {
  if (prices) prices->tidy();
  if (resources) resources->tidy();
  if (calendar) calendar->tidy();
}

}  // namespace ratebook
