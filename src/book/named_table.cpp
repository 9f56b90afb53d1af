#include "book/named_table.h"

#include <algorithm>

#include "base/json.h"

namespace ratebook {

namespace {

// The ids of unavailable days, such as `days:room-1:2027-07-02/2027-07-05`. Their times are local midnights,
// and half a day later the date is the same whichever way the clocks have changed.
TextPattern blocksOfDays(const Calendar& calendar) {
  using namespace reservation;
  const int64_t offset = std::clamp(calendar.time().stretches()[0].offset, -kDayMs, kDayMs);
  return {{{"days:", kResource}, {":", kFrom}, {"/", kTo}}, offset + kDayMs / 2};
}

}  // namespace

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
  RB_LET(prices, PriceTable::open(stored.base, stored.schema, stored.settings));
  return as(std::move(prices));
}

Result<StoredTable> NamedTable::store() const {
  RB_LET(base, table().compacted());
  Buffer schema;
  std::vector<Setting> settings;
  TextPattern ids;
  if (prices() != nullptr) {
    prices()->schema().write(schema);
    settings = prices()->schema().settings();
  }
  if (calendar() != nullptr) {
    calendar()->schema().write(schema);
    settings = calendar()->schema().rules.settings(CalendarRules::kSlots);
    ids = blocksOfDays(*calendar());
  }
  return StoredTable{name,   role(),        base, std::string(schema.view()), std::move(settings),
                     origin, std::move(ids)};
}

const Table& NamedTable::table() const {
  if (prices() != nullptr) return prices()->table();
  return calendar() != nullptr ? calendar()->reservations() : std::get<Table>(data);
}

void NamedTable::tidy() {
  std::visit([](auto& rows) { rows.tidy(); }, data);
}

}  // namespace ratebook
