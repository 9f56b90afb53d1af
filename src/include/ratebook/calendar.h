#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ratebook/totals.h"

// Questions about a calendar, and their answers. docs/calendars.md explains the rules.
// An answer that holds a Record shares a version of the book, as that does. The rest are plain values.
namespace ratebook {

// [from, to)
struct Period {
  Instant from = 0;
  Instant to = 0;

  bool overlaps(const Period& other) const { return from < other.to && other.from < to; }
  Period widened(int64_t margin) const { return {from - margin, to + margin}; }
};

// Seats over a period.
struct Ask {
  Period period;
  int64_t seats = 1;
  bool whole =
      false;  // A block: it takes every seat, whatever `seats` says, and the rules for guests do not bind it.
};

// The calendar's rules, in the order in which they are asked. Each is a Setting of the same name.
RATEBOOK_ENUM(RuleKind, Capacity, BufferMinutes, MinNights, MaxNights, CheckInDays, Hours);

// Integer or String.
FieldType typeOf(RuleKind rule);
// The "reason" in the details of an Unavailable error. With no rule, the seats are booked.
std::string_view reasonOf(std::optional<RuleKind> rule);
// A rule's value as it is stored, or what is wrong with it. "Sat, Sunday" gives "sat|sun", and
// "Mon 9:00-12:00" gives "mon 09:00-12:00".
Result<Value> normalRule(RuleKind rule, const Value& value);

// From `start` until the next one, local time is `offset` milliseconds ahead of UTC.
struct ZoneOffset {
  Instant start = 0;
  int64_t offset = 0;
};

// A calendar, apart from its reservations.
struct CalendarPlan {
  Period bounds;
  bool listedDaysOnly = false;  // Whether a resource that is added later starts out blocked.
  std::vector<Setting> rules;   // A rule's field is one of the resources'.
  // The book's time zone, from four days before the bounds to four days after. Only UTC needs none.
  std::vector<ZoneOffset> offsets;
};

struct Reservation {
  std::string id;
  std::string resource;
  Ask ask;
  std::vector<Value> extras;  // For the fields after `seats`. Those that are left off the end are null.
};

// What is left out stays as it is. A block that is given another place or size, with `seats`, becomes an
// ordinary reservation.
struct Move {
  std::optional<std::string> resource;
  std::optional<Instant> from;
  std::optional<Instant> to;
  std::optional<int64_t> seats;
};

// Whose version of a reservation is meant: the book's as it is now, the opened snapshot's, or that of the
// feed that the snapshot was first built from, which has only blocks.
RATEBOOK_ENUM(Whose, Book, Snapshot, Source);

struct SlotRequest {
  Ask window;
  int64_t duration = 0;  // In milliseconds. Zero asks for the gaps.
  int64_t step = 0;      // From one start to the next. Positive if there is a duration.
};

// A period in which a resource's reservations hold more seats than it has.
struct Clash {
  Record resource;
  Period period;
  std::vector<Record> reservations;  // Every one that overlaps the period, in id order.
};

RATEBOOK_ENUM(StayOrderKind, Total, From, Field);

struct StayOrder {
  StayOrderKind kind = StayOrderKind::Total;
  OrderBy by;  // Its field counts only for Field, and is one of the resources'.
};

struct StayQuery {
  Ask ask;              // The stay, or the window for one.
  uint32_t nights = 0;  // The length of a stay within the window; zero for fixed dates.
  Where where;          // On the resources.
  OrderFacts facts;     // Complete. The resource, date, weekday and nights are filled in.
  Rule total;
  std::vector<StayOrder> orderBy;  // By default, the cheapest comes first.
};

// A free resource, with its total. Where no table has terms, that is the unrounded sum of its nights.
struct Stay {
  Record resource;
  Day from;
  Day to;
  Decimal total;
};

}  // namespace ratebook
