#include "wire/encode_totals.h"

namespace ratebook::wire {

namespace {

void writeSums(Json& out, const Bill::Sums& sums) {
  out.key("net").decimal(sums.net).key("tax").decimal(sums.tax).key("total").decimal(sums.total);
  out.key("steps").beginArray();
  for (const Bill::Step& step : sums.steps) {
    out.beginObject().key("name").string(step.name).key("amount").decimal(step.amount);
    if (step.included) out.key("included").boolean(true);
    if (!step.rows.empty()) writeIds(out.key("ids"), step.rows);
    out.endObject();
  }
  out.endArray();
}

}  // namespace

void writeBill(Json& out, const Bill& bill, const Fields& fields) {
  out.beginObject().key("currency");
  bill.currency.isNull() ? out.null()
                         : out.string(bill.currency.text.empty() ? Decimal::of(bill.currency.number).text()
                                                                 : bill.currency.text);
  writeSums(out, bill.sums);
  out.key("lines").beginArray();
  for (const Bill::Line& line : bill.lines) {
    writeRow(out.beginObject().key("price"), line.price, fields);
    writeSums(out.key("quantity").decimal(line.quantity), line);
    out.endObject();
  }
  out.endArray().endObject();
}

}  // namespace ratebook::wire
