#include "wire/encode_prices.h"

namespace ratebook::wire {

namespace {

void writeConditionNames(Json& out, const Schema& prices, ConditionMask mask) {
  out.beginArray();
  for (; mask != 0; mask &= mask - 1) out.string(prices.condition(std::countr_zero(mask)).name);
  out.endArray();
}

void writeFindingList(Json& out, const Schema& prices, const std::vector<Finding>& findings,
                      bool areGaps = false) {
  out.beginArray();
  for (const Finding& finding : findings) {
    out.beginObject();
    if (finding.condition != kNoCondition) {
      out.key("condition").string(prices.condition(finding.condition).name);
      if (areGaps) writeBand(out.key("range"), finding.gap, prices.conditionFormat(finding.condition));
    }
    writeIds(out.key("ids"), finding.rows);
    out.key("facts").beginObject();
    for (ConditionIndex index = 0; index < finding.facts.size(); ++index)
      writeValue(out.key(prices.condition(index).name), finding.facts[index], prices.conditionFormat(index));
    out.endObject().endObject();
  }
  out.endArray();
}

void writeUnpriced(Json& out, const Schema& table, const Unpriced& unpriced) {
  writeIds(out.beginObject().key("table").string(unpriced.table).key("ids"), unpriced.rows);
  out.key("count").number(unpriced.count).key("facts").beginObject();
  for (ConditionIndex index = 0; index < unpriced.facts.size(); ++index) {
    if (const std::optional<Interval>& fact = unpriced.facts[index])
      writeChoice(out.key(table.condition(index).name), *fact, table.conditionFormat(index));
  }
  out.endObject().endObject();
}

}  // namespace

void writeMatch(Json& out, const Schema& prices, const Match& match,
                FunctionRef<void(const Record&)> writePrice) {
  out.key("status").string(nameOf(match.outcome));
  if (match.outcome == Outcome::None) return;
  if (match.price) {
    out.key("price");
    writePrice(*match.price);
    if (match.outcome == Outcome::Unpriced) writeCell(out.key("note"), match.price->cell(prices.noteField()));
    if (match.outcome == Outcome::Unpriced && match.open == 0) return;
    return writeConditionNames(out.key("assumed"), prices, match.open);
  }
  out.key("count").number(match.candidateCount).key("candidates").beginArray();
  for (const Record& candidate : match.candidates) writePrice(candidate);
  out.endArray();
  if (match.outcome == Outcome::Incomplete) writeConditionNames(out.key("missing"), prices, match.open);
}

void writeExplanation(Json& out, const Schema& prices, const Explanation& explanation, const Fields& fields) {
  writeMatch(out.beginObject(), prices, explanation.match,
             [&](const Record& row) { writeRow(out, row, fields); });
  out.key("beaten").beginArray();
  for (const auto& [price, by, condition] : explanation.beaten) {
    writeRow(out.beginObject().key("price"), price, fields);
    out.key("by").string(nameOf(by));
    if (condition != kNoCondition) out.key("condition").string(prices.condition(condition).name);
    out.endObject();
  }
  out.endArray().key("nearest").beginArray();
  for (const auto& [price, failed] : explanation.nearest) {
    writeRow(out.beginObject().key("price"), price, fields);
    writeConditionNames(out.key("failed"), prices, failed);
    out.endObject();
  }
  out.endArray().endObject();
}

void writeChoices(Json& out, const Schema& prices, const Choices& choices, uint32_t knownSerial) {
  out.beginArray().number(choices.serial);
  if (choices.serial == knownSerial) {
    out.null();
  } else {
    const auto write = prices.hasBands(choices.condition) ? writeBand : writeChoice;
    const Format format = prices.conditionFormat(choices.condition);
    out.beginArray();
    for (const Interval& value : *choices.values) write(out, value, format);
    out.endArray();
  }
  out.beginArray();
  for (const Choices::Offer& offer : choices.offers) {
    offer.loaded ? out.number(offer.count) : out.null();
    offer.minAmount ? out.decimal(*offer.minAmount) : out.null();
  }
  out.endArray().beginArray();
  for (uint32_t at = 0; at < choices.offers.size(); ++at) {
    if (choices.offers[at].lowerBound) out.number(at);
  }
  out.endArray().endArray();
}

void writeQuotation(Json& out, const Quotation& quotation, Tiers tiers, const Fields& fields) {
  out.beginObject().key("lines").beginArray();
  for (const Quotation::Line& line : quotation.lines) {
    writeRow(out.beginObject().key("price"), line.tiers.back().price, fields);
    out.key("quantity").null();  // The caller puts the quantity back as it was given.
    out.key("total").string(line.total.text());
    if (tiers == Tiers::Graduated) {
      out.key("tiers").beginArray();
      for (const Quotation::Tier& tier : line.tiers) {
        writeRow(out.beginObject().key("price"), tier.price, fields);
        out.key("quantity").decimal(tier.quantity).key("total").string(tier.total.text()).endObject();
      }
      out.endArray();
    }
    out.endObject();
  }
  out.endArray().key("total").string(quotation.total.text()).endObject();
}

void writeFindings(Json& out, const Book& book, std::string_view table, const Findings& findings) {
  const Schema prices = *book.schema(table);
  writeFindingList(out.beginObject().key("ties"), prices, findings.ties);
  writeFindingList(out.key("gaps"), prices, findings.gaps, true);
  if (!findings.outlived.empty()) writeFindingList(out.key("outlived"), prices, findings.outlived);
  if (findings.unpriced) {
    out.key("unpriced").beginArray();
    for (const Unpriced& each : *findings.unpriced) writeUnpriced(out, *book.schema(each.table), each);
    out.endArray();
  }
  out.key("truncated").boolean(findings.truncated).endObject();
}

}  // namespace ratebook::wire
