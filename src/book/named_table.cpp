#include "book/named_table.h"

#include "base/json.h"

namespace ratebook {

Result<NamedTable> NamedTable::open(StoredTable stored, const Table* resources) {
  const auto as = [&](auto data) {
    return NamedTable{std::move(stored.name), std::move(data), stored.base, std::move(stored.origin)};
  };
  if (stored.role == TableRole::Reservations) {
    if (resources == nullptr) return corrupt("a section is missing");
    RB_LET(calendar, Calendar::open(*resources, stored.base, stored.schema, stored.settings));
    return as(std::move(calendar));
  }
  // Only a calendar has settings so far. One that is ignored could give a wrong price.
  if (!stored.settings.empty()) return tooNew(joined({"a setting ", shown(stored.settings[0].name)}));
  if (stored.role == TableRole::Plain) return as(Table(stored.base));
  RB_LET(prices, PriceTable::open(stored.base, stored.schema));
  return as(std::move(prices));
}

Result<StoredTable> NamedTable::store() const {
  RB_LET(base, table().compacted());
  Buffer schema;
  std::vector<Setting> settings;
  if (prices() != nullptr) prices()->schema().write(schema);
  if (calendar() != nullptr) {
    calendar()->schema().write(schema);
    settings = calendar()->schema().rules.settings(CalendarRules::kSlots);
  }
  return StoredTable{name, role(), base, std::string(schema.view()), std::move(settings), origin};
}

const Table& NamedTable::table() const {
  if (prices() != nullptr) return prices()->table();
  return calendar() != nullptr ? calendar()->reservations() : std::get<Table>(data);
}

void NamedTable::tidy() {
  std::visit([](auto& rows) { rows.tidy(); }, data);
}

}  // namespace ratebook
