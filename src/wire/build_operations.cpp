#include "base/limits.h"
#include "base/sort.h"
#include "wire/operations.h"
#include "wire/request.h"
#include "wire/results.h"

namespace ratebook {

namespace {

constexpr int64_t kListedOverbookings = 20;

// A column arrives as its values, then each row's index among them unless there is one value a row.
ColumnDraft readColumn(Reader& in, Row rows) {
  ColumnDraft column(Field::read(in));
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
  TableDraft draft = readDraft(call.in);
  const std::string_view schemaBytes = call.in.text();
  std::vector<Field> fields;
  for (const ColumnDraft& column : draft.columns) fields.push_back(column.field);
  Reader schemaReader(schemaBytes);
  const PriceSchema schema = PriceSchema::read(schemaReader, fields);
  call.in.expect(schemaReader.finished());
  RB_TRY(finish(call.in));
  PriceTable::planSort(schema, draft);
  RB_LET(base, build(call, std::move(draft)));
  if (!base) return {};
  RB_LET(prices, PriceTable::open(base, schemaBytes));
  call.book.prices = prices;
  return {};
}

Status operations::buildResources(Call call) {
  TableDraft draft = readDraft(call.in);
  call.in.expect(!call.book.calendar);
  RB_TRY(finish(call.in));
  RB_LET(base, build(call, std::move(draft)));
  if (base) call.book.resources.emplace(base);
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
  Json& out = call.out.beginObject().key("examples").beginArray();
  int64_t count = 0;
  Occupancy occupancy;
  for (Row resource = 0; book.calendar && resource < book.resources->rowEnd(); ++resource) {
    book.calendar->load(*book.resources, resource, book.calendar->schema().bounds, occupancy);
    // A block on a resource with no seats takes one.
    const std::vector<Period> over = occupancy.crowded(std::max<int64_t>(occupancy.capacity, 1), 0);
    if (over.empty() || ++count > kListedOverbookings) continue;
    std::vector<Row> rows;
    for (const Hold& hold : occupancy.holds) {
      if (hold.period.overlaps({over[0].from, over[0].from + 1})) rows.push_back(hold.row);
    }
    out.beginObject()
        .key("resource")
        .string(book.resources->ids().value(resource).text)
        .key("at")
        .string(instantText(over[0].from));
    writeIds(out.key("ids"), book.calendar->reservations(), rows);
    out.endObject();
  }
  out.endArray().key("count").number(count).endObject();
  return {};
}

}  // namespace ratebook
