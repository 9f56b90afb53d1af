#pragma once

#include "book/shelf/split.h"
#include "query/filter.h"

namespace ratebook {

// Which of a shelf's rows a book holds, if it lacks some.
struct Holding {
  Split split;
  ValueSet others;   // Every value that was not loaded.
  ValueSet missing;  // Those of them that a row which it lacks may fit.
  // The split field's choices in the whole book, in order and null last. Empty if there are too many to list.
  std::vector<Interval> listed;
};

// Whether a book holds every row of one table that could bear on an answer. Each check fails with NotLoaded,
// and none fails in a whole book. It may fail where the missing rows would in fact make no difference.
//
// The book and the table must outlive it, unchanged.
class Held {
 public:
  Held(const Contents& book, const NamedTable& table);

  // Whether a row can be missing at all.
  bool isPartial() const { return placement_.isSplit(); }
  bool isPlacedBy(FieldIndex field) const { return isPartial() && field == placement_.field; }
  // Whether that field's values are the split's. A field that names resources has them only if those are ids.
  bool listsSplit() const;
  // The condition that reads that field, or none.
  ConditionIndex condition() const { return condition_; }

  Status all() const;
  // The row with this id, or the knowledge that it was removed.
  Status id(const Value& id) const;
  // The rows that fit a fact of condition(). If facts are complete, one that is left out is null.
  Status fact(const std::optional<Fact>& fact, bool complete) const;
  Status facts(const Facts& facts, bool complete) const;
  // The rows that pass a filter. Tests of `ignored` at its top level are left out, as in applyFilter.
  Status rows(const Filter& filter, FieldIndex ignored = kNoField) const;

  // A write must not reach beyond the loaded values: neither the new row, nor the one that it replaces.
  Status write(const Cells& cells) const;
  Status removal(const Value& id) const;

  // For the field that places the rows. Of `own`, which are its choices in this book, it visits the loaded
  // ones with their positions, and among those in order the shelf's other choices with none.
  void forEachChoice(const std::vector<Interval>& own,
                     FunctionRef<void(const Interval&, std::optional<size_t>)> visit) const;

 private:
  const Table& rowsOfSplit() const { return book_.at(holding_->split.table).table(); }
  ValueSet lackedOf(const ValueSet& values) const;
  ValueSet lackedBy(const Filter& filter, FieldIndex ignored) const;
  Status writable(const Value& cell) const;
  Status unlessEmpty(const ValueSet& lacked) const;

  const Contents& book_;
  const NamedTable& table_;
  const Holding* holding_;
  Placement placement_;
  ConditionIndex condition_ = kNoCondition;
};

// The same for the row of a resource. A book that holds it also holds its reservations and its prices.
Status holdsResource(const Contents& book, std::string_view id);

}  // namespace ratebook
