#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "ratebook/schema.h"

// The rows of any table: naming them, reading them and writing them.
// The structs are plain values, unless they hold a Record.
namespace ratebook {

class Column;
class Table;

// What is written to a cell: a Value, which may be null, or a Rule if the field holds rules.
using Input = std::variant<Value, Rule>;
// An input for each of Schema::fields.
using NewRow = std::vector<Input>;

// A stored cell, read in place. It borrows from the Record or Schema that gave it, which must outlive it.
class Cell {
 public:
  Cell(const Column& column, uint32_t code, int decimals, bool percent = false)
      : column_(&column), code_(code), decimals_(static_cast<uint8_t>(decimals)), percent_(percent) {}

  const Field& field() const;
  Format format() const { return {field().type, decimals_}; }
  bool isNull() const { return code_ == 0; }
  // Whether it is an amount that was written as a percentage, in a table where not all must be.
  bool isPercent() const { return percent_; }
  // Within one field of one result, equal values have equal codes, from 0 through Schema::valueCount.
  uint32_t code() const { return code_; }

  // For a field that holds single values.
  Value value() const;
  // For a field that holds rules. A null cell has no terms.
  Rule rule() const;
  // Whichever of the two the field holds.
  Input input() const;

  // These copy less than `value`. Each is for a cell of its type that is not null.
  std::string_view text(TextScratch& scratch) const;
  Decimal decimal() const;
  int64_t whole() const;  // Of an integer, boolean, date or datetime.

 private:
  const Column* column_;
  uint32_t code_;
  uint8_t decimals_;
  bool percent_;
};

// A row of a result. Later writes to the book do not change it, and copying it is cheap.
// It shares one version of the book, and keeps it alive. Use it only on the thread that is using the book.
class Record {
 public:
  Record(std::shared_ptr<const Table> table, uint32_t row) : table_(std::move(table)), row_(row) {}

  std::string id() const;
  Cell idCell() const;
  Cell cell(FieldIndex field) const;
  // Nothing if the table has no such field.
  std::optional<Cell> cell(std::string_view name) const;
  // One field of many rows of one result. It is quicker than asking each, since the waits for memory overlap.
  static std::vector<Cell> cells(std::span<const Record* const> rows, FieldIndex field);
  // The row as `upsert` takes it.
  NewRow inputs() const;

 private:
  std::shared_ptr<const Table> table_;
  uint32_t row_;
};

RATEBOOK_ENUM(WhereKind, All, Any, NotAll, Field);

// A filter, as a tree. By default it keeps every row.
struct Where {
  // The rows whose cell `rule` admits. A cell that is itself a rule must admit one of the same values.
  static Where of(Key field, Rule rule) { return {WhereKind::Field, {}, std::move(field), std::move(rule)}; }
  static Where all(std::vector<Where> children) { return {WhereKind::All, std::move(children), {}, {}}; }

  WhereKind kind = WhereKind::All;
  std::vector<Where> children;
  Key field;
  Rule rule;
};

// Null cells come last in both directions.
struct OrderBy {
  Key field;
  bool descending = false;
};

// Relay's arguments. Set `first`, `last` or both.
struct PageRequest {
  std::optional<uint32_t> first;
  std::optional<uint32_t> last;
  std::optional<std::string> after;
  std::optional<std::string> before;
  bool includeCursor = false;  // Whether the row at a cursor belongs to the page.
};

// One page of a search. It shares a version of the book, as a Record does.
template <typename Item>
struct Paged {
  std::vector<Item> items;
  bool hasNext = false;
  bool hasPrevious = false;
  // The cursor of items[at]: URL-safe text that stays valid across writes, snapshots and releases.
  std::function<std::string(size_t at)> cursorOf;
};

// How one table differs from what was opened. `Row` is a Record or a NewRow.
template <typename Row>
struct TableChanges {
  std::string table;
  std::string origin;  // Names the rows that were numbered, if the ids are row numbers; or empty.
  std::vector<std::string> removed;
  std::vector<Row> upserted;
  // Of reservations: the ids in `upserted` that the opened snapshot had, and those that are blocks.
  std::vector<std::string> moved;
  std::vector<std::string> blocks;
};

}  // namespace ratebook
