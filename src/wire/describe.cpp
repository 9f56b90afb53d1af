#include "wire/describe.h"

namespace ratebook::wire {

namespace {

// The values that are long enough to be taken for float noise, which a snapshot may hold as they are.
void describeLongValues(Json& out, const Schema& table, FieldIndex field) {
  if (table.format(field).decimals <= kMoneyDecimals) return;
  out.key("long").beginArray();
  for (uint32_t code = 1; code <= table.valueCount(field); ++code) {
    const Number number = table.value(field, code).decimal().number();
    if (isAsLongAsNoise(number)) out.decimal(Decimal::of(number));
  }
  out.endArray();
}

// Whether a field of text has a cell such as `2027-03-01T10:00`.
bool holdsTimes(const Schema& table, FieldIndex field) {
  TextScratch scratch;
  for (uint32_t code = 1; code <= table.valueCount(field); ++code) {
    const std::string_view text = table.value(field, code).text(scratch);
    if (text.find_first_not_of("0123456789") >= 4 && text.find(':') != std::string_view::npos) return true;
  }
  return false;
}

// What the runtime must know of a condition's cells to read facts that fit them.
void describeCells(Json& out, const Schema& prices, FieldIndex index) {
  const Field& field = prices.field(index);
  for (ConditionIndex at = 0; at < prices.conditionCount() && !field.holdsRules(); ++at) {
    if (prices.condition(at).first != index && prices.condition(at).upper != index) continue;
    if (field.type == FieldType::Decimal) return describeLongValues(out, prices, index);
    if (prices.hasBands(at) && field.type == FieldType::String && field.collation == Collation::Ids &&
        holdsTimes(prices, index)) {
      out.key("times").boolean(true);
      return;
    }
  }
}

void describeFields(Json& out, const Schema& table) {
  out.key("rows").number(table.rowCount()).key("id").string(table.field(table.idField()).name);
  out.key("fields").beginArray();
  for (const FieldIndex index : table.fields()) {
    const Field& field = table.field(index);
    out.beginObject().key("name").string(field.name).key("type").string(nameOf(field.type));
    if (field.type == FieldType::Decimal) out.key("decimals").number(table.format(index).decimals);
    if (field.holdsRules()) out.key("rules").boolean(true);
    if (field.collation == Collation::Ids) out.key("ids").boolean(true);
    if (table.valueCount(index) == 0) out.key("empty").boolean(true);
    if (table.role() == TableRole::Prices) describeCells(out, table, index);
    out.endObject();
  }
  out.endArray();
}

void describePricing(Json& out, const Schema& table) {
  const Pricing pricing = table.pricing();
  const auto name = [&](FieldIndex field) {
    field == kNoField ? out.null() : out.string(table.field(field).name);
  };
  out.key("amount");
  name(pricing.amount);
  out.key("priority");
  name(pricing.priority);
  out.key("terms").beginArray();
  for (const auto& [term, value, field] : pricing.terms) {
    const Format own{value.text.empty() ? FieldType::Decimal : FieldType::String};
    writeValue(out.beginArray().string(term), value,
               term == nameOf(TermName::Choice) ? table.format(field) : own);
    name(field);
    out.endArray();
  }
  out.endArray();
  out.key("prefer").beginArray();
  for (const Step step : pricing.prefer) out.string(nameOf(step));
  out.endArray().key("conditions").beginArray();
  for (ConditionIndex index = 0; index < pricing.conditions.size(); ++index) {
    const ConditionSchema& condition = pricing.conditions[index];
    out.beginObject().key("name").string(condition.name).key("kind").string(nameOf(condition.kind));
    out.key("type").string(nameOf(table.field(condition.typedField()).type));
    const bool excludesFirst =
        condition.kind == ConditionKind::Over || condition.kind == ConditionKind::Above;
    if (condition.first != kNoField)
      out.key(!table.hasBands(index) ? "field"
              : excludesFirst        ? "above"
                                     : "from")
          .string(table.field(condition.first).name);
    if (condition.upper != kNoField)
      out.key(condition.through ? "through" : "to").string(table.field(condition.upper).name);
    out.endObject();
  }
  out.endArray();
}

Json& describeStays(Json& out, const Book& book) {
  const Result<Schema> prices = book.schema(kPrices);
  const std::optional<StayConditions> stays = prices.ok() ? prices->pricing().stays : std::nullopt;
  if (!stays) return out.null();
  const auto name = [&](std::string_view key, ConditionIndex index) {
    index == kNoCondition ? out.key(key).null() : out.key(key).string(prices->condition(index).name);
  };
  out.beginObject();
  name("resource", stays->resource);
  name("date", stays->date);
  name("weekday", stays->weekday);
  name("nights", stays->nights);
  return out.endObject();
}

Json& describeCalendar(Json& out, const Book& book) {
  const std::optional<CalendarPlan> plan = book.calendar();
  if (!plan) return out.null();
  writePeriod(out.beginObject(), plan->bounds).key("rules").beginObject();
  for (const auto& [name, value, field] : plan->rules) {
    if (field == kNoField) {
      writeValue(out.key(name), value,
                 {value.kind == Value::Kind::Text ? FieldType::String : FieldType::Integer});
    } else {
      out.key(name).beginObject().key("field").string(book.schema(kResources)->field(field).name).endObject();
    }
  }
  out.endObject().key("id").string(digitsOf(static_cast<int64_t>(book.calendarId() >> 1)));
  out.key("offsets").beginArray();
  for (const auto& [start, offset] : plan->offsets) out.beginArray().number(start).number(offset).endArray();
  return out.endArray().endObject();
}

}  // namespace

void writeDescription(Json& out, const Book& book) {
  out.beginObject().key("formatVersion").number(book.formatVersion());
  out.key("version")
      .string(book.version())
      .key("partial")
      .boolean(book.isPartial())
      .key("timeZone")
      .string(book.timeZone());
  out.key("tables").beginArray();
  for (const Schema& table : book.tables()) {
    describeFields(out.beginObject().key("name").string(table.name()), table);
    if (table.role() == TableRole::Prices) describePricing(out, table);
    out.endObject();
  }
  describeCalendar(out.endArray().key("calendar"), book);
  describeStays(out.key("stays"), book).endObject();
}

}  // namespace ratebook::wire
