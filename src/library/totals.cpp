// What a customer pays.
#include "book/stays.h"
#include "book/total/checkout.h"
#include "calendar/booking.h"
#include "library/arguments.h"
#include "library/results.h"

namespace ratebook {

namespace {

// `facts` gets the resource's id, and must outlive the run.
Status beginStay(Checkout& checkout, const Contents& book, const OrderedStay& stay, OrderFacts& facts,
                 const TotalOptions& options) {
  if (!book.prices().schema().stays) return lacks("stays");
  if (magnitude(stay.from) > kFarthestInstant || magnitude(stay.to) > kFarthestInstant)
    return fail(ErrorCode::InvalidQuery, {"The dates of the stay are out of range."});
  const Day from = book.dayOf(stay.from);
  const int64_t nights = book.dayOf(stay.to) - from;
  RB_TRY(checkNights(nights, 1));
  Row resource = kNoRow;
  if (book.find(kResources) != nullptr) {
    RB_TRY(holdsResource(book, stay.resource));
    RB_LET(row, resourceRow(book.resources(), Value::ofText(stay.resource)));
    resource = row;
  }
  const std::string_view name = checkout.plan().facts[checkout.plan().resource].name;
  facts.emplace_back(std::string(name), Fact{Value::ofText(stay.resource)}, FieldType::String);
  RB_TRY(checkout.begin(facts, 0, options, true));
  checkout.setStay(resource, from, static_cast<uint32_t>(nights));
  return checkout.checkQuantityFacts();
}

// Lists the steps that apply, and adds them up.
Status addUp(const Checkout& checkout, StepMask applied, FunctionRef<Int128(uint32_t)> amountOf,
             Bill::Sums& sums) {
  const Plan& plan = checkout.plan();
  sums.net = sums.tax = sums.total = {0, checkout.scale()};
  sums.steps.reserve(static_cast<size_t>(std::popcount(applied)));
  bool fits = true;
  forEachStep(applied, [&](uint32_t step) {
    const Decimal amount{amountOf(step), checkout.scale()};
    const bool included = (plan.included & bitOfStep(step)) != 0;
    sums.steps.push_back({step == 0 ? kBaseStep : plan.step(step).named->name, amount, included, {}});
    sums.total.units += included ? 0 : amount.units;
    sums.tax.units += (plan.taxes & bitOfStep(step)) != 0 ? amount.units : 0;
    fits = fits && fitsResult(amount);
  });
  sums.net.units = sums.total.units - sums.tax.units;
  return fits && fitsResult(sums.net) && fitsResult(sums.tax) && fitsResult(sums.total) ? Status()
                                                                                        : totalOverflows();
}

Result<Bill> billOf(const std::shared_ptr<const Contents>& book, Checkout& checkout) {
  const Plan& plan = checkout.plan();
  const std::vector<Checkout::Line>& lines = checkout.lines();
  const Records prices(book, book->prices().table());
  Bill bill{checkout.finder().currencySets().only(checkout.finder().currency()), {}, {}};
  bill.lines.reserve(lines.size());
  StepMask applied = 0;
  for (size_t at = 0; at < lines.size(); ++at) {
    Bill::Line& line =
        bill.lines.emplace_back(Bill::Line{{}, prices(lines[at].scope.base), lines[at].quantity});
    RB_TRY(addUp(
        checkout, lines[at].applied, [&](uint32_t step) { return checkout.amount(at, step); }, line));
    applied |= lines[at].applied;
  }
  for (const auto& [line, step, row] : checkout.sources()) {
    const int place = std::popcount(lines[line].applied & (bitOfStep(step) - 1));
    bill.lines[line].steps[static_cast<size_t>(place)].rows.push_back(
        Records(book, plan.step(step).prices().table())(row));
  }
  const auto ofOrder = [&](uint32_t step) {
    Int128 sum = 0;
    for (size_t line = 0; line < lines.size(); ++line) sum += checkout.amount(line, step);
    return sum;
  };
  RB_TRY(addUp(checkout, applied, ofOrder, bill.sums));
  return bill;
}

}  // namespace

OrderFact::OrderFact(std::string name, std::vector<Value> values, std::optional<FieldType> type,
                     std::vector<Rule> bands)
    : given_(std::make_shared<const GivenFact>(std::move(name), std::move(values), type, std::move(bands))) {}

Result<Bill> Book::total(const Order& order, const TotalOptions& options) const {
  RB_TRY(pricesNamed(*contents_, kPrices));
  RB_TRY(checkScale(options.scale));
  RB_LET(checkout, Checkout::of(*contents_));
  OrderFacts ofStay;
  if (order.stay) {
    if (!order.lines.empty())
      return fail(ErrorCode::InvalidQuery, {"An order has lines or a stay, but not both."});
    ofStay = order.facts;
    RB_TRY(beginStay(*checkout, *contents_, *order.stay, ofStay, options));
  } else {
    RB_TRY(checkout->begin(order.facts, order.lines.size(), options, true));
  }
  for (const OrderLine& line : order.lines) {
    RB_TRY(checkQuantity(line.quantity));
    RB_TRY(checkout->addLine(line));
  }
  RB_TRY(checkout->run());
  return billOf(contents_, *checkout);
}

}  // namespace ratebook
