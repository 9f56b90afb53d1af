// What a Book's calendar can be asked.
#include "base/limits.h"
#include "book/ordered_stays.h"
#include "calendar/booking.h"
#include "calendar/overbooking.h"
#include "calendar/slots.h"
#include "library/arguments.h"
#include "library/results.h"

namespace ratebook {

namespace {

Result<Row> resourceOf(const Contents& book, std::string_view id) {
  if (!book.hasCalendar()) return lacks("calendar");
  RB_TRY(holdsResource(book, id));
  return resourceRow(book.resources(), Value::ofText(id));
}

Result<StayRequest> requestOf(const Contents& book, const StayQuery& query) {
  RB_LET(where, filterOf(book.resources(), query.where));
  RB_LET(total, valuesOf(query.total, {"total", FieldType::Decimal}));
  // The prices of a resource that is held are held too.
  RB_TRY(Held(book, book.at(kResources)).rows(where));
  return StayRequest{query.ask, query.nights, std::move(where), query.facts, std::move(total)};
}

Result<std::vector<StayKey>> keysOf(const Table& resources, const std::vector<StayOrder>& orderBy) {
  RB_TRY(checkSortKeys(orderBy.size()));
  std::vector<StayKey> keys;
  for (const auto& [kind, by] : orderBy) {
    RB_LET(key, sortKeyOf(resources,
                          {kind == StayOrderKind::Field ? by.field : resources.idField(), by.descending}));
    keys.push_back({kind, key});
  }
  return keys;
}

}  // namespace

std::optional<CalendarPlan> Book::calendar() const {
  if (!contents_->hasCalendar()) return std::nullopt;
  const CalendarSchema& schema = contents_->calendar().schema();
  return CalendarPlan{schema.bounds, schema.listedDaysOnly, schema.rules.settings(), schema.time.stretches()};
}

uint64_t Book::calendarId() const { return contents_->calendarId; }

Result<bool> Book::isAvailable(std::string_view resource, const Ask& ask) const {
  RB_LET(row, resourceOf(*contents_, resource));
  RB_TRY(contents_->calendar().validate(ask));
  return !contents_->calendar().refusal(contents_->resources(), row, ask);
}

Result<std::vector<Period>> Book::freeSlots(std::string_view resource, const SlotRequest& request) const {
  RB_LET(row, resourceOf(*contents_, resource));
  RB_TRY(contents_->calendar().validate(request.window));
  const auto [window, duration, step] = request;
  if (window.whole || duration < 0 || (duration > 0 && step <= 0) ||
      std::max(duration, step) > kFarthestInstant) {
    return fail(ErrorCode::InvalidQuery,
                {"Slots are for seats, and need a positive duration and step. Give neither for the gaps."});
  }
  return ratebook::freeSlots(contents_->calendar(), contents_->resources(), row, request);
}

Result<Paged<Stay>> Book::stays(const StayQuery& query, const PageRequest& page) const {
  struct Search {
    std::shared_ptr<const Contents> version;
    FoundStays found;
    std::optional<OrderedStays> ordered;
  };
  const Contents& book = *contents_;
  if (!book.hasCalendar()) return lacks("calendar");
  if (book.find(kPrices) == nullptr || !book.prices().schema().stays) return lacks("stays");
  RB_LET(request, requestOf(book, query));
  RB_LET(keys, keysOf(book.resources(), query.orderBy));
  RB_LET(found, findStays(book, request));
  const auto search = std::make_shared<Search>(Search{contents_, std::move(found), std::nullopt});
  RB_LET(ordered, OrderedStays::create(book, search->found, std::move(keys)));
  const Records resources(contents_, book.resources());
  return pageOf<Stay>({search, &search->ordered.emplace(std::move(ordered))}, page, [&](uint32_t item) {
    const PricedStay& stay = search->found.stays[item];
    return Stay{resources(stay.resource),
                stay.from,
                Day{stay.from} + search->found.nights,
                {stay.total, search->found.decimals}};
  });
}

Result<std::vector<Clash>> Book::clashes() const {
  const Contents& book = *contents_;
  if (!book.hasCalendar()) return lacks("calendar");
  RB_TRY(Held(book, book.at(kReservations)).all());
  const Records resources(contents_, book.resources());
  const Records reservations(contents_, book.calendar().reservations());
  std::vector<Clash> clashes;
  for (const Overbooking& each : findOverbookings(book.calendar(), book.resources()))
    clashes.push_back({resources(each.resource), each.period, reservations(each.reservations)});
  return clashes;
}

Result<std::vector<std::string>> Book::idsDuring(std::string_view resource, Period period) const {
  if (!contents_->hasCalendar()) return lacks("calendar");
  RB_TRY(holdsResource(*contents_, resource));
  std::vector<std::string> ids;
  const auto addFrom = [&](const Table& table) {
    for (const Row row : reservationsDuring(table, Value::ofText(resource), period))
      ids.push_back(table.ids().value(row).text);
  };
  addFrom(contents_->calendar().reservations());
  addFrom(contents_->at(kReservations).original());
  if (contents_->displaced) addFrom(*contents_->displaced);
  return ids;
}

Result<std::vector<std::string>> Book::resourceIds() const {
  RB_LET(named, tableNamed(*contents_, kResources));
  const Table& resources = named->table();
  std::vector<Row> rows;
  resources.liveRows().appendTo(rows);
  sortByColumn(resources.ids(), rows);
  std::vector<std::string> ids(rows.size());
  for (size_t at = 0; at < rows.size(); ++at) ids[at] = resources.ids().value(rows[at]).text;
  return ids;
}

Result<int64_t> Book::bufferOf(std::string_view resource) const {
  RB_LET(row, resourceOf(*contents_, resource));
  return contents_->calendar().schema().rules.bufferMs(contents_->resources(), row);
}

}  // namespace ratebook
