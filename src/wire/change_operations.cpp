#include "book/changes.h"
#include "book/numbering.h"
#include "wire/operations.h"
#include "wire/request.h"
#include "wire/results.h"

namespace ratebook {

namespace {

void writeReservationMarks(Json& out, const Book& book, const std::vector<Row>& upserted) {
  const Table& now = book.calendar->reservations();
  const Table before = book.original(TableName::Reservations);
  std::vector<Row> moved;
  std::vector<Row> whole;
  for (const Row row : upserted) {
    if (before.find(now.ids().value(row)) != kNoRow) moved.push_back(row);
    if (reservation::isBlock(now, row)) whole.push_back(row);
  }
  writeIds(out.key("moved"), now, moved);
  writeIds(out.key("whole"), now, whole);
}

}  // namespace

Status operations::upsert(Call call) {
  RB_LET(name, readTableName(call));
  call.in.expect(name != TableName::Reservations);
  std::vector<Cells> rows = readRows(call.in, *call.book.table(name));
  RB_TRY(finish(call.in));
  call.out.null();
  return call.book.upsert(name, std::move(rows));
}

Status operations::remove(Call call) {
  RB_LET(name, readTableName(call));
  const std::vector<Value> ids = readIds(call.in);
  RB_TRY(finish(call.in));
  const uint32_t before = call.book.table(name)->size();
  call.book.remove(name, ids);
  call.out.number(before - call.book.table(name)->size());
  return {};
}

Status operations::changes(Call call) {
  constexpr int kChangeSetFormat = 1;
  RB_TRY(finish(call.in));
  Json& out = call.out.beginObject().key("format").number(kChangeSetFormat);
  for (const TableName name : kAllTables) {
    const Table* table = call.book.table(name);
    const TableDifference difference = table == nullptr ? TableDifference() : differenceOf(call.book, name);
    if (difference.upserted.empty() && difference.removed.empty()) continue;
    const std::vector<FieldIndex> fields = visibleFields(*table);
    out.key(nameOf(name)).beginObject().key("upsert").beginArray();
    for (const Row row : difference.upserted) writeRow(out, *table, row, fields);
    out.endArray().key("remove").beginArray();
    for (const Value& id : difference.removed) out.string(id.text);
    out.endArray();
    if (name == TableName::Reservations) writeReservationMarks(out, call.book, difference.upserted);
    if (const std::string& origin = call.book.origins[static_cast<size_t>(numberedBy(name))]; !origin.empty())
      out.key("origin").string(origin);
    out.endObject();
  }
  out.endObject();
  return {};
}

Status operations::apply(Call call) {
  ChangeSet changes;
  for (const TableName name : kAllTables) {
    if (!call.in.flag()) continue;
    const Table* table = call.book.table(name);
    if (table == nullptr) return lacks(nameOf(name));
    changes[name].origin = call.in.text();
    changes[name].removed = readIds(call.in);
    if (name != TableName::Reservations) {
      changes[name].upserted = readRows(call.in, *table);
      continue;
    }
    for (uint32_t left = call.in.count(); left > 0 && call.in.ok(); --left)
      changes[name].upserted.push_back(readReservation(call.in, *table));
    changes.moved = readIds(call.in);
  }
  RB_TRY(finish(call.in));
  call.out.null();
  return applyChanges(call.book, std::move(changes));
}

}  // namespace ratebook
