#include "base/limits.h"
#include "price/check.h"
#include "price/explain.h"
#include "price/options.h"
#include "price/quote.h"
#include "wire/operations.h"
#include "wire/request.h"
#include "wire/results.h"

namespace ratebook {

namespace {

// The type that a condition's values are shown in. A range of an integer and a decimal column shows decimals.
FieldType typeOf(const Table& table, const Condition& condition) {
  return condition.precision(table) > 0 ? FieldType::Decimal : table.field(condition.typedField()).type;
}

Json& writeTotal(Json& out, const Total& total) { return out.key("total").string(total.text()); }

void writeFindings(Json& out, const PriceTable& prices, std::vector<CheckReport::Finding>& findings) {
  const Table& table = prices.table();
  out.beginArray();
  for (CheckReport::Finding& finding : findings) {
    out.beginObject();
    if (finding.condition != kNoCondition) {
      const Condition& condition = prices.conditions()[finding.condition];
      writeBand(out.key("condition").string(condition.name).key("range"), finding.gap,
                typeOf(table, condition), condition.decimals(table));
    } else {
      sortByColumn(table.ids(), finding.rows);
    }
    writeIds(out.key("ids"), table, finding.rows);
    out.key("facts").beginObject();
    for (ConditionIndex index = 0; index < finding.facts.size(); ++index) {
      const Condition& condition = prices.conditions()[index];
      writeValue(out.key(condition.name), finding.facts[index], typeOf(table, condition),
                 condition.decimals(table));
    }
    out.endObject().endObject();
  }
  out.endArray();
}

QuoteRequest readQuote(Reader& in, const PriceTable& prices) {
  QuoteRequest request;
  request.graduated = in.flag();
  if (in.flag()) {
    request.quantityCondition = in.index(prices.conditions().size());
    in.expect(in.ok() && prices.conditions()[request.quantityCondition].holdsNumbers(prices.table()));
  }
  if (in.flag()) request.scale = in.choice(uint8_t{kMaxDecimals});
  request.rounding = in.choice(Rounding::HalfDown);
  for (uint32_t left = in.count(); left > 0 && in.ok(); --left) {
    Facts facts = readFacts(in, prices);
    const Value quantity = readValue(in);
    in.expect(quantity.kind == Value::Kind::Numeric && quantity.number >= 0);
    request.lines.push_back({std::move(facts), quantity.number});
  }
  for (uint32_t left = in.count(limits::kConditions); left > 0; --left)
    request.unclear |= bitOf(in.index(prices.conditions().size()));
  return request;
}

}  // namespace

Status operations::explain(Call call) {
  const PriceTable& prices = *call.book.prices;
  Lookup lookup(prices, call.in.flag());
  const std::vector<FieldIndex> fields = readFields(call.in, prices.table());
  const Facts facts = readFacts(call.in, prices);
  RB_TRY(finish(call.in));
  lookup.set(facts);
  RB_TRY(lookup.run());
  const bool none = lookup.outcome() == Outcome::None;
  Json& out = call.out;
  writeOutcome(out.beginObject(), lookup, [&](Row row) { writeRow(out, prices.table(), row, fields); });
  out.key("beaten").beginArray();
  for (const auto& [row, verdict] : beatenRows(lookup)) {
    writeRow(out.beginObject().key("price"), prices.table(), row, fields);
    out.key("by").string(nameOf(verdict.step));
    if (verdict.condition != kNoCondition)
      out.key("condition").string(prices.conditions()[verdict.condition].name);
    out.endObject();
  }
  out.endArray().key("nearest").beginArray();
  for (const auto& [row, failed] : none ? nearestRows(lookup) : std::vector<NearMiss>()) {
    writeRow(out.beginObject().key("price"), prices.table(), row, fields);
    writeConditionNames(out.key("failed"), prices, failed);
    out.endObject();
  }
  out.endArray().endObject();
  return {};
}

// The reply is read by web/runtime/api/choices.ts.
Status operations::options(Call call) {
  const PriceTable& prices = *call.book.prices;
  std::vector<ConditionIndex> wanted(call.in.count(limits::kConditions));
  for (ConditionIndex& index : wanted) index = call.in.index(prices.conditions().size());
  const Facts facts = readFacts(call.in, prices);
  const char* knownSerials = call.in.bytes(wanted.size() * sizeof(uint32_t)).data();
  RB_TRY(finish(call.in));
  const auto dayOf = [&](Instant instant) {
    return call.book.calendar ? call.book.calendar->time().dayOf(instant) : floorDivide(instant, kDayMs);
  };
  Options options(prices, facts, dayOf);
  Json& out = call.out.beginArray();
  for (const ConditionIndex index : wanted) {
    const Condition& condition = prices.conditions()[index];
    const ChoiceList& list = ChoiceList::of(prices, index);
    out.beginArray().number(list.serial);
    if (list.serial == load<uint32_t>(knownSerials)) {
      out.null();
    } else {
      const auto write = condition.kind >= Condition::Kind::Threshold ? writeBand : writeChoice;
      out.beginArray();
      for (const Interval& choice : list.choices)
        write(out, choice, typeOf(prices.table(), condition), condition.decimals(prices.table()));
      out.endArray();
    }
    knownSerials += sizeof(uint32_t);
    const std::vector<ChoiceTotal> totals = options.totals(index);
    out.beginArray();
    for (const ChoiceTotal& total : totals) {
      out.number(total.count);
      total.hasFromPrice() ? out.decimal(prices.money(total.cheapest.amount)) : out.null();
    }
    out.endArray().beginArray();
    for (uint32_t choice = 0; choice < totals.size(); ++choice) {
      if (totals[choice].lowerBound) out.number(choice);
    }
    out.endArray().endArray();
  }
  out.endArray();
  return {};
}

Status operations::quote(Call call) {
  const PriceTable& prices = *call.book.prices;
  const QuoteRequest request = readQuote(call.in, prices);
  RB_TRY(finish(call.in));
  RB_LET(quoted, ratebook::quote(prices, request));
  const std::vector<FieldIndex> fields = visibleFields(prices.table());
  Json& out = call.out.beginObject().key("lines").beginArray();
  for (const Quote::Line& line : quoted.lines) {
    writeRow(out.beginObject().key("price"), prices.table(), line.tiers.back().row, fields);
    out.key("quantity").null();  // The caller puts the quantity back as it was given.
    writeTotal(out, line.total);
    if (request.graduated) {
      out.key("tiers").beginArray();
      for (const Quote::Tier& tier : line.tiers) {
        writeRow(out.beginObject().key("price"), prices.table(), tier.row, fields);
        writeTotal(out.key("quantity").decimal(Decimal::of(tier.quantity)), tier.total).endObject();
      }
      out.endArray();
    }
    out.endObject();
  }
  writeTotal(out.endArray(), quoted.total).endObject();
  return {};
}

Status operations::check(Call call) {
  const uint32_t limit = call.in.u32();
  RB_TRY(finish(call.in));
  RB_LET(prices, call.book.prices->compacted());
  CheckReport report = ratebook::check(prices, limit);
  writeFindings(call.out.beginObject().key("ties"), prices, report.ties);
  writeFindings(call.out.key("gaps"), prices, report.gaps);
  call.out.key("truncated").boolean(report.truncated).endObject();
  return {};
}

}  // namespace ratebook
