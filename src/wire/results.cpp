#include "wire/results.h"

#include <algorithm>

#include "base/civil.h"
#include "price/explain.h"

namespace ratebook {

namespace {

void writeWhole(Json& out, int64_t whole, FieldType type) {
  if (type == FieldType::Integer) {
    out.number(whole);
  } else if (type == FieldType::Boolean) {
    out.boolean(whole != 0);
  } else {
    const int64_t most = type == FieldType::Date ? kFarthestDay : kFarthestInstant;
    (type == FieldType::Date ? writeDate : writeInstant)(out.beginString(), std::clamp(whole, -most, most));
    out.endString();
  }
}

void writeRule(Json& out, const Rule& rule, FieldType type, int decimals) {
  if (rule.terms[0].op == Operator::Is) return writeValue(out, rule.terms[0].values[0], type, decimals);
  out.beginObject();
  for (const Term& term : rule.terms) {
    out.key(nameOf(term.op));
    if (term.takesList()) out.beginArray();
    for (const Value& value : term.values) writeValue(out, value, type, decimals);
    if (term.takesList()) out.endArray();
  }
  out.endObject();
}

}  // namespace

void writeValue(Json& out, const Value& value, FieldType type, int decimals) {
  if (value.isNull()) {
    out.null();
  } else if (type == FieldType::String) {
    out.string(value.text);
  } else if (type == FieldType::Decimal) {
    out.decimal(Decimal::of(value.number, decimals));
  } else {
    writeWhole(out, value.whole(), type);
  }
}

void writeBand(Json& out, const Interval& band, FieldType type, int decimals) {
  out.beginObject();
  if (!band.low.isOpen())
    writeValue(out.key(band.low.side == Cut::Side::Below ? "gte" : "gt"), band.low.value, type, decimals);
  if (!band.high.isOpen())
    writeValue(out.key(band.high.side == Cut::Side::Below ? "lt" : "lte"), band.high.value, type, decimals);
  out.endObject();
}

void writeChoice(Json& out, const Interval& choice, FieldType type, int decimals) {
  choice.isPoint() ? writeValue(out, choice.low.value, type, decimals)
                   : writeBand(out, choice, type, decimals);
}

void writeCell(Json& out, const Table& table, FieldIndex field, Code code) {
  const Column& column = table.column(field);
  const Dictionary& dictionary = column.dictionary();
  const FieldType type = column.field().type;
  const int decimals = table.decimals(field);
  TextScratch scratch;
  if (code == kNullCode || out.isOverfull()) {
    out.null();
  } else if (column.field().holdsRules()) {
    writeRule(out, *decodeRule(dictionary.text(code, scratch), type), type, decimals);
  } else if (type == FieldType::String) {
    out.string(dictionary.text(code, scratch));
  } else if (type != FieldType::Decimal) {
    writeWhole(out, dictionary.whole(code), type);
  } else if (dictionary.inBase(code) && decimals == column.base().decimals) {
    out.decimal({dictionary.base().units(code), decimals});
  } else {
    out.decimal(Decimal::of(dictionary.number(code), decimals));
  }
}

void writeRow(Json& out, const Table& table, Row row, std::span<const FieldIndex> fields) {
  out.beginObject();
  for (const FieldIndex field : fields)
    writeCell(out.key(table.field(field).name), table, field, table.column(field).code(row));
  out.endObject();
}

void writeIds(Json& out, const Table& table, std::span<const Row> rows) {
  out.beginArray();
  for (const Row row : rows) writeCell(out, table, table.idField(), table.ids().code(row));
  out.endArray();
}

std::vector<FieldIndex> visibleFields(const Table& table) {
  std::vector<FieldIndex> fields;
  for (FieldIndex field = 0; field < table.fieldCount(); ++field) {
    if (!table.field(field).hidden) fields.push_back(field);
  }
  return fields;
}

void writeConnection(Json& out, const Sequence& sequence, const Page& page,
                     FunctionRef<void(uint32_t)> writeNode) {
  const auto writeCursor = [&](std::string_view key, size_t at) {
    out.key(key);
    if (page.items.empty()) {
      out.null();
      return;
    }
    sequence.cursors().write(sequence.positionOf(page.items[at]), out.beginString());
    out.endString();
  };
  out.beginObject().key("edges").beginArray();
  for (size_t at = 0; at < page.items.size() && !out.isOverfull(); ++at) {
    out.beginObject();
    writeCursor("cursor", at);
    out.key("node");
    writeNode(page.items[at]);
    out.endObject();
  }
  out.endArray()
      .key("pageInfo")
      .beginObject()
      .key("hasNextPage")
      .boolean(page.hasNext)
      .key("hasPreviousPage")
      .boolean(page.hasPrevious);
  writeCursor("startCursor", 0);
  writeCursor("endCursor", page.items.size() - 1);
  out.endObject().endObject();
}

void writeConditionNames(Json& out, const PriceTable& prices, ConditionMask mask) {
  out.beginArray();
  forEachCondition(mask, [&](ConditionIndex index) { out.string(prices.conditions()[index].name); });
  out.endArray();
}

void writeOutcome(Json& out, const Lookup& lookup, FunctionRef<void(Row)> writePrice) {
  constexpr std::array<std::string_view, 4> kStatuses = {"found", "none", "incomplete", "ambiguous"};
  const Outcome outcome = lookup.outcome();
  out.key("status").string(kStatuses[static_cast<size_t>(outcome)]);
  if (outcome == Outcome::None) return;
  if (outcome == Outcome::Found) {
    out.key("price");
    writePrice(lookup.candidates()[0]);
    return writeConditionNames(out.key("assumed"), lookup.prices(), lookup.open());
  }
  out.key("count").number(static_cast<int64_t>(lookup.candidates().size())).key("candidates").beginArray();
  for (const Row row : lookup.ranking().best(lookup.candidates(), kListedRows)) writePrice(row);
  out.endArray();
  if (outcome == Outcome::Incomplete) writeConditionNames(out.key("missing"), lookup.prices(), lookup.open());
}

}  // namespace ratebook
