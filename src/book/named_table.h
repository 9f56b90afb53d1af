#pragma once

#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "calendar/calendar.h"
#include "price/price_table.h"
#include "table/stored/texts.h"

namespace ratebook {

// A table as a snapshot holds it. The builder makes these too, so both pass the same checks.
struct StoredTable {
  std::string name;
  TableRole role = TableRole::Plain;
  std::shared_ptr<const BaseTable> base;
  std::string schema;             // What its role needs, in a fixed layout.
  std::vector<Setting> settings;  // What that layout has no place for.
  std::string origin;             // See numbering.h. Empty where there is none.
  TextPattern ids{};              // What may have made some of its ids. It only helps to write them.
};

// One version of one of a book's tables, with whatever its role adds to the rows.
struct NamedTable {
  // `resources` is null if the book has none so far.
  static Result<NamedTable> open(StoredTable stored, const Table* resources);
  Result<StoredTable> store() const;

  TableRole role() const { return static_cast<TableRole>(data.index()); }
  const Table& table() const;
  // The table as it was opened.
  Table original() const { return Table(opened); }
  // These are null in a table of another role.
  const PriceTable* prices() const { return std::get_if<PriceTable>(&data); }
  const Calendar* calendar() const { return std::get_if<Calendar>(&data); }
  // Lets the table compact itself, which changes its row numbers.
  void tidy();

  std::string name;
  std::variant<Table, PriceTable, Calendar> data;  // In the order of TableRole.
  std::shared_ptr<const BaseTable> opened;
  std::string origin;
};

}  // namespace ratebook
