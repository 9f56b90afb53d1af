#include <algorithm>

#include "base/limits.h"
#include "book/numbering.h"
#include "wire/operations.h"
#include "wire/request.h"
#include "wire/results.h"

namespace ratebook {

namespace {

constexpr size_t kListedOverbookings = 20;

// A column arrives as its values, then each row's index among them unless there is one value a row.
ColumnDraft readColumn(Reader& in, Row rows) {
  ColumnDraft column(loadField(in));
  const Field& field = column.field;
  std::vector<uint32_t> indexes(in.count());
  for (uint32_t& index : indexes) index = column.add(readCell(in, field));
  if (!in.flag()) {
    in.expect(indexes.size() == rows);
    column.cells = std::move(indexes);
    return column;
  }
  Reader cells(in.bytes(uint64_t{rows} * sizeof(uint32_t)));
  for (Row row = 0; row < rows && cells.ok(); ++row) {
    const uint32_t at = cells.index(indexes.size());
    if (cells.ok()) column.cells.push_back(indexes[at]);
  }
  in.expect(cells.ok());
  return column;
}

TableDraft readDraft(Reader& in) {
  TableDraft draft;
  draft.rows = in.count(limits::kRows);
  const uint32_t fields = in.count(limits::kFields + 1);
  draft.idField = in.index(fields);
  for (uint32_t field = 0; field < fields && in.ok(); ++field)
    draft.columns.push_back(readColumn(in, draft.rows));
  if (!in.ok()) return draft;
  const std::vector<uint32_t>& ids = draft.columns[draft.idField].cells;
  in.expect(std::find(ids.begin(), ids.end(), 0) == ids.end());
  return draft;
}

// Replies with the rows whose ids repeat, and gives null if there are any.
Result<std::shared_ptr<const BaseTable>> build(Call call, TableDraft draft) {
  std::vector<DuplicateId> duplicates;
  auto table = buildTable(std::move(draft), &duplicates);
  call.out.beginArray();
  for (const auto& [first, second] : duplicates)
    call.out.beginObject().key("first").number(first).key("second").number(second).endObject();
  call.out.endArray();
  if (!duplicates.empty()) return std::shared_ptr<const BaseTable>();
  return table;
}

}  // namespace

Status operations::buildPrices(Call call) {
  const bool numbered = call.in.flag();
  TableDraft draft = readDraft(call.in);
  const std::string_view schemaBytes = call.in.text();
  std::vector<Field> fields;
  for (const ColumnDraft& column : draft.columns) fields.push_back(column.field);
  Reader schemaReader(schemaBytes);
  const PriceSchema schema = PriceSchema::read(schemaReader, fields);
  call.in.expect(schemaReader.finished());
  RB_TRY(finish(call.in));
  PriceTable::planSort(schema, draft);
  call.out.beginObject();
  if (schema.currency.field != kNoField) call.out.key("currency").string(fields[schema.currency.field].name);
  call.out.key("duplicates");
  RB_LET(base, build(call, std::move(draft)));
  call.out.endObject();
  if (!base) return {};
  RB_LET(prices, PriceTable::open(base, schemaBytes));
  call.book.prices = prices;
  if (numbered) recordOrigin(call.book, TableName::Prices);
  return {};
}

Status operations::buildResources(Call call) {
  const bool numbered = call.in.flag();
  TableDraft draft = readDraft(call.in);
  call.in.expect(!call.book.calendar);
  RB_TRY(finish(call.in));
  RB_LET(base, build(call, std::move(draft)));
  if (!base) return {};
  call.book.resources.emplace(base);
  if (numbered) recordOrigin(call.book, TableName::Resources);
  return {};
}

Status operations::buildCalendar(Call call) {
  TableDraft draft = readDraft(call.in);
  const std::string_view schemaBytes = call.in.text();
  call.in.expect(call.book.resources && draft.columns.size() > reservation::kSeats);
  RB_TRY(finish(call.in));
  draft.sortFields = {reservation::kResource, reservation::kFrom};
  RB_LET(base, build(call, std::move(draft)));
  if (!base) return {};
  RB_LET(calendar, Calendar::open(*call.book.resources, base, schemaBytes));
  call.book.calendar = calendar;
  return {};
}

Status operations::reportOverbooking(Call call) {
  const Book& book = call.book;
  std::vector<Clash> clashes =
      book.calendar ? findClashes(*book.calendar, *book.resources) : std::vector<Clash>();
  const auto sameResource = [](const Clash& a, const Clash& b) { return a.resource == b.resource; };
  clashes.erase(std::unique(clashes.begin(), clashes.end(), sameResource), clashes.end());
  call.out.beginObject().key("count").number(static_cast<int64_t>(clashes.size())).key("examples");
  writeClashes(call.out, book, {clashes.data(), std::min(clashes.size(), kListedOverbookings)});
  call.out.endObject();
  return {};
}

}  // namespace ratebook
