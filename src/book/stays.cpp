#include "book/stays.h"

#include "base/json.h"
#include "base/limits.h"
#include "book/total/stay_totals.h"
#include "price/facts.h"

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
  RB_TRY(checkNights(window, flexible ? INT64_MIN : 1));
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

// The totals of a book with no terms: the plain sums of the nights. It is used as StayTotals is.
class NightSums {
 public:
  NightSums(const Contents& book, Day first, uint32_t nights, uint32_t stayNights)
      : book_(book), first_(first), nights_(nights), stayNights_(stayNights) {}

  Status begin(const OrderFacts& given) {
    const PriceTable& prices = book_.prices();
    Facts facts(prices.conditions().size());
    for (const OrderFact& each : given) {
      const ConditionIndex index = conditionNamed(prices.conditions(), each.given().name);
      if (index == kNoCondition) return unknownFact(each.given());
      // Each night has its own weekday, so one that is given is not even read.
      if (index == prices.schema().weekday) continue;
      RB_LET(fact, factOf(prices, index, each.given().values, each.given().bands));
      facts[index] = std::move(fact);
    }
    if (book_.holding && book_.holding->split.table == kPrices)
      RB_TRY(Held(book_, book_.at(kPrices)).facts(facts, true));
    RB_LET(currency, SearchCurrency::of(prices, facts));
    currency_ = currency;
    if (nights_ > 0) pricer_.emplace(book_, facts, first_, nights_, stayNights_);
    return {};
  }

  Status turnTo(Row resource) { return pricer_->price(resource); }

  Result<bool> totalFrom(uint32_t start, Int128& total) {
    if (!pricer_->allPriced(start, stayNights_)) return false;
    for (uint32_t night = start; currency_->needsRows() && night < start + stayNights_; ++night)
      RB_TRY(currency_->add(pricer_->rowOf(night)));
    total = pricer_->total(start, stayNights_);
    return true;
  }

  static Status finish() { return {}; }
  int decimals() const { return book_.prices().money(0).decimals; }

 private:
  const Contents& book_;
  Day first_;
  uint32_t nights_;
  uint32_t stayNights_;
  std::optional<SearchCurrency> currency_;
  std::optional<NightPricer> pricer_;
};

// Each resource at its cheapest start, the earliest of equals.
template <typename Totals>
Result<FoundStays> cheapestStays(const Contents& book, const OrderFacts& facts, const Starts& starts) {
  Totals totals(book, starts.first, starts.windowNights, starts.stayNights);
  RB_TRY(totals.begin(facts));
  RowSet freeAtAll(book.resources().rowEnd());
  for (const RowSet& free : starts.free) freeAtAll.unite(free);
  std::vector<Row> resources;
  freeAtAll.appendTo(resources);

  FoundStays found{{}, starts.stayNights};
  for (const Row resource : resources) {
    RB_TRY(totals.turnTo(resource));
    std::optional<PricedStay> cheapest;
    for (uint32_t start = 0; start < starts.free.size(); ++start) {
      if (!starts.free[start].has(resource)) continue;
      Int128 total = 0;
      RB_LET(isPriced, totals.totalFrom(start, total));
      if (isPriced && (!cheapest || total < cheapest->total))
        cheapest = {resource, static_cast<int32_t>(starts.first + start), total};
    }
    if (!cheapest) continue;
    if (!fitsInt64(cheapest->total) && !fitsResult({cheapest->total, totals.decimals()})) {
      return fail(ErrorCode::LimitExceeded,
                  {"The total for ", shown(book.resources().ids().value(resource).text),
                   " overflows a 64-bit decimal. Ask for fewer nights."});
    }
    found.stays.push_back(*cheapest);
  }
  RB_TRY(totals.finish());
  found.decimals = totals.decimals();
  return found;
}

}  // namespace

Status checkNights(int64_t nights, int64_t least) {
  if (nights > limits::kStayWindowNights) {
    return fail(ErrorCode::LimitExceeded,
                {"A stay, or a search for one, spans ", digitsOf(limits::kStayWindowNights),
                 " nights at most. Ask for a shorter range."});
  }
  if (nights >= least) return {};
  return fail(ErrorCode::InvalidQuery,
              {R"(A stay needs at least one night: "to" must be on a later day than "from".)"});
}

Result<FoundStays> findStays(const Contents& book, const StayRequest& request) {
  RB_LET(starts, findStarts(book, request));
  RB_LET(found, (hasTerms(book) ? cheapestStays<StayTotals> : cheapestStays<NightSums>)(book, request.facts,
                                                                                        starts));
  if (!request.total.complement().intervals().empty()) {
    std::erase_if(found.stays, [&](const PricedStay& stay) {
      return !request.total.has(Value::ofScaled(Decimal{stay.total, found.decimals}.number()));
    });
  }
  return std::move(found);
}

}  // namespace ratebook
