#include "book/shelf/dealer.h"

#include "base/json.h"
#include "base/limits.h"
#include "base/sort.h"
#include "book/stored_book.h"

namespace ratebook {

namespace {

// The one value that a cell stands for, or null.
Value soleValue(const Column& column, Code code) {
  if (code == kNullCode || !column.field().holdsRules()) return column.dictionary().value(code);
  return isOneValue(column.admitted(code)) ? column.admitted(code).intervals()[0].low.value : Value();
}

// `DE` and `{ in: ['DE'] }` are two codes of one value. This gives each such code's group the first.
void uniteTwins(const Column& rules, std::vector<Code>& groups) {
  std::vector<Code> codes;
  for (Code code = 1; code < groups.size(); ++code) {
    if (groups[code] == code) codes.push_back(code);
  }
  const auto before = [&](Code left, Code right) {
    return compareValues(soleValue(rules, left), soleValue(rules, right)) < 0;
  };
  sortRows(codes, before);
  for (size_t at = 1; at < codes.size(); ++at) {
    if (!before(codes[at - 1], codes[at])) groups[codes[at]] = groups[codes[at - 1]];
  }
}

// Where prices prefer the first, each row holds its place in the source. One new row would change the place
// of every later one, and with that every part. So a place is counted anew as the stretch of rows of one
// group that it lies in, and its place within that. This gives the new place for each code of the old.
std::vector<int64_t> placesOf(const Column& old, FunctionRef<Code(Row)> groupOf) {
  std::vector<int64_t> places(old.dictionary().size());
  int64_t stretch = 0;
  int64_t place = 0;
  Code lastGroup = kNoCode;
  for (const Row row : old.base().sortedRows()) {
    const Code group = groupOf(row);
    place = group == std::exchange(lastGroup, group) ? place + 1 : ++stretch * limits::kRows;
    places[old.code(row)] = place;
  }
  return places;
}

FieldIndex sourceOrderOf(const NamedTable& table) {
  return table.prices() == nullptr ? kNoField : table.prices()->schema().sourceOrder;
}

}  // namespace

Dealer::Dealer(std::shared_ptr<const Contents> book, Split split)
    : book_(std::move(book)),
      split_(std::move(split)),
      column_(book_->at(split_.table).table().column(split_.field)),
      dealt_(book_->tables.size()) {
  for (size_t at = 0; at < dealt_.size(); ++at) dealt_[at] = deal(book_->tables[at]);
  shared_ = lowestOf(common(), {});
}

std::vector<Code> Dealer::groupsOfCodes(const Column& column, Placement placement) const {
  std::vector<Code> groups(column.dictionary().size(), common());
  if (!placement.byResource && !placement.emptyIsAny) groups[kNullCode] = kNullCode;
  for (Code code = 1; code < groups.size(); ++code) {
    const Value value = soleValue(column, code);
    if (value.isNull()) continue;
    if (!placement.byResource) {
      groups[code] = code;
    } else if (const Row resource = book_->resources().find(value); resource != kNoRow) {
      groups[code] = column_.code(resource);
    }
  }
  if (!placement.byResource && column.field().holdsRules()) uniteTwins(column, groups);
  return groups;
}

Dealer::Dealt Dealer::deal(const NamedTable& table) const {
  const Placement placement = placementOf(table, split_);
  if (!placement.isSplit()) return {};
  const Column& column = table.table().column(placement.field);
  const std::vector<Code> groups = groupsOfCodes(column, placement);
  const auto groupOf = [&](Row row) { return groups[column.code(row)]; };
  Dealt dealt{table.table().ids().base().sortedRows(), {}, {}};
  dealt.starts = sortByCode(dealt.rows, common() + 1, groupOf);
  if (const FieldIndex field = sourceOrderOf(table); field != kNoField)
    dealt.places = placesOf(table.table().column(field), groupOf);
  return dealt;
}

Value Dealer::valueOf(Code group) const { return soleValue(column_, group); }

uint32_t Dealer::rowsOf(Code group) const {
  size_t rows = 0;
  for (const Dealt& dealt : dealt_) rows += dealt.starts.empty() ? 0 : dealt.of(group).size();
  return static_cast<uint32_t>(rows);
}

ChoiceTotal Dealer::lowestOf(Code group, ChoiceTotal total) const {
  const NamedTable* table = book_->find(kPrices);
  if (table == nullptr) return total;
  const Dealt& dealt = dealt_[static_cast<size_t>(table - book_->tables.data())];
  if (dealt.starts.empty()) return total;
  const PriceTable& prices = book_->prices();
  const Currencies currencies(prices);
  const Column& placing = prices.table().column(placementOf(*table, split_).field);
  for (const Row row : dealt.of(group)) {
    // A common row that names one value is of a resource that the book lacks.
    if (group != common() || soleValue(placing, placing.code(row)).isNull())
      total.add(1, {prices.amount(row), row}, currencies.ofRow(row));
  }
  return total;
}

std::optional<Decimal> Dealer::minAmountOf(Code group) const {
  const ChoiceTotal total = lowestOf(group, shared_);
  return total.hasFromPrice() ? book_->prices().moneyOf(total.cheapest.row) : std::nullopt;
}

TableDraft Dealer::draftOf(const NamedTable& table, const Dealt& dealt, std::span<const Share> shares) {
  const Table& whole = table.table();
  std::vector<Row> rows;
  ColumnDraft numbers(whole.ids().field());
  for (const auto& [group, label] : shares) {
    uint32_t number = 0;
    for (const Row row : dealt.of(group)) {
      rows.push_back(row);
      if (!table.origin.empty())
        numbers.cells.push_back(numbers.addText(joined({label, ":", digitsOf(++number)})));
    }
  }
  TableDraft draft = whole.emptyDraft();
  whole.addTo(draft, rows);
  if (!table.origin.empty()) draft.columns[draft.idField] = std::move(numbers);
  if (const FieldIndex field = sourceOrderOf(table); field != kNoField) {
    ColumnDraft& places = draft.columns[field] = ColumnDraft(whole.field(field));
    for (const Row row : rows)
      places.cells.push_back(places.add(Value::ofWhole(dealt.places[whole.column(field).code(row)])));
  }
  return draft;
}

Result<Bytes> Dealer::part(std::span<const Share> shares) const {
  const bool isCommon = !shares.empty() && shares[0].first == common();
  StoredBook part;
  part.timeZone = book_->timeZone;
  part.isPart = true;
  for (size_t at = 0; at < dealt_.size(); ++at) {
    const bool isSplit = !dealt_[at].starts.empty();
    if (!isSplit && !isCommon) continue;
    RB_LET(table, book_->tables[at].store());
    table.origin.clear();
    if (!isCommon) table.schema.clear();
    if (isSplit) {
      RB_LET(base, buildTable(draftOf(book_->tables[at], dealt_[at], shares)));
      table.base = base;
    }
    part.tables.push_back(std::move(table));
  }
  return part.write();
}

}  // namespace ratebook
