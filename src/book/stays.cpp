#include "book/stays.h"

#include "base/json.h"
#include "base/limits.h"
#include "book/night_pricer.h"
#include "price/currency/sums.h"

namespace ratebook {

namespace {

// The nights to price, and for each night that a stay could start on, the resources that are free for it.
struct Starts {
  Day first = 0;
  uint32_t windowNights = 0;
  uint32_t stayNights = 0;
  std::vector<RowSet> free;
};

Result<Starts> findStarts(const Contents& book, const StayRequest& request) {
  const Calendar& calendar = book.calendar();
  const LocalTime& time = calendar.time();
  RB_TRY(calendar.validate(request.ask));
  const bool flexible = request.nights > 0;
  Day first = time.dayOf(request.ask.period.from);
  if (flexible && time.startOf(first) < request.ask.period.from) ++first;
  const int64_t window = time.dayOf(request.ask.period.to) - first;
  if (window > limits::kStayWindowNights) {
    return fail(ErrorCode::LimitExceeded, {"A stay search spans ", digitsOf(limits::kStayWindowNights),
                                           " nights at most. Ask for a shorter range."});
  }
  if (!flexible && window < 1)
    return fail(ErrorCode::InvalidQuery,
                {R"(A stay needs at least one night: "to" must be on a later day than "from".)"});
  if (window < request.nights) return Starts{};

  Starts starts{
      first, static_cast<uint32_t>(window), flexible ? request.nights : static_cast<uint32_t>(window), {}};
  RowSet wanted = book.resources().liveRows();
  applyFilter(book.resources(), request.where, wanted);
  for (Day day = first; day + starts.stayNights <= first + window; ++day) {
    Ask ask = request.ask;
    if (flexible) ask.period = {time.startOf(day), time.startOf(day + starts.stayNights)};
    calendar.filterFree(book.resources(), ask, starts.free.emplace_back(wanted));
  }
  return starts;
}

}  // namespace

Result<FoundStays> findStays(const Contents& book, const StayRequest& request) {
  const PriceTable& prices = book.prices();
  RB_LET(currency, SearchCurrency::of(prices, request.facts));
  RB_LET(starts, findStarts(book, request));
  FoundStays found{{}, starts.stayNights};
  if (starts.free.empty()) return found;
  RowSet freeAtAll(book.resources().rowEnd());
  for (const RowSet& free : starts.free) freeAtAll.unite(free);
  std::vector<Row> resources;
  freeAtAll.appendTo(resources);

  NightPricer pricer(book, request.facts, starts.first, starts.windowNights, starts.stayNights);
  const bool anyTotal = request.total.complement().intervals().empty();
  for (const Row resource : resources) {
    RB_TRY(pricer.price(resource));
    std::optional<uint32_t> cheapest;
    for (uint32_t start = 0; start < starts.free.size(); ++start) {
      if (!starts.free[start].has(resource) || !pricer.allPriced(start, found.nights)) continue;
      for (uint32_t night = start; currency.needsRows() && night < start + found.nights; ++night)
        RB_TRY(currency.add(pricer.rowOf(night)));
      if (!cheapest || pricer.total(start, found.nights) < pricer.total(*cheapest, found.nights))
        cheapest = start;
    }
    if (!cheapest) continue;
    const Int128 total = pricer.total(*cheapest, found.nights);
    if (!fitsInt64(total) && !Total(prices.money(total)).fits()) {
      return fail(ErrorCode::LimitExceeded,
                  {"The total for ", shown(book.resources().ids().value(resource).text),
                   " overflows a 64-bit decimal. Ask for fewer nights."});
    }
    const PricedStay stay{resource, static_cast<int32_t>(starts.first + *cheapest), total};
    if (anyTotal || request.total.has(Value::ofScaled(prices.money(stay.total).number())))
      found.stays.push_back(stay);
  }
  return found;
}

}  // namespace ratebook
