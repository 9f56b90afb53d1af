#include "fuzz/tour.h"

#include <algorithm>

#include "fuzz/request.h"
#include "query/filter.h"

namespace ratebook::fuzz {

namespace {

// A value of the field's type, from a row if there is one.
Value sample(const Table& table, FieldIndex field, Row row) {
  if (table.rowEnd() == 0) return {};
  const Column& column = table.column(field);
  const Code code = column.code(row % table.rowEnd());
  if (!column.field().holdsRules() || code == kNullCode) return column.dictionary().value(code);
  const auto& intervals = column.admitted(code).intervals();
  return intervals.empty() ? Value() : intervals[0].low.value;
}

class Tour {
 public:
  Tour(Driver& driver, const Book& book, uint8_t pick) : driver_(driver), book_(book), pick_(pick) {}

  int run() {
    send(Request(Operation::Describe));
    send(Request(Operation::Pin));
    read();
    for (const TableName name : kAllTables) {
      if (book_.table(name) != nullptr && book_.table(name)->size() > 0) write(name);
    }
    ++pick_;
    read();
    send(Request(Operation::Changes));
    if (const Answer saved = send(Request(Operation::Save)); !saved.failed)
      require(!driver_.open(saved.blob).failed, "what was saved opens");
    return undecoded_;
  }

 private:
  Answer send(const Request& request) {
    Answer answer = driver_.send(request.view());
    undecoded_ += answer.undecoded() ? 1 : 0;
    return answer;
  }

  void read() {
    for (const TableName name : kAllTables) {
      if (book_.table(name) != nullptr) readTable(name, *book_.table(name));
    }
    if (book_.prices) readPrices();
    if (book_.calendar) readCalendar();
  }

  Period period() const {
    const Period bounds = book_.calendar->schema().bounds;
    const Instant from = std::min(bounds.from + pick_ % 8 * kDayMs, bounds.to - 1);
    return {from, std::min(from + (pick_ % 4 + 1) * kDayMs, bounds.to)};
  }

  Fact factOf(ConditionIndex index) const {
    const FieldIndex field = book_.prices->conditions()[index].typedField();
    Fact fact{sample(book_.prices->table(), field, pick_)};
    if (pick_ % 5 == index) fact.push_back(sample(book_.prices->table(), field, pick_ + 3));
    return fact;
  }

  // Leaves out every condition whose bit is set in `skipped`.
  void facts(Request& request, uint32_t skipped) const {
    std::vector<ConditionIndex> given;
    for (ConditionIndex index = 0; index < book_.prices->conditions().size(); ++index) {
      if (((skipped >> index % 8) & 1) == 0) given.push_back(index);
    }
    request.u32(static_cast<uint32_t>(given.size()));
    for (const ConditionIndex index : given) {
      request.u32(index);
      request.values(factOf(index));
    }
  }

  void readTable(TableName name, const Table& table) {
    const FieldIndex field = pick_ % table.fieldCount();
    const auto scoped = [&](Operation operation, bool narrowed) {
      Request request(operation, {static_cast<uint8_t>(name), static_cast<uint8_t>(Filter::Kind::Field)});
      request.u32(field);
      request.rule({{{pick_ % 3 == 0 ? Operator::Ne : Operator::Gte, {sample(table, field, pick_)}}}});
      narrowed = narrowed && (name == TableName::Prices || (name == TableName::Resources && book_.calendar));
      request.u8(narrowed ? 1 : 0);
      if (narrowed) name == TableName::Prices ? facts(request, pick_) : request.ask(period());
      return request;
    };
    std::string cursor;
    for (const bool backward : {false, true}) {
      Request search = scoped(Operation::Search, false);
      search.numbers({1, pick_ / 3 % table.fieldCount()});
      search.u8(pick_ % 2);
      search.indexesBelow(table.fieldCount());
      search.page(backward, cursor);
      const std::string json = send(search).json;
      constexpr std::string_view kKey = R"("endCursor":")";
      if (const size_t at = json.rfind(kKey); at != std::string::npos)
        cursor = json.substr(at + kKey.size(), json.size() - at - kKey.size() - 3);
    }
    Request list = scoped(Operation::List, false);
    list.numbers({0, 1, field, 3, 1});
    send(list);
    send(scoped(Operation::Count, true));
    Request facets = scoped(Operation::Facets, true);
    facets.numbers({2, field, (field + 1) % table.fieldCount()});
    send(facets);
    Request get(Operation::Get, {static_cast<uint8_t>(name)});
    get.value(sample(table, table.idField(), pick_));
    send(get);
  }

  void readPrices() {
    const PriceTable& prices = *book_.prices;
    const auto conditions = static_cast<ConditionIndex>(prices.conditions().size());
    Request find(Operation::Find, {0});
    find.indexesBelow(prices.table().fieldCount());
    find.numbers({0, conditions});
    for (ConditionIndex index = 0; index < conditions; ++index) {
      find.u32(index);
      find.values(factOf(index));
    }
    find.u32(2);
    for (ConditionIndex index = 0; index < conditions; ++index) find.u32(index + 1);
    for (ConditionIndex index = 0; index < conditions; ++index) find.u32(index % 2 == 0 ? 0 : index + 1);
    send(find);

    Request explain(Operation::Explain, {static_cast<uint8_t>(pick_ % 2)});
    explain.numbers({1, 0});
    facts(explain, pick_ / 2);
    send(explain);
    Request options(Operation::Options);
    options.indexesBelow(conditions);
    facts(options, pick_);
    options.appendZeros(conditions * sizeof(uint32_t));
    send(options);
    if (pick_ % 8 == 0) {
      Request check(Operation::Check);
      check.u32(3);
      send(check);
    }
    for (ConditionIndex index = 0; index < conditions; ++index) {
      const FieldType type = prices.table().field(prices.conditions()[index].typedField()).type;
      if (type != FieldType::Integer && type != FieldType::Decimal) continue;
      Request quote(Operation::Quote, {static_cast<uint8_t>(pick_ % 2), 1});
      quote.u32(index);
      quote.appendZeros(2);
      quote.u32(1);
      facts(quote, 0);
      quote.value(Value::ofWhole(pick_));
      quote.indexesBelow(pick_ % 2 * conditions);
      send(quote);
    }
  }

  void readCalendar() {
    for (const Operation operation :
         {Operation::IsAvailable, Operation::FreeSlots, Operation::IdsDuring, Operation::BufferOf}) {
      Request request(operation);
      request.value(sample(*book_.resources, book_.resources->idField(), pick_));
      if (operation != Operation::BufferOf) request.ask(period());
      if (operation == Operation::FreeSlots) request.numbers({pick_ % 2 * 90U, 360});
      send(request);
    }
    Request record(Operation::Record, {static_cast<uint8_t>(pick_ % 3)});
    record.value(sample(book_.calendar->reservations(), reservation::kId, pick_));
    send(record);
    send(Request(Operation::Clashes));
    if (!book_.prices) return;
    Request stays(Operation::Stays);
    stays.ask(period());
    stays.u32(pick_ % 3);
    stays.noFilter();
    facts(stays, pick_ / 4);
    stays.numbers({0, 0, 1, 0});
    stays.page(false, "");
    send(stays);
  }

  void write(TableName name) {
    const Table& table = *book_.table(name);
    const auto code = static_cast<uint8_t>(name);
    Cells cells = table.cells(pick_ % table.size());
    Value& changed = cells[pick_ / 2 % cells.size()];
    if (table.field(pick_ / 2 % table.fieldCount()).type == FieldType::Decimal) changed.number /= 8;
    if (pick_ % 3 == 0) cells[table.idField()] = Value::ofText("new");
    const bool reserved = name == TableName::Reservations;
    const auto withRow = [&](Request request, bool counted, bool marked) {
      if (counted) request.u32(1);
      request.cells(table, cells);
      if (marked) request.u8(pick_ % 7 == 0 ? 1 : 0);
      return request;
    };
    if (reserved) {
      cells[reservation::kFrom] = Value::ofWhole(period().from);
      cells[reservation::kTo] = Value::ofWhole(period().to);
      send(withRow(Request(Operation::Reserve, {0}), false, true));
      send(withRow(Request(Operation::Move, {0}), false, false));
    }
    Request apply(Operation::Apply);
    apply.appendZeros(code);
    apply.u8(1);
    apply.text(pick_ % 5 == 0 ? "1" : "");
    apply.values({sample(table, table.idField(), pick_ + 1)});
    apply = withRow(std::move(apply), true, reserved);
    apply.appendZeros(reserved ? 4 : 2 - code);
    send(apply);
    send(withRow(reserved ? Request(Operation::Overwrite, {0, 0, 0, 0}) : Request(Operation::Upsert, {code}),
                 true, reserved));
    Request remove(Operation::Remove, {code});
    remove.values({sample(table, table.idField(), pick_ + 2)});
    send(remove);
  }

  Driver& driver_;
  const Book& book_;
  uint8_t pick_;
  int undecoded_ = 0;
};

}  // namespace

int tour(Driver& driver, const Book& book, uint8_t pick) { return Tour(driver, book, pick).run(); }

}  // namespace ratebook::fuzz
