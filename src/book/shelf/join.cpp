#include "book/shelf/join.h"

#include <algorithm>

namespace ratebook {

namespace {

// The codes of the rows that bear on these values. A rule such as `!DE` does not fit DE, but makes it a
// choice.
CodeSet codesFor(const Column& column, const ValueSet& values, bool orNull) {
  CodeSet codes = column.codesIn(values, orNull);
  TextScratch scratch;
  for (Code code = 1; column.field().holdsRules() && code < column.dictionary().size(); ++code) {
    const auto rule = decodeRule(column.dictionary().text(code, scratch), column.field().type);
    for (const Term& term : rule->terms) {
      for (const Value& value : term.values) {
        if (values.has(value)) codes.add(code);
      }
    }
  }
  codes.seal();
  return codes;
}

ValueSet idsOf(const Table& table) {
  std::vector<Value> ids(table.size());
  for (Code code = 1; code <= ids.size(); ++code) ids[code - 1] = table.ids().dictionary().value(code);
  return ValueSet::of(std::move(ids), Collation::Ids);
}

Result<std::shared_ptr<const BaseTable>> joinTable(const NamedTable& common, Placement placement,
                                                   const std::vector<StoredBook>& parts,
                                                   const ValueSet* wanted) {
  TableDraft draft = common.table().emptyDraft();
  // So long as one part has given all the rows, and all of its own, there is nothing to build.
  std::shared_ptr<const BaseTable> sole = common.opened->rows == 0 ? common.opened : nullptr;
  bool isSole = true;
  for (const StoredBook& part : parts) {
    const StoredTable* stored = part.find(common.name);
    if (stored == nullptr || !haveSameFields(*stored->base, *common.opened))
      return corrupt("its parts do not belong together");
    const Table table(stored->base);
    RowSet kept = table.liveRows();
    // A common row that goes by resource may name one that is in no part.
    if (wanted != nullptr && !(placement.byResource && &part == parts.data())) {
      const Column& column = table.column(placement.field);
      Predicate(column, codesFor(column, *wanted, placement.emptyIsAny)).filter(kept);
    }
    if (kept.count() == 0) continue;
    if (isSole && (!sole || sole->rows == 0) && kept.count() == table.size()) {
      sole = stored->base;
      continue;
    }
    if (std::exchange(isSole, false) && sole) Table(sole).addTo(draft, Table(sole).liveRows());
    table.addTo(draft, kept);
  }
  if (isSole && sole) return sole;
  auto built = buildTable(std::move(draft));
  if (!built.ok()) return corrupt("its parts do not belong together");
  return built;
}

// The samples of which the table lacks a row.
std::vector<FieldValue> lackedSamples(const Table& table, const std::vector<ShelfHead::Sample>& samples) {
  std::vector<FieldValue> lacked;
  for (const auto& [cell, rows] : samples) {
    const Code code = table.column(cell.field).dictionary().find(cell.value);
    if (code == kNoCode || table.liveCounts(cell.field)[code] < rows) lacked.push_back(cell);
  }
  return lacked;
}

}  // namespace

Result<Contents> joinParts(const Contents& common, const std::vector<StoredBook>& parts,
                           const ShelfHead& head, const ValueSet* loaded) {
  StoredBook joined = parts[0];
  joined.calendarId = head.calendarId;
  ValueSet resources;
  // The split's own table goes first, since the others follow its resources.
  for (const bool byResource : {false, true}) {
    for (size_t at = 0; at < joined.tables.size(); ++at) {
      StoredTable& table = joined.tables[at];
      table.origin = head.tables[at].origin;
      const Placement placement = placementOf(common.tables[at], head.split);
      if (!placement.isSplit() || placement.byResource != byResource) continue;
      const ValueSet* wanted = loaded != nullptr && byResource ? &resources : loaded;
      RB_LET(base, joinTable(common.tables[at], placement, parts, wanted));
      table.base = base;
      if (loaded != nullptr && table.name == kResources) resources = idsOf(Table(base));
    }
  }
  RB_LET(book, Contents::of(std::move(joined)));
  for (size_t at = 0; at < book.tables.size() && loaded != nullptr; ++at) {
    if (auto* prices = std::get_if<PriceTable>(&book.tables[at].data))
      prices->noteElsewhere(lackedSamples(prices->table(), head.tables[at].samples));
  }
  return std::move(book);
}

}  // namespace ratebook
