// Every operation that JavaScript can ask for. A handler's parameters are its request's arguments, in order.
#include "wire/operations.h"

#include <algorithm>
#include <tuple>

#include "base/result.h"
#include "wire/boundary.h"
#include "wire/decode.h"
#include "wire/describe.h"
#include "wire/encode_batch.h"
#include "wire/encode_prices.h"
#include "wire/encode_totals.h"

namespace ratebook::wire {

namespace {

using TableName = std::string;
using Id = std::string;

// The schema of a table that has these fields.
Result<Schema> schemaWith(const Call& call, std::string_view table, const Fields& fields) {
  Result<Schema> schema = call.book().schema(table);
  for (size_t at = 0; schema.ok() && at < fields.size(); ++at) RB_TRY(schema->find(fields[at]));
  return schema;
}

// Books and views.

Status boundary(const Call& call) {
  writeBoundary(call.out);
  return {};
}

Bytes takeSnapshot(const Call& call) {
  const auto bytes = std::make_shared<const Buffer>(std::move(call.workspace.snapshot));
  return {bytes->view(), bytes};
}

Status startWith(const Call& call, Result<Book> book) {
  if (!book.ok()) return book.takeStatus();
  call.workspace.views = {*book};
  call.workspace.freeViews.clear();
  call.workspace.finders.clear();
  call.workspace.orderFacts.clear();
  return {};
}

Status open(const Call& call) {
  return startWith(call, Book::open(takeSnapshot(call), call.workspace.offsetAt));
}

// The parts lie end to end where a snapshot would.
Status join(const Call& call, std::string head, std::string version, const std::vector<uint32_t>& sizes,
            std::optional<std::vector<Value>> only, std::optional<std::vector<Rule>> listed) {
  ShelfParts shelf{std::move(head), std::move(version), {}, std::move(only), std::move(listed)};
  const Bytes all = takeSnapshot(call);
  Reader in(all.view());
  for (const uint32_t size : sizes) shelf.parts.emplace_back(in.bytes(size), all.owner());
  return in.finished() ? startWith(call, Book::join(shelf, call.workspace.offsetAt)) : unreadable();
}

Status pin(const Call& call) {
  auto& views = call.workspace.views;
  auto& free = call.workspace.freeViews;
  if (free.empty()) {
    free.push_back(static_cast<uint32_t>(views.size()));
    views.emplace_back();
  }
  views[free.back()] = call.book();
  call.out.number(free.back());
  free.pop_back();
  return {};
}

Status release(const Call& call) {
  if (call.view == 0) return unreadable();
  call.workspace.views[call.view].reset();
  call.workspace.freeViews.push_back(call.view);
  return {};
}

Status describe(const Call& call) {
  writeDescription(call.out, call.book());
  return {};
}

Status save(const Call& call) {
  RB_LET(snapshot, call.book().save());
  call.reply.snapshot = snapshot;
  return {};
}

// Any table.

Status search(const Call& call, const TableName& table, const Query& query, const Fields& fields,
              const PageRequest& request) {
  RB_TRY(schemaWith(call, table, fields));
  RB_LET(page, call.book().search(table, query, request));
  writeConnection(call.out, page, [&](const Record& row) { writeRow(call.out, row, fields); });
  return {};
}

Status list(const Call& call, const TableName& table, const Query& query, const Fields& fields,
            uint32_t limit, uint32_t offset) {
  RB_TRY(schemaWith(call, table, fields));
  RB_LET(rows, call.book().list(table, query, limit, offset));
  writeRows(call.out, rows, fields);
  return {};
}

Status count(const Call& call, const TableName& table, const Query& query) {
  RB_LET(rows, call.book().count(table, query));
  call.out.number(rows);
  return {};
}

Status facets(const Call& call, const TableName& table, const Query& query, const Fields& fields) {
  RB_LET(schema, schemaWith(call, table, fields));
  size_t begun = 0;
  // A field with no values is never visited, and still gets its array.
  const auto beginBefore = [&](size_t end) {
    for (; begun < end; ++begun)
      (begun > 0 ? call.out.endArray() : call.out).key(schema.field(fields[begun]).name).beginArray();
  };
  call.out.beginObject();
  RB_TRY(call.book().facets(
      table, query, {fields.begin(), fields.end()},
      [&](size_t at, const Interval& value, std::optional<uint32_t> rows) {
        beginBefore(at + 1);
        writeChoice(call.out.beginObject().key("value"), value, schema.format(fields[at]));
        (rows ? call.out.key("count").number(*rows) : call.out.key("count").null()).endObject();
      }));
  beginBefore(fields.size());
  (begun > 0 ? call.out.endArray() : call.out).endObject();
  return {};
}

Status get(const Call& call, const TableName& table, const Id& id) {
  RB_LET(row, call.book().get(table, id));
  if (row) writeRow(call.out, *row, call.book().schema(table)->fields());
  return {};
}

Status upsert(const Call& call, const TableName& table, std::vector<NewRow> rows) {
  return call.book().upsert(table, std::move(rows));
}

Status remove(const Call& call, const TableName& table, const std::vector<Id>& ids) {
  RB_LET(removed, call.book().remove(table, ids));
  call.out.number(removed);
  return {};
}

Status changes(const Call& call) {
  writeChanges(call.out, call.book());
  return {};
}

Status apply(const Call& call, std::vector<TableChanges<NewRow>> set) {
  return call.book().apply(std::move(set));
}

// Prices.

Status find(const Call& call, const TableName& table, bool complete, const Fields& fields, FindBatch batch) {
  RB_LET(schema, schemaWith(call, table, fields));
  Finder& finder = call.workspace.finders[table];
  if (batch.knownFacts > finder.size()) return unreadable();
  finder.keepFirst(batch.knownFacts);
  for (auto& [condition, values, bands] : batch.newFacts)
    finder.remember(condition, std::move(values), std::move(bands));
  RB_LET(matches, finder.find(call.book(), table, batch.purchases, batch.ids, complete));
  writeBatch(call.reply, schema, matches, fields);
  return {};
}

Status explain(const Call& call, const TableName& table, bool complete, const Fields& fields,
               const Purchase& facts) {
  RB_LET(schema, schemaWith(call, table, fields));
  RB_LET(explanation, call.book().explain(table, facts, complete));
  writeExplanation(call.out, schema, explanation, fields);
  return {};
}

Status options(const Call& call, const TableName& table, const std::vector<Key>& conditions,
               const Purchase& facts, const std::vector<uint32_t>& knownSerials) {
  if (knownSerials.size() != conditions.size()) return unreadable();
  RB_LET(lists, call.book().options(table, facts, conditions));
  const Schema schema = *call.book().schema(table);
  call.out.beginArray();
  for (size_t at = 0; at < lists.size(); ++at) writeChoices(call.out, schema, lists[at], knownSerials[at]);
  call.out.endArray();
  return {};
}

Status quote(const Call& call, const TableName& table, const QuoteOptions& settings,
             std::vector<QuoteLine> lines) {
  RB_LET(quotation, call.book().quote(table, std::move(lines), settings));
  writeQuotation(call.out, quotation, settings.tiers.value_or(Tiers::Volume),
                 call.book().schema(table)->fields());
  return {};
}

Status check(const Call& call, const TableName& table, uint32_t limit) {
  RB_LET(findings, call.book().check(table, limit));
  writeFindings(call.out, call.book(), table, findings);
  return {};
}

// Totals.

// The facts of an order, then those of each of its lines.
Result<Order> orderWith(const Call& call, FactsToLearn facts, const std::vector<Decimal>& quantities) {
  OrderFacts& known = call.workspace.orderFacts;
  const size_t width = facts.ids.size() / (quantities.size() + 1);
  if (facts.knownFacts > known.size() || facts.ids.size() != width * (quantities.size() + 1))
    return unreadable();
  while (known.size() > facts.knownFacts) known.pop_back();
  for (auto& [name, type, values, bands] : facts.newFacts)
    known.emplace_back(std::move(name), std::move(values), type, std::move(bands));
  Order order{{}, std::vector<OrderLine>(quantities.size()), std::nullopt};
  for (size_t at = 0; at <= quantities.size(); ++at) {
    OrderFacts& own = at == 0 ? order.facts : order.lines[at - 1].facts;
    if (at > 0) order.lines[at - 1].quantity = quantities[at - 1];
    own.reserve(width);
    for (const uint32_t id : std::span(facts.ids).subspan(at * width, width)) {
      if (id > known.size()) return unreadable();
      if (id > 0) own.push_back(known[id - 1]);
    }
  }
  return order;
}

Status total(const Call& call, const TotalOptions& settings, std::optional<OrderedStay> stay,
             FactsToLearn facts, const std::vector<Decimal>& quantities) {
  RB_LET(order, orderWith(call, std::move(facts), quantities));
  order.stay = std::move(stay);
  RB_LET(bill, call.book().total(order, settings));
  writeBill(call.reply, *call.book().schema(kPrices), bill);
  return {};
}

// The calendar.

Status isAvailable(const Call& call, const Id& resource, const Ask& ask) {
  RB_LET(available, call.book().isAvailable(resource, ask));
  call.out.boolean(available);
  return {};
}

Status freeSlots(const Call& call, const Id& resource, const SlotRequest& request) {
  RB_LET(slots, call.book().freeSlots(resource, request));
  call.out.beginArray();
  for (const Period& slot : slots) writePeriod(call.out.beginObject(), slot).endObject();
  call.out.endArray();
  return {};
}

Status stays(const Call& call, StayQuery query, const Fields& fields, const PageRequest& request,
             FactsToLearn facts) {
  RB_LET(order, orderWith(call, std::move(facts), {}));
  query.facts = std::move(order.facts);
  RB_TRY(schemaWith(call, kResources, fields));
  RB_LET(page, call.book().stays(query, request));
  writeConnection(call.out, page, [&](const Stay& stay) { writeStay(call.out, stay, fields); });
  return {};
}

Status clashes(const Call& call) {
  RB_LET(found, call.book().clashes());
  writeClashes(call.out, found);
  return {};
}

Status replyWith(const Call& call, Result<Reservation> reservation) {
  if (reservation.ok()) writeReservation(call.out, *call.book().schema(kReservations), *reservation);
  return reservation.takeStatus();
}

Status reserve(const Call& call, const Reservation& given) {
  return replyWith(call, call.book().reserve(given));
}
Status tryReserve(const Call& call, const Reservation& given) {
  return replyWith(call, call.book().tryReserve(given));
}
Status move(const Call& call, const Id& id, const Move& to) {
  return replyWith(call, call.book().move(id, to));
}
Status tryMove(const Call& call, const Id& id, const Move& to) {
  return replyWith(call, call.book().tryMove(id, to));
}

Status reservation(const Call& call, const Id& id, Whose whose) {
  RB_LET(found, call.book().reservation(id, whose));
  return found ? replyWith(call, *found) : Status();
}

Status idsDuring(const Call& call, const Id& resource, Period period) {
  RB_LET(ids, call.book().idsDuring(resource, period));
  writeTexts(call.out, ids);
  return {};
}

Status resourceIds(const Call& call) {
  RB_LET(ids, call.book().resourceIds());
  writeTexts(call.out, ids);
  return {};
}

Status bufferOf(const Call& call, const Id& resource) {
  RB_LET(buffer, call.book().bufferOf(resource));
  call.out.number(buffer);
  return {};
}

Status overwrite(const Call& call, const std::vector<Id>& removed, const std::vector<Reservation>& stored) {
  return call.book().overwrite(removed, stored);
}

// Building.

Status startBuild(const Call& call, std::string timeZone) {
  call.workspace.builder.emplace(std::move(timeZone));
  return {};
}

Status readRule(const Call& call, RuleKind rule, const Value& value) {
  RB_LET(normal, normalRule(rule, value));
  writeValue(call.out, normal, {typeOf(rule)});
  return {};
}

Status checkCells(const Call& call, const Field& field, uint32_t decimals, CellRole role,
                  std::vector<Input> cells) {
  call.out.beginArray();
  for (uint32_t at = 0; at < cells.size(); ++at) {
    if (const auto fault = Builder::checkCell(field, static_cast<int>(decimals), role, std::move(cells[at])))
      call.out.beginArray().number(at).string(fault->problem).boolean(fault->lacksSubject).endArray();
  }
  call.out.endArray();
  return {};
}

// The words are the reversed rows, then the empty ones. The result is how many are reversed.
Status checkRanges(const Call& call, const NewColumn& starts, const NewColumn& ends) {
  RB_LET(faults, Builder::checkRanges(starts, ends));
  call.out.number(static_cast<int64_t>(faults.reversed.size()));
  call.reply.words = std::move(faults.reversed);
  call.reply.words.insert(call.reply.words.end(), faults.empty.begin(), faults.empty.end());
  return {};
}

Status addTable(const Call& call, NewTable table) {
  return call.workspace.builder->addTable(std::move(table)).takeStatus();
}

// The result is the name of the currency field.
Status addPrices(const Call& call, NewTable table, const Pricing& pricing,
                 const std::vector<uint32_t>& percentages) {
  RB_LET(schema, call.workspace.builder->addPrices(std::move(table), pricing, percentages));
  if (schema.currencyField() != kNoField) call.out.string(schema.field(schema.currencyField()).name);
  return {};
}

Status addCalendar(const Call& call, NewTable table, const CalendarPlan& plan,
                   const std::vector<uint32_t>& blocks) {
  return call.workspace.builder->addCalendar(std::move(table), plan, blocks).takeStatus();
}

// The result is how many resources are overbooked, and the first clash of some.
Status finishBuild(const Call& call, uint32_t examples) {
  RB_LET(snapshot, std::exchange(call.workspace.builder, std::nullopt)->finish());
  RB_LET(book, Book::open(snapshot));
  std::vector<Clash> found = book.calendar() ? *book.clashes() : std::vector<Clash>();
  const auto sameResource = [](const Clash& a, const Clash& b) { return a.resource.id() == b.resource.id(); };
  found.erase(std::unique(found.begin(), found.end(), sameResource), found.end());
  call.out.beginObject().key("count").number(static_cast<int64_t>(found.size())).key("examples");
  writeClashes(call.out, {found.data(), std::min<size_t>(found.size(), examples)});
  call.out.endObject();
  call.reply.snapshot = snapshot;
  return {};
}

// Cutting a shelf.

// The result is the split's table; its field's name, its type and whether it holds ids; and each group's
// value, rows and lowest amount. The blob is the shelf's head.
Status cut(const Call& call, const std::string& split) {
  RB_LET(cutter, Cutter::of(call.book(), split));
  const Schema table = cutter.table();
  const Field& field = table.field(cutter.field());
  call.out.beginArray().string(table.name()).string(field.name).string(nameOf(field.type));
  call.out.boolean(field.collation == Collation::Ids).beginArray();
  for (const auto& [value, rows, minAmount] : cutter.groups()) {
    writeValue(call.out.beginArray(), value, table.format(cutter.field()));
    (minAmount ? call.out.number(rows).decimal(*minAmount) : call.out.number(rows).null()).endArray();
  }
  call.out.endArray().endArray();
  call.reply.blob.append(cutter.head());
  call.workspace.cutter = cutter;
  return {};
}

// With no members, the common part.
Status cutPart(const Call& call, const std::vector<Cutter::Member>& members) {
  const std::optional<Cutter>& cutter = call.workspace.cutter;
  if (!cutter) return unreadable();
  RB_LET(part, members.empty() ? cutter->commonPart() : cutter->part(members));
  call.reply.snapshot = part;
  return {};
}

// A handler runs only if the request held exactly its arguments.
template <typename... Arguments>
Status decodeAndCall(Status (*handler)(const Call&, Arguments...), Reader& in, const Call& call) {
  std::tuple<std::decay_t<Arguments>...> arguments;
  return std::apply(
      [&](auto&... each) {
        readEach(in, each...);
        return in.finished() ? handler(call, std::move(each)...) : unreadable();
      },
      arguments);
}

template <auto kHandler>
Status handle(Reader& in, const Call& call) {
  return decodeAndCall(kHandler, in, call);
}

constexpr bool kReads = false;
constexpr bool kWrites = true;

// clang-format off
constexpr auto kOperations = std::to_array<Operation>({
    {"boundary",    Needs::Nothing,  kReads,  handle<boundary>},  // First, so that it is found without this table.
    {"open",        Needs::Nothing,  kReads,  handle<open>},
    {"join",        Needs::Nothing,  kReads,  handle<join>},
    {"pin",         Needs::Book,     kReads,  handle<pin>},
    {"release",     Needs::Book,     kReads,  handle<release>},
    {"describe",    Needs::Book,     kReads,  handle<describe>},
    {"save",        Needs::Book,     kReads,  handle<save>},

    {"search",      Needs::Book,     kReads,  handle<search>},
    {"list",        Needs::Book,     kReads,  handle<list>},
    {"count",       Needs::Book,     kReads,  handle<count>},
    {"facets",      Needs::Book,     kReads,  handle<facets>},
    {"get",         Needs::Book,     kReads,  handle<get>},
    {"upsert",      Needs::Book,     kWrites, handle<upsert>},
    {"remove",      Needs::Book,     kWrites, handle<remove>},
    {"changes",     Needs::Book,     kReads,  handle<changes>},
    {"apply",       Needs::Book,     kWrites, handle<apply>},

    {"find",        Needs::Book,     kReads,  handle<find>},
    {"explain",     Needs::Book,     kReads,  handle<explain>},
    {"options",     Needs::Book,     kReads,  handle<options>},
    {"quote",       Needs::Book,     kReads,  handle<quote>},
    {"check",       Needs::Book,     kReads,  handle<check>},
    {"total",       Needs::Book,     kReads,  handle<total>},

    {"isAvailable", Needs::Calendar, kReads,  handle<isAvailable>},
    {"freeSlots",   Needs::Calendar, kReads,  handle<freeSlots>},
    {"stays",       Needs::Calendar, kReads,  handle<stays>},
    {"clashes",     Needs::Calendar, kReads,  handle<clashes>},
    {"reserve",     Needs::Calendar, kWrites, handle<reserve>},
    {"move",        Needs::Calendar, kWrites, handle<move>},
    {"tryReserve",  Needs::Calendar, kReads,  handle<tryReserve>},
    {"tryMove",     Needs::Calendar, kReads,  handle<tryMove>},
    {"reservation", Needs::Calendar, kReads,  handle<reservation>},
    {"idsDuring",   Needs::Calendar, kReads,  handle<idsDuring>},
    {"resourceIds", Needs::Calendar, kReads,  handle<resourceIds>},
    {"bufferOf",    Needs::Calendar, kReads,  handle<bufferOf>},
    {"overwrite",   Needs::Calendar, kWrites, handle<overwrite>},

    {"startBuild",  Needs::Nothing,  kReads,  handle<startBuild>},
    {"readRule",    Needs::Nothing,  kReads,  handle<readRule>},
    {"checkCells",  Needs::Nothing,  kReads,  handle<checkCells>},
    {"checkRanges", Needs::Nothing,  kReads,  handle<checkRanges>},
    {"addTable",    Needs::Builder,  kReads,  handle<addTable>},
    {"addPrices",   Needs::Builder,  kReads,  handle<addPrices>},
    {"addCalendar", Needs::Builder,  kReads,  handle<addCalendar>},
    {"finishBuild", Needs::Builder,  kReads,  handle<finishBuild>},

    {"cut",         Needs::Book,     kReads,  handle<cut>},
    {"cutPart",     Needs::Book,     kReads,  handle<cutPart>},
});
// clang-format on

}  // namespace

std::span<const Operation> operations() { return kOperations; }

Status unreadable() {
  return fail(ErrorCode::InvalidQuery,
              {"The engine cannot read the request. This is a fault in Ratebook; please report it."});
}

}  // namespace ratebook::wire
