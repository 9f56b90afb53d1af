#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ratebook/book.h"

namespace ratebook {

class ColumnDraft;

// What a column's text must be.
RATEBOOK_ENUM(CellRole, Plain, Weekdays, Prefixes);

// A column on its way into a snapshot. It owns its cells. One thread may use it at a time.
class NewColumn {
 public:
  explicit NewColumn(Field field = {}, std::vector<Input> cells = {});
  NewColumn(NewColumn&& other) noexcept;
  NewColumn& operator=(NewColumn&& other) noexcept;
  ~NewColumn();

  // Adds a row. A cell that does not fit the field makes the builder refuse the table.
  void add(Input cell);
  // For a column with few values: add each value once, then replace those rows by the ones at `positions`.
  void repeat(std::vector<uint32_t> positions);

 private:
  friend class Builder;

  Status check(size_t rows) const;

  std::unique_ptr<ColumnDraft> draft_;
  std::string fault_;
};

// Columns with the same number of rows.
struct NewTable {
  std::string name;
  std::vector<NewColumn> columns;
  FieldIndex idField = 0;  // Text with Collation::Ids, and another value in every row.
  bool numbered = false;   // Whether the ids are only row numbers. Other data then refuses its changes.
};

// Sorts, packs and indexes tables into a snapshot. The same rows in any order give the same bytes.
// It owns the tables that it was given. Use it, its copies and the Schemas that it gave on one thread at a
// time.
//
// A table that is refused leaves the builder as it was. If ids repeat, the error's details list the first 20
// pairs of rows, as in {"duplicates":[{"first":0,"second":7}]}.
class Builder {
 public:
  // An IANA name.
  explicit Builder(std::string timeZone = "UTC");

  Result<Schema> addTable(NewTable table);
  // `percentages` lists the rows of an adjustment whose amounts are percentages, where not all must be.
  Result<Schema> addPrices(NewTable table, const Pricing& pricing,
                           const std::vector<uint32_t>& percentages = {});
  // Add kResources first. The table is named kReservations, and starts with id, resource (both with
  // Collation::Ids), from, to (datetimes) and seats (an integer), none with an empty cell. `blocks` lists the
  // rows that take every seat.
  Result<Schema> addCalendar(NewTable table, const CalendarPlan& plan,
                             const std::vector<uint32_t>& blocks = {});

  // Fails if the steps of a total do not fit together.
  Result<Bytes> finish() const;

  // The rest let an importer report every faulty row of a file, with its line, before it adds the table.

  struct CellFault {
    std::string problem;
    bool lacksSubject = false;  // Whether `problem` should follow the cell, as its file spells it.
  };
  // What is wrong with a cell of a column that has `decimals` decimals.
  static std::optional<CellFault> checkCell(const Field& field, int decimals, CellRole role, Input cell);

  struct RangeFaults {
    std::vector<uint32_t> reversed;  // The rows that end before they start,
    std::vector<uint32_t> empty;     // and those that end where they start.
  };
  static Result<RangeFaults> checkRanges(const NewColumn& starts, const NewColumn& ends);

 private:
  struct Pending;

  Result<Pending> prepare(NewTable table, TableRole role) const;
  Result<Schema> add(Pending pending);

  std::shared_ptr<Contents> contents_;
};

}  // namespace ratebook
