#include "base/limits.h"
#include "book/ordered_stays.h"
#include "book/source_blocks.h"
#include "calendar/booking.h"
#include "calendar/slots.h"
#include "wire/operations.h"
#include "wire/request.h"
#include "wire/results.h"

namespace ratebook {

namespace {

// Whose version of a reservation is asked for. In the order of `versions` in web/runtime/api/bridge.ts.
enum class Whose : uint8_t { Book, Snapshot, Source };

// A reservation and whether it is a block, from cells that may not be stored.
void writeRecord(Json& out, const Table& reservations, const Cells& cells) {
  out.beginObject().key("row").beginObject();
  for (const FieldIndex index : visibleFields(reservations)) {
    const Field& field = reservations.field(index);
    writeValue(out.key(field.name), cells[index], field.type,
               std::max<int>(reservations.decimals(index), cells[index].decimals));
  }
  out.endObject().key("whole").boolean(!cells.back().isNull()).endObject();
}

Result<Row> resourceFor(Call call, const Value& id, const Ask& ask) {
  RB_TRY(finish(call.in));
  RB_LET(resource, resourceRow(*call.book.resources, id));
  RB_TRY(call.book.calendar->validate(ask));
  return resource;
}

std::vector<StayKey> readStayOrder(Reader& in, const Table& resources) {
  std::vector<StayKey> keys(in.count(limits::kSortFields));
  for (StayKey& key : keys) key = {in.choice(StayKey::Kind::Field), readSortKey(in, resources)};
  return keys;
}

}  // namespace

Cells readReservation(Reader& in, const Table& reservations) {
  Cells cells = readCells(in, reservations);
  if (in.flag()) cells.back() = Value::ofWhole(1);
  in.expect(isComplete(cells));
  return cells;
}

void writeClashes(Json& out, const Book& book, std::span<const Clash> clashes) {
  out.beginArray();
  for (const Clash& clash : clashes) {
    if (out.isOverfull()) break;
    out.beginObject().key("resource").string(book.resources->ids().value(clash.resource).text);
    out.key("from").string(instantText(clash.period.from)).key("to").string(instantText(clash.period.to));
    writeIds(out.key("ids"), book.calendar->reservations(), clash.reservations);
    out.endObject();
  }
  out.endArray();
}

Status operations::isAvailable(Call call) {
  const Value id = readId(call.in);
  const Ask ask = readAsk(call.in);
  RB_LET(resource, resourceFor(call, id, ask));
  call.out.boolean(!call.book.calendar->refusal(*call.book.resources, resource, ask));
  return {};
}

Status operations::freeSlots(Call call) {
  const Value id = readId(call.in);
  const SlotRequest request{readAsk(call.in), call.in.u32() * kMinuteMs, call.in.u32() * kMinuteMs};
  call.in.expect(request.duration == 0 || request.step > 0);
  RB_LET(resource, resourceFor(call, id, request.window));
  RB_LET(slots, ratebook::freeSlots(*call.book.calendar, *call.book.resources, resource, request));
  call.out.beginArray();
  for (const Period& slot : slots)
    call.out.beginObject()
        .key("from")
        .string(instantText(slot.from))
        .key("to")
        .string(instantText(slot.to))
        .endObject();
  call.out.endArray();
  return {};
}

Status operations::stays(Call call) {
  const Book& book = call.book;
  if (!book.prices || !book.prices->schema().stays) return lacks("stays");
  const Table& resources = *book.resources;
  const StayRequest request{readAsk(call.in), call.in.u32(), readFilter(call.in, resources),
                            readFacts(call.in, *book.prices),
                            readValueSet(call.in, {"total", FieldType::Decimal})};
  std::vector<StayKey> keys = readStayOrder(call.in, resources);
  const std::vector<FieldIndex> fields = readFields(call.in, resources);
  const PageRequest paging = readPageRequest(call.in);
  RB_TRY(finish(call.in));
  RB_LET(found, findStays(book, request));
  RB_LET(ordered, OrderedStays::create(book, found.stays, std::move(keys)));
  RB_LET(page, readPage(ordered, paging));
  Json& out = call.out;
  writeConnection(out, ordered, page, [&](uint32_t item) {
    const Stay& stay = found.stays[item];
    writeRow(out.beginObject().key("resource"), resources, stay.resource, fields);
    writeValue(out.key("from"), Value::ofWhole(stay.from), FieldType::Date, 0);
    writeValue(out.key("to"), Value::ofWhole(int64_t{stay.from} + found.nights), FieldType::Date, 0);
    out.key("total").decimal(book.prices->money(stay.total)).endObject();
  });
  return {};
}

Status operations::record(Call call) {
  const Book& book = call.book;
  const Whose whose = call.in.choice(Whose::Source);
  const Value id = readId(call.in);
  RB_TRY(finish(call.in));
  const Table table =
      whose == Whose::Book ? book.calendar->reservations() : book.original(TableName::Reservations);
  std::optional<Cells> cells;
  if (whose == Whose::Source) {
    cells = sourceBlock(book, id);
  } else if (const Row row = table.find(id); row != kNoRow) {
    cells = table.cells(row);
  }
  if (cells) {
    writeRecord(call.out, table, *cells);
  } else {
    call.out.null();
  }
  return {};
}

Status operations::bufferOf(Call call) {
  const Value id = readId(call.in);
  RB_TRY(finish(call.in));
  RB_LET(resource, resourceRow(*call.book.resources, id));
  call.out.number(call.book.calendar->schema().rules.bufferMs(*call.book.resources, resource));
  return {};
}

Status operations::idsDuring(Call call) {
  const Value resource = readId(call.in);
  const Period period = readAsk(call.in).period;
  RB_TRY(finish(call.in));
  call.out.beginArray();
  for (const Table& table :
       {call.book.calendar->reservations(), call.book.original(TableName::Reservations)}) {
    writeIds(call.out, table, reservationsDuring(table, resource, period));
  }
  if (const auto& displaced = call.book.displaced)
    writeIds(call.out, *displaced, reservationsDuring(*displaced, resource, period));
  call.out.endArray();
  return {};
}

Status operations::clashes(Call call) {
  RB_TRY(finish(call.in));
  writeClashes(call.out, call.book, findClashes(*call.book.calendar, *call.book.resources));
  return {};
}

Status operations::reserve(Call call) {
  Calendar& calendar = *call.book.calendar;
  const bool dryRun = call.in.flag();
  const Cells cells = readReservation(call.in, calendar.reservations());
  RB_TRY(finish(call.in));
  RB_LET(existing, decideNew(calendar, *call.book.resources, cells));
  if (existing == kNoRow && !dryRun) calendar.put(*call.book.resources, cells);
  writeRecord(call.out, calendar.reservations(),
              existing == kNoRow ? cells : calendar.reservations().cells(existing));
  return {};
}

Status operations::move(Call call) {
  Calendar& calendar = *call.book.calendar;
  const bool dryRun = call.in.flag();
  const Cells changes = readCells(call.in, calendar.reservations());
  RB_TRY(finish(call.in));
  RB_LET(cells, decideMove(calendar, *call.book.resources, changes));
  if (!dryRun) calendar.put(*call.book.resources, cells);
  writeRecord(call.out, calendar.reservations(), cells);
  return {};
}

Status operations::overwrite(Call call) {
  Calendar& calendar = *call.book.calendar;
  const std::vector<Value> removed = readIds(call.in);
  std::vector<Cells> records;
  for (uint32_t left = call.in.count(); left > 0 && call.in.ok(); --left)
    records.push_back(readReservation(call.in, calendar.reservations()));
  RB_TRY(finish(call.in));
  RB_TRY(calendar.reservations().admits(records));
  call.book.remove(TableName::Reservations, removed);
  for (const Cells& cells : records) calendar.put(*call.book.resources, cells);
  call.out.null();
  return {};
}

}  // namespace ratebook
