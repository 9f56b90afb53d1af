#include "book/snapshot.h"
#include "wire/operations.h"
#include "wire/request.h"
#include "wire/results.h"

namespace ratebook {

namespace {

constexpr std::array<std::string_view, 6> kTypeNames = {"string",  "integer", "decimal",
                                                        "boolean", "date",    "datetime"};
constexpr std::array<std::string_view, 4> kKindNames = {"equals", "rules", "threshold", "range"};

std::string_view typeName(const Field& field) { return kTypeNames[static_cast<size_t>(field.type)]; }

// The values that are long enough to be taken for float noise, which a snapshot may hold as they are.
void describeLongValues(Json& out, const Column& column, int decimals) {
  constexpr int kMoneyDecimals = 4;
  constexpr int kFloatDigits = 15;
  if (decimals <= kMoneyDecimals) return;
  const Dictionary& dictionary = column.dictionary();
  out.key("long").beginArray();
  for (Code code = 1; dictionary.inBase(code); ++code) {
    int64_t digits = dictionary.base().units(code);
    while (digits != 0 && digits % 10 == 0) digits /= 10;
    if (digits / static_cast<int64_t>(powerOfTen(kFloatDigits)) != 0)
      out.decimal(Decimal::of(dictionary.number(code)));
  }
  out.endArray();
}

// Whether a column of text has a cell such as `2027-03-01T10:00`.
bool holdsTimes(const Dictionary& dictionary) {
  TextScratch scratch;
  for (Code code = 1; code < dictionary.size(); ++code) {
    const std::string_view text = dictionary.text(code, scratch);
    if (allDigits(text.substr(0, 4)) && text.find(':') != std::string_view::npos) return true;
  }
  return false;
}

// What the runtime must know of a condition's cells to read facts that fit them.
void describeCells(Json& out, const Table& table, FieldIndex index,
                   const std::vector<Condition>& conditions) {
  const Field& field = table.field(index);
  for (const Condition& condition : conditions) {
    if (field.holdsRules() || (condition.first != index && condition.upper != index)) continue;
    if (field.type == FieldType::Decimal)
      return describeLongValues(out, table.column(index), table.decimals(index));
    if (condition.kind >= Condition::Kind::Threshold && field.collation == Collation::Ids &&
        holdsTimes(table.column(index).dictionary())) {
      out.key("times").boolean(true);
      return;
    }
  }
}

void describeFields(Json& out, const Table& table, const PriceTable* prices) {
  out.key("rows")
      .number(table.size())
      .key("id")
      .string(table.field(table.idField()).name)
      .key("fields")
      .beginArray();
  for (const FieldIndex index : visibleFields(table)) {
    const Field& field = table.field(index);
    out.beginObject().key("name").string(field.name).key("type").string(typeName(field));
    if (field.type == FieldType::Decimal) out.key("decimals").number(table.decimals(index));
    if (field.holdsRules()) out.key("rules").boolean(true);
    if (field.collation == Collation::Ids) out.key("ids").boolean(true);
    if (table.column(index).dictionary().size() == 1) out.key("empty").boolean(true);
    if (prices != nullptr) describeCells(out, table, index, prices->conditions());
    out.endObject();
  }
  out.endArray();
}

void describePrices(Json& out, const PriceTable& prices) {
  const Table& table = prices.table();
  const PriceSchema& schema = prices.schema();
  out.key("amount").string(table.field(schema.amount).name).key("priority");
  schema.priority == kNoField ? out.null() : out.string(table.field(schema.priority).name);
  out.key("prefer").beginArray();
  for (const Step step : schema.prefer) out.string(nameOf(step));
  out.endArray().key("conditions").beginArray();
  for (const Condition& condition : schema.conditions) {
    out.beginObject()
        .key("name")
        .string(condition.name)
        .key("kind")
        .string(kKindNames[static_cast<size_t>(condition.kind)]);
    out.key("type").string(typeName(table.field(condition.typedField())));
    if (condition.first != kNoField)
      out.key(condition.kind < Condition::Kind::Threshold ? "field" : "from")
          .string(table.field(condition.first).name);
    if (condition.upper != kNoField)
      out.key(condition.through ? "through" : "to").string(table.field(condition.upper).name);
    out.endObject();
  }
  out.endArray();
}

void describeStays(Json& out, const PriceTable& prices) {
  const auto name = [&](std::string_view key, ConditionIndex index) {
    index == kNoCondition ? out.key(key).null() : out.key(key).string(prices.conditions()[index].name);
  };
  const StayConditions& stays = *prices.schema().stays;
  out.beginObject();
  name("resource", stays.resource);
  name("date", stays.date);
  name("weekday", stays.weekday);
  name("nights", stays.nights);
  out.endObject();
}

void describeCalendar(Json& out, const Book& book) {
  const CalendarSchema& schema = book.calendar->schema();
  out.beginObject()
      .key("from")
      .string(instantText(schema.bounds.from))
      .key("to")
      .string(instantText(schema.bounds.to))
      .key("rules")
      .beginObject();
  for (const RuleKind kind : kAllRules) {
    const auto& [field, constant] = schema.rules.source(kind);
    if (field != kNoField) {
      out.key(nameOf(kind)).beginObject().key("field").string(book.resources->field(field).name).endObject();
    } else if (!constant.isNull()) {
      writeValue(out.key(nameOf(kind)), constant,
                 constant.kind == Value::Kind::Text ? FieldType::String : FieldType::Integer, 0);
    }
  }
  out.endObject()
      .key("id")
      .string(digitsOf(static_cast<int64_t>(book.calendarId >> 1)))
      .key("offsets")
      .beginArray();
  for (const auto& [start, offset] : schema.time.stretches())
    out.beginArray().number(start).number(offset).endArray();
  out.endArray().endObject();
}

}  // namespace

Status operations::describe(Call call) {
  RB_TRY(finish(call.in));
  const Book& book = call.book;
  Json& out = call.out.beginObject()
                  .key("formatVersion")
                  .number(kFormatVersion)
                  .key("timeZone")
                  .string(book.timeZone);
  out.key("tables").beginObject();
  for (const TableName name : kAllTables) {
    if (book.table(name) == nullptr) continue;
    describeFields(out.key(nameOf(name)).beginObject(), *book.table(name),
                   name == TableName::Prices ? &*book.prices : nullptr);
    if (name == TableName::Prices) describePrices(out, *book.prices);
    out.endObject();
  }
  out.endObject().key("calendar");
  book.calendar ? describeCalendar(out, book) : static_cast<void>(out.null());
  out.key("stays");
  book.prices&& book.prices->schema().stays ? describeStays(out, *book.prices)
                                            : static_cast<void>(out.null());
  out.endObject();
  return {};
}

}  // namespace ratebook
