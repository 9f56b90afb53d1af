#include "price/even_prefixes.h"

#include "base/json.h"
#include "price/lookup.h"

namespace ratebook {

namespace {

// A part has its row's id, then this and a number. No text that a user gives has this byte.
constexpr char kPartMark = '\xff';

// A cell for each length that the members have. Those for other lengths are empty.
std::vector<std::string> cellsByLength(std::string_view cell) {
  std::vector<std::string> cells;
  forEachPrefix(cell, [&](const Prefix& prefix) {
    if (cells.size() <= prefix.length) cells.resize(prefix.length + 1);
    cells[prefix.length] += prefix.text() + ",";
  });
  return cells;
}

}  // namespace

Result<std::optional<PriceTable>> withEvenPrefixes(const PriceTable& prices, ConditionMask conditions) {
  std::optional<Table> split;
  for (ConditionIndex index = 0; index < prices.conditions().size(); ++index) {
    const FieldIndex field = prices.conditions()[index].first;
    if ((conditions & bitOf(index)) == 0 || !prices.conditions()[index].holdsPrefixes() ||
        !prices.table().column(field).prefixes().hasMixed())
      continue;
    // A base of its own, so that the parts are appended to nothing that the book shares.
    RB_LET(base, (split ? *split : prices.table()).compacted());
    const Table whole(base);
    split = Table(base);
    for (Row row = 0; row < whole.rowEnd(); ++row) {
      if (!whole.column(field).prefixes().isMixed(whole.column(field).code(row))) continue;
      Cells cells = whole.cells(row);
      const std::string id = cells[whole.idField()].text + kPartMark;
      const std::vector<std::string> parts = cellsByLength(cells[field].text);
      split->erase(row);
      for (size_t length = 0; length < parts.size(); ++length) {
        if (parts[length].empty()) continue;
        cells[field].text = parts[length];
        cells[whole.idField()].text = id + digitsOf(static_cast<int64_t>(length));
        split->put(cells);
      }
    }
  }
  if (!split) return std::optional<PriceTable>();
  RB_LET(copy, prices.withRows(*split));
  return std::optional(std::move(copy));
}

Row originalOf(const PriceTable& prices, const PriceTable& copy, Row row) {
  Value id = copy.table().ids().value(row);
  id.text.resize(std::min(id.text.find(kPartMark), id.text.size()));
  return prices.table().find(id);
}

}  // namespace ratebook
