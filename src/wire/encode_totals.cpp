#include "wire/encode_totals.h"

#include "wire/encode_batch.h"

namespace ratebook::wire {

namespace {

void writeSums(ValueWriter& out, const Bill::Sums& sums) {
  for (const Decimal* amount : {&sums.net, &sums.tax, &sums.total}) out.decimal(*amount);
  out.number(sums.steps.size());
}

}  // namespace

void writeBill(Reply& reply, const Schema& prices, const Bill& bill) {
  ValueWriter out(reply);
  std::vector<const Record*> rows;
  rows.reserve(bill.lines.size());
  for (const Bill::Line& line : bill.lines) rows.push_back(&line.price);
  out.number(rows.size());
  out.rows(prices, rows, prices.fields());

  const Value& currency = bill.currency;
  out.text(currency.kind == Value::Kind::Numeric ? Decimal::of(currency.number).text() : currency.text);
  writeSums(out, bill.sums);
  for (const Bill::Step& step : bill.sums.steps) {
    out.text(step.name);
    out.number(step.included ? 1 : 0);
    out.decimal(step.amount);
  }
  TextScratch scratch;
  for (const Bill::Line& line : bill.lines) {
    writeSums(out, line);
    size_t place = 0;
    for (const Bill::Step& step : line.steps) {
      while (bill.sums.steps[place].name.data() != step.name.data()) ++place;
      out.number(place);
      out.decimal(step.amount);
      out.number(step.rows.size());
      for (const Record& row : step.rows) out.text(row.idCell().text(scratch));
    }
  }
  if (!bill.lines.empty()) out.number(static_cast<size_t>(bill.lines[0].quantity.units));
  out.finish();
}

}  // namespace ratebook::wire
