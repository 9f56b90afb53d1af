#include "book/shelf/join.h"

#include <algorithm>

namespace ratebook {

namespace {

Status strangers() { return corrupt("its parts do not belong together"); }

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

// Gathers one table's rows from several parts.
class JoinedTable {
 public:
  explicit JoinedTable(const Table& common)
      : draft_(common.emptyDraft()), sole_(common.overlay().sharedBase()) {}

  void add(const Table& part, const RowSet& kept) {
    const uint32_t count = kept.count();
    if (count > 0 && rows_ == 0) sole_ = count == part.size() ? part.overlay().sharedBase() : nullptr;
    if (count > 0 && rows_ > 0 && sole_) {
      const Table first(std::exchange(sole_, nullptr));
      first.addTo(draft_, first.liveRows());
    }
    if (count > 0 && !sole_) part.addTo(draft_, kept);
    rows_ += count;
  }

  Result<std::shared_ptr<const BaseTable>> finish() {
    if (sole_ && sole_->rows == rows_) return sole_;
    auto built = buildTable(std::move(draft_));
    return built.ok() ? std::move(built) : strangers();
  }

 private:
  TableDraft draft_;
  std::shared_ptr<const BaseTable>
      sole_;  // While the rows are just those of one part, there is nothing to build.
  size_t rows_ = 0;
};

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
  // The parts that have resources which are not wanted, and the ids of those that are.
  std::vector<uint8_t> isMixed(parts.size());
  std::optional<ValueSet> resources;
  // The split's own table goes first, since the others follow its resources.
  for (const bool byResource : {false, true}) {
    for (size_t at = 0; at < joined.tables.size(); ++at) {
      const NamedTable& named = common.tables[at];
      joined.tables[at].origin = head.tables[at].origin;
      const Placement placement = placementOf(named, head.split);
      if (!placement.isSplit() || placement.byResource != byResource) continue;
      JoinedTable table(named.table());
      for (size_t part = 0; part < parts.size(); ++part) {
        const StoredTable* stored = parts[part].find(named.name);
        if (stored == nullptr || !haveSameFields(*stored->base, *named.opened)) return strangers();
        const Table rows(stored->base);
        RowSet kept = rows.liveRows();
        if (loaded != nullptr && (!byResource || isMixed[part] != 0)) {
          if (byResource && !resources) resources = idsOf(Table(joined.find(kResources)->base));
          const Column& column = rows.column(placement.field);
          Predicate(column, codesFor(column, byResource ? *resources : *loaded, placement.emptyIsAny))
              .filter(kept);
        }
        if (!byResource) isMixed[part] = kept.count() < rows.size() ? 1 : 0;
        table.add(rows, kept);
      }
      RB_LET(base, table.finish());
      joined.tables[at].base = base;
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
