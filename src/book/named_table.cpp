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
  // A setting that is ignored could give a wrong price.
  for (const Setting& setting : stored.settings) {
    if (stored.role != TableRole::Prices || !PriceSchema::knows(setting))
      return tooNew(joined({"a setting ", shown(setting.name)}));
  }
  if (stored.role == TableRole::Plain) return as(Table(stored.base));
  RB_LET(prices, PriceTable::open(stored.base, stored.schema));
  return as(std::move(prices));
}

Result<StoredTable> NamedTable::store() const {
  RB_LET(base, table().compacted());
  Buffer schema;
  std::vector<Setting> settings;
  if (prices() != nullptr) {
    prices()->schema().write(schema);
    settings = prices()->schema().settings();
  }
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
