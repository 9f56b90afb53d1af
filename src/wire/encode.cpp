#include "wire/encode.h"

#include <algorithm>

#include "base/civil.h"

namespace ratebook::wire {

namespace {

void writeTerms(Json& out, std::span<const Term> terms, Format format) {
  if (terms[0].op == Operator::Is) return writeValue(out, terms[0].values[0], format);
  out.beginObject();
  for (const Term& term : terms) {
    out.key(nameOf(term.op));
    if (term.takesList()) out.beginArray();
    for (const Value& value : term.values) writeValue(out, value, format);
    if (term.takesList()) out.endArray();
  }
  out.endObject();
}

// Alternatives make an array.
void writeRule(Json& out, const Rule& rule, Format format) {
  std::span<const Term> left = rule.terms;
  const auto isOr = [](const Term& term) { return term.op == Operator::Or; };
  if (std::none_of(left.begin(), left.end(), isOr)) return writeTerms(out, left, format);
  out.beginArray();
  while (!left.empty()) {
    const auto count = static_cast<size_t>(std::find_if(left.begin(), left.end(), isOr) - left.begin());
    writeTerms(out, left.first(count), format);
    left = left.subspan(std::min(count + 1, left.size()));
  }
  out.endArray();
}

}  // namespace

void writeBand(Json& out, const Interval& band, Format format) {
  out.beginObject();
  if (!band.low.isOpen())
    writeValue(out.key(band.low.side == Cut::Side::Below ? "gte" : "gt"), band.low.value, format);
  if (!band.high.isOpen())
    writeValue(out.key(band.high.side == Cut::Side::Below ? "lt" : "lte"), band.high.value, format);
  out.endObject();
}

void writeChoice(Json& out, const Interval& choice, Format format) {
  choice.isPoint() ? writeValue(out, choice.low.value, format) : writeBand(out, choice, format);
}

Json& writePeriod(Json& out, Period period) {
  return out.key("from").string(instantText(period.from)).key("to").string(instantText(period.to));
}

void writeTexts(Json& out, std::span<const std::string> texts) {
  out.beginArray();
  for (const std::string& text : texts) out.string(text);
  out.endArray();
}

void writeCell(Json& out, const Cell& cell) {
  const Field& field = cell.field();
  TextScratch scratch;
  if (cell.isNull() || out.isOverfull()) {
    out.null();
  } else if (field.holdsRules()) {
    writeRule(out, cell.rule(), cell.format());
  } else if (field.type == FieldType::String) {
    out.string(cell.text(scratch));
  } else if (field.type == FieldType::Decimal) {
    Buffer& text = out.beginString();
    writeDecimal(text, cell.decimal());
    if (cell.isPercent()) text.append('%');
    out.endString();
  } else {
    writeWhole(out, cell.whole(), field.type);
  }
}

void writeRow(Json& out, const Record& row, const Fields& fields) {
  out.beginObject();
  for (const FieldIndex field : fields) {
    const Cell cell = row.cell(field);
    writeCell(out.key(cell.field().name), cell);
  }
  out.endObject();
}

void writeRows(Json& out, std::span<const Record> rows, const Fields& fields) {
  out.beginArray();
  for (const Record& row : rows) writeRow(out, row, fields);
  out.endArray();
}

void writeIds(Json& out, std::span<const Record> rows) {
  out.beginArray();
  for (const Record& row : rows) out.string(row.id());
  out.endArray();
}

void writeChanges(Json& out, const Book& book) {
  out.beginObject().key("format").number(kChangeSetFormat);
  for (const TableChanges<Record>& changes : book.changes()) {
    const Schema schema = *book.schema(changes.table);
    writeRows(out.key(changes.table).beginObject().key("upsert"), changes.upserted, schema.fields());
    writeTexts(out.key("remove"), changes.removed);
    if (schema.role() == TableRole::Reservations) {
      writeTexts(out.key("moved"), changes.moved);
      writeTexts(out.key("whole"), changes.blocks);
    }
    if (!changes.origin.empty()) out.key("origin").string(changes.origin);
    out.endObject();
  }
  out.endObject();
}

void writeReservation(Json& out, const Schema& reservations, const Reservation& reservation) {
  const auto& [period, seats, whole] = reservation.ask;
  std::vector<Value> cells{Value::ofText(reservation.id), Value::ofText(reservation.resource),
                           Value::ofWhole(period.from), Value::ofWhole(period.to), Value::ofWhole(seats)};
  cells.insert(cells.end(), reservation.extras.begin(), reservation.extras.end());
  const Fields fields = reservations.fields();
  out.beginObject().key("row").beginObject();
  for (size_t at = 0; at < fields.size(); ++at) {
    const Field& field = reservations.field(fields[at]);
    writeValue(out.key(field.name), cells[at], {field.type, cells[at].decimals});
  }
  out.endObject().key("whole").boolean(whole).endObject();
}

void writeClashes(Json& out, std::span<const Clash> clashes) {
  out.beginArray();
  for (const Clash& clash : clashes) {
    if (out.isOverfull()) break;
    writePeriod(out.beginObject().key("resource").string(clash.resource.id()), clash.period);
    writeIds(out.key("ids"), clash.reservations);
    out.endObject();
  }
  out.endArray();
}

void writeStay(Json& out, const Stay& stay, const Fields& fields) {
  writeRow(out.beginObject().key("resource"), stay.resource, fields);
  writeWhole(out.key("from"), stay.from, FieldType::Date);
  writeWhole(out.key("to"), stay.to, FieldType::Date);
  out.key("total").decimal(stay.total).endObject();
}

}  // namespace ratebook::wire
