#include "fuzz/tour.h"

#include <algorithm>

#include "fuzz/request.h"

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

std::string sampleId(const Table& table, Row row) { return sample(table, table.idField(), row).text; }

class Tour {
 public:
  Tour(Driver& driver, const Contents& book, uint8_t pick) : driver_(driver), book_(book), pick_(pick) {}

  int run() {
    send(Request("describe"));
    send(Request("pin"));
    read();
    for (const NamedTable& table : book_.tables) {
      if (table.table().size() > 0) write(table);
    }
    ++pick_;
    read();
    send(Request("changes"));
    if (const Answer saved = send(Request("save")); !saved.failed)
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
    for (const NamedTable& table : book_.tables) {
      readTable(table);
      if (table.prices() != nullptr) readPrices(table.name, *table.prices());
    }
    if (book_.hasCalendar()) readCalendar();
    readTotal();
  }

  Period period() const {
    const Period bounds = book_.calendar().schema().bounds;
    const Instant from = std::min(bounds.from + pick_ % 8 * kDayMs, bounds.to - 1);
    return {from, std::min(from + (pick_ % 4 + 1) * kDayMs, bounds.to)};
  }

  Fact factOf(const PriceTable& prices, ConditionIndex index) const {
    const FieldIndex field = prices.conditions()[index].typedField();
    Fact fact{sample(prices.table(), field, pick_)};
    if (pick_ % 5 == index) fact.push_back(sample(prices.table(), field, pick_ + 3));
    return fact;
  }

  // Leaves out every condition whose bit is set in `skipped`.
  void facts(Request& request, const PriceTable& prices, uint32_t skipped) const {
    std::vector<ConditionIndex> given;
    for (ConditionIndex index = 0; index < prices.conditions().size(); ++index) {
      if (((skipped >> index % 8) & 1) == 0) given.push_back(index);
    }
    request.u32(static_cast<uint32_t>(given.size()));
    for (const ConditionIndex index : given) {
      request.u32(index);
      request.fact(factOf(prices, index));
    }
  }

  // The same facts for an order and each of its lines, from the conditions of every table.
  void orderFacts(Request& request, uint32_t lines) const {
    std::vector<std::pair<const PriceTable*, ConditionIndex>> given;
    for (const NamedTable& table : book_.tables) {
      for (ConditionIndex index = 0; table.prices() != nullptr && index < table.prices()->conditions().size();
           ++index) {
        if ((pick_ / 4 + given.size()) % 11 != index + 7) given.emplace_back(table.prices(), index);
      }
    }
    const auto count = static_cast<uint32_t>(given.size());
    request.numbers({0, count});
    for (const auto& [prices, index] : given) {
      const Condition& condition = prices->conditions()[index];
      request.text(condition.name);
      request.member(prices->table().field(condition.typedField()).type);
      request.fact(factOf(*prices, index));
    }
    request.u32(count * (lines + 1));
    for (uint32_t at = 0; at < count * (lines + 1); ++at) request.u32(at % count + 1);
  }

  void readTotal() {
    const bool ofStay = book_.hasCalendar() && pick_ % 2 == 0;
    const uint32_t lines = ofStay ? 0 : 2;
    Request total("total");
    total.u8(0);
    total.u8(pick_ % kEvery<Rounding>.size());
    total.u8(ofStay ? 1 : 0);
    if (ofStay) {
      total.text(sampleId(book_.resources(), pick_));
      total.period(period());
    }
    orderFacts(total, lines);
    total.u32(lines);
    for (uint32_t line = 0; line < lines; ++line) total.value(Value::ofScaled(pick_ * kOne / (line * 7 + 1)));
    send(total);
  }

  // A query, up to its order.
  Request scoped(std::string_view operation, const NamedTable& named, bool narrowed) const {
    const FieldIndex field = pick_ % named.table().fieldCount();
    Request request(operation, named.name);
    request.member(WhereKind::Field);
    request.u32(field);
    request.rule({{{pick_ % 3 == 0 ? Operator::Ne : Operator::Gte, {sample(named.table(), field, pick_)}}}});
    const bool withFacts = narrowed && named.prices() != nullptr;
    request.u8(withFacts ? 1 : 0);
    if (withFacts) facts(request, *named.prices(), pick_);
    const bool free = narrowed && named.name == kResources && book_.hasCalendar();
    request.u8(free ? 1 : 0);
    if (free) request.ask(period());
    return request;
  }

  void readTable(const NamedTable& named) {
    const Table& table = named.table();
    const FieldIndex field = pick_ % table.fieldCount();
    std::string cursor;
    for (const bool backward : {false, true}) {
      Request search = scoped("search", named, false);
      search.numbers({1, pick_ / 3 % table.fieldCount()});
      search.u8(pick_ % 2);
      search.visible(table);
      search.page(backward, cursor);
      const std::string json = send(search).json;
      constexpr std::string_view kKey = R"("endCursor":")";
      if (const size_t at = json.rfind(kKey); at != std::string::npos)
        cursor = json.substr(at + kKey.size(), json.size() - at - kKey.size() - 3);
    }
    Request list = scoped("list", named, false);
    list.numbers({0, 1, field, 3, 1});
    send(list);
    Request count = scoped("count", named, true);
    count.u32(0);
    send(count);
    Request facets = scoped("facets", named, true);
    facets.numbers({0, 2, field, (field + 1) % table.fieldCount()});
    send(facets);
    Request get("get", named.name);
    get.text(sampleId(table, pick_));
    send(get);
  }

  void readPrices(std::string_view name, const PriceTable& prices) {
    const auto conditions = static_cast<ConditionIndex>(prices.conditions().size());
    Request find("find", name);
    find.u8(0);
    find.visible(prices.table());
    find.numbers({0, conditions});
    for (ConditionIndex index = 0; index < conditions; ++index) {
      find.u32(index);
      find.fact(factOf(prices, index));
    }
    find.numbers({2, 2 * conditions});
    for (ConditionIndex index = 0; index < conditions; ++index) find.u32(index + 1);
    for (ConditionIndex index = 0; index < conditions; ++index) find.u32(index % 2 == 0 ? 0 : index + 1);
    send(find);

    Request explain("explain", name);
    explain.u8(pick_ % 2);
    explain.numbers({1, 0});
    facts(explain, prices, pick_ / 2);
    send(explain);
    Request options("options", name);
    options.indexesBelow(conditions);
    facts(options, prices, pick_);
    options.u32(conditions);
    options.appendZeros(conditions * sizeof(uint32_t));
    send(options);
    if (pick_ % 8 == 0) {
      Request check("check", name);
      check.u32(3);
      send(check);
    }
    for (ConditionIndex index = 0; index < conditions; ++index) {
      if (!prices.conditions()[index].holdsNumbers(prices.table())) continue;
      Request quote("quote", name);
      quote.u8(1);
      quote.u8(pick_ % 2);
      quote.u8(1);
      quote.u32(index);
      quote.appendZeros(2);
      quote.u8(1);
      quote.indexesBelow(pick_ % 2 * conditions);
      quote.u32(1);
      facts(quote, prices, 0);
      quote.value(Value::ofWhole(pick_));
      send(quote);
    }
  }

  void readCalendar() {
    const std::string resource = sampleId(book_.resources(), pick_);
    Request available("isAvailable", resource);
    available.ask(period());
    send(available);
    Request slots("freeSlots", resource);
    slots.ask(period());
    slots.whole(pick_ % 2 * 90 * kMinuteMs);
    slots.whole(360 * kMinuteMs);
    send(slots);
    Request during("idsDuring", resource);
    during.period(period());
    send(during);
    send(Request("bufferOf", resource));
    Request reservation("reservation", sampleId(book_.calendar().reservations(), pick_));
    reservation.u8(pick_ % 3);
    send(reservation);
    send(Request("clashes"));
    if (book_.find(kPrices) == nullptr) return;
    Request stays("stays");
    stays.ask(period());
    stays.u32(pick_ % 3);
    stays.noFilter();
    stays.numbers({0, 0, 1, 0});
    stays.page(false, "");
    orderFacts(stays, 0);
    send(stays);
  }

  void book(const Table& table, const Cells& cells) {
    const auto withRow = [&](Request request) {
      request.cells(table, cells);
      request.u8(pick_ % 7 == 0 ? 1 : 0);
      return request;
    };
    send(withRow(Request("reserve")));
    Request move("move", cells[reservation::kId].text);
    move.u8(0);
    for (const int64_t number : {period().from, period().to, int64_t{1}}) {
      move.u8(1);
      move.whole(number);
    }
    send(move);
    Request overwrite("overwrite");
    overwrite.numbers({0, 1});
    send(withRow(std::move(overwrite)));
  }

  void write(const NamedTable& named) {
    const Table& table = named.table();
    Cells cells = table.cells(pick_ % table.size());
    Value& changed = cells[pick_ / 2 % cells.size()];
    if (table.field(pick_ / 2 % table.fieldCount()).type == FieldType::Decimal) changed.number /= 8;
    if (pick_ % 3 == 0) cells[table.idField()] = Value::ofText("new");
    if (named.calendar() != nullptr) {
      cells[reservation::kFrom] = Value::ofWhole(period().from);
      cells[reservation::kTo] = Value::ofWhole(period().to);
    }
    Request apply("apply");
    apply.u32(1);
    apply.text(named.name);
    apply.text(pick_ % 5 == 0 ? "1" : "");
    apply.u32(1);
    apply.text(sampleId(table, pick_ + 1));
    apply.u32(1);
    apply.cells(table, cells);
    apply.numbers({0, pick_ % 7 == 0 ? 1U : 0U});
    if (pick_ % 7 == 0) apply.text(cells[table.idField()].text);
    send(apply);
    if (named.calendar() != nullptr) book(table, cells);
    Request upsert("upsert", named.name);
    upsert.u32(1);
    upsert.cells(table, cells);
    send(upsert);
    Request remove("remove", named.name);
    remove.u32(1);
    remove.text(sampleId(table, pick_ + 2));
    send(remove);
  }

  Driver& driver_;
  const Contents& book_;
  uint8_t pick_;
  int undecoded_ = 0;
};

}  // namespace

int tour(Driver& driver, const Contents& book, uint8_t pick) { return Tour(driver, book, pick).run(); }

}  // namespace ratebook::fuzz
