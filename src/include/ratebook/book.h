#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ratebook/calendar.h"
#include "ratebook/prices.h"

namespace ratebook {

// The newest snapshot format that this library reads and writes.
constexpr uint32_t kFormatVersion = 2;

// Bytes that never change, and whatever keeps them alive. Copies share them, and any thread may read them.
class Bytes {
 public:
  Bytes(std::string bytes);
  // For bytes that something else holds, such as a mapped file. `owner` is released when no one needs them.
  Bytes(std::string_view bytes, std::shared_ptr<const void> owner) : view_(bytes), owner_(std::move(owner)) {}

  std::string_view view() const { return view_; }
  const std::shared_ptr<const void>& owner() const { return owner_; }

 private:
  std::string_view view_;
  std::shared_ptr<const void> owner_;
};

// How many milliseconds the book's time zone is ahead of UTC at an instant.
using OffsetAt = std::function<int64_t(Instant)>;

// Which rows of a table a read is about.
struct Query {
  Where where;
  std::optional<Purchase> facts;  // In a table of prices: the rows that no fact contradicts.
  std::optional<Ask> free;        // In the resources: those that could be reserved.
  std::vector<OrderBy> orderBy;   // The id breaks ties.
};

struct Contents;
struct ShelfParts;

// An opened snapshot: named tables of prices, resources and reservations, to search and to change in memory.
//
// Ownership. A book reads much of its snapshot in place, and keeps the bytes alive. A copy is cheap, and is a
// version of its own: a write to one is not seen in the other. Results keep the version that they came from.
//
// Threads. Reads build indexes as they go, so even the const methods change memory that a book shares with
// its copies and results. Use all of those on one thread at a time. For another thread, open the same Bytes
// again: books that were opened separately share nothing that changes.
//
// Every write is all or nothing, and the book keeps itself compact. An argument that does not fit
// the book gives an error. The caller sees to three things: an enum holds one of its members, text is UTF-8,
// and an object that was moved from is not used.
class Book {
 public:
  // Whatever this accepts is safe to query, even if the bytes were forged.
  // A snapshot knows its zone's offsets only within its calendar. Where it needs the local date or time of
  // an instant beyond that, `offsetAt` is asked. Without it, the nearest known offset is used.
  // One that would unpack to more than `memoryLimit` bytes is refused first.
  static Result<Book> open(const Bytes& snapshot, OffsetAt offsetAt = {}, size_t memoryLimit = SIZE_MAX);
  // A book of some or all of a shelf: see ratebook/shelf.h. If it lacks rows, every call gives what the whole
  // book would, or fails with NotLoaded. But it cannot know that a new row's id is in use among those it
  // lacks.
  static Result<Book> join(const ShelfParts& shelf, OffsetAt offsetAt = {});
  // The book as it is now.
  Result<Bytes> save() const;

  // Names the data that was opened. Writes do not change it.
  std::string version() const;
  uint32_t formatVersion() const;
  bool isPartial() const;
  std::string timeZone() const;
  std::vector<Schema> tables() const;
  Result<Schema> schema(std::string_view table) const;

  // Any table.

  Result<Paged<Record>> search(std::string_view table, const Query& query, const PageRequest& page) const;
  Result<std::vector<Record>> list(std::string_view table, const Query& query, uint32_t limit,
                                   uint32_t offset = 0) const;
  Result<uint32_t> count(std::string_view table, const Query& query) const;
  Result<std::optional<Record>> get(std::string_view table, std::string_view id) const;

  // Is given each value of fields[at], in order and null last, with how many of the query's rows have it.
  // There is no count for a value of a shelf that is not loaded.
  using FacetVisitor = std::function<void(size_t at, const Interval& value, std::optional<uint32_t> count)>;
  // A field's count leaves out the query's own top-level filter on that field.
  Status facets(std::string_view table, const Query& query, const std::vector<Key>& fields,
                const FacetVisitor& visit) const;

  // Adds rows, or replaces those with the same ids. Reservations are written with `reserve` instead.
  Status upsert(std::string_view table, std::vector<NewRow> rows);
  // Gives how many of the ids it had. Removing a reservation cancels it.
  Result<uint32_t> remove(std::string_view table, const std::vector<std::string>& ids);

  // The net difference from what was opened, for each table that has one.
  std::vector<TableChanges<Record>> changes() const;
  // Replays the changes of another book. Reservations must pass the rules. The fields of Records go by name.
  Status apply(std::vector<TableChanges<NewRow>> changes);
  Status apply(const std::vector<TableChanges<Record>>& changes);

  // A table of prices.

  Result<Match> find(std::string_view table, const Purchase& facts, bool complete = false) const;
  Result<Explanation> explain(std::string_view table, const Purchase& facts, bool complete = false) const;
  Result<std::vector<Choices>> options(std::string_view table, const Purchase& facts,
                                       const std::vector<Key>& conditions) const;
  // Fails with NoPrice for a line that has no single price.
  Result<Quotation> quote(std::string_view table, std::vector<QuoteLine> lines,
                          const QuoteOptions& options = {}) const;
  // Lists up to `limit` findings of each kind.
  Result<Findings> check(std::string_view table, uint32_t limit) const;

  // What the customer pays: kPrices, then each adjustment. Fails with NoPrice for a tie, and where a required
  // table has no row.
  Result<Bill> total(const Order& order, const TotalOptions& options = {}) const;

  // The calendar.

  std::optional<CalendarPlan> calendar() const;
  Result<bool> isAvailable(std::string_view resource, const Ask& ask) const;
  Result<std::vector<Period>> freeSlots(std::string_view resource, const SlotRequest& request) const;
  Result<Paged<Stay>> stays(const StayQuery& query, const PageRequest& page) const;
  Result<std::vector<Clash>> clashes() const;
  // Gives what is stored. Fails with Unavailable if a rule refuses. Making the same one again changes
  // nothing.
  Result<Reservation> reserve(const Reservation& reservation);
  Result<Reservation> move(std::string_view id, const Move& to);

  // For a store that several books share, which has the last word on what is booked. In a partial book,
  // `reservation` and `resourceIds` give only what it holds.

  // Names the opened snapshot's calendar, whatever its prices are.
  uint64_t calendarId() const;
  // What `reserve` and `move` would give. These change nothing.
  Result<Reservation> tryReserve(const Reservation& reservation) const;
  Result<Reservation> tryMove(std::string_view id, const Move& to) const;
  Result<std::optional<Reservation>> reservation(std::string_view id, Whose whose = Whose::Book) const;
  // The reservations of a resource that overlap a period in anyone's version. An id may repeat.
  Result<std::vector<std::string>> idsDuring(std::string_view resource, Period period) const;
  Result<std::vector<std::string>> resourceIds() const;
  // In milliseconds.
  Result<int64_t> bufferOf(std::string_view resource) const;
  // Removes, then stores, and asks no rule.
  Status overwrite(const std::vector<std::string>& removed, const std::vector<Reservation>& stored);

 private:
  friend class Cutter;
  friend class Finder;

  explicit Book(std::shared_ptr<Contents> contents) : contents_(std::move(contents)) {}
  // Runs a change on contents that nothing else sees, and then compacts them if that is due.
  Status write(const std::function<Status(Contents&)>& change);

  std::shared_ptr<Contents> contents_;
};

}  // namespace ratebook
