// Writing to the tables of a Book, and carrying its changes to another.
#include <algorithm>
#include <set>

#include "base/json.h"
#include "book/changes.h"
#include "book/numbering.h"
#include "library/arguments.h"
#include "library/inputs.h"
#include "library/results.h"

namespace ratebook {

namespace {

Result<std::vector<Cells>> storedRows(const Contents& book, const NamedTable& table,
                                      std::vector<NewRow> rows) {
  std::vector<Cells> stored;
  stored.reserve(rows.size());
  const Held held(book, table);
  for (NewRow& row : rows) {
    Result<Cells> cells = storedRow(book, table, std::move(row));
    if (!cells.ok()) {
      const std::string subject = "Row " + digitsOf(static_cast<int64_t>(stored.size()) + 1);
      return about(subject, ErrorCode::InvalidInput, cells.error());
    }
    RB_TRY(held.write(*cells));
    stored.push_back(std::move(*cells));
  }
  return stored;
}

Status holdsRemoved(const Contents& book, const NamedTable& table, const std::vector<std::string>& ids) {
  const Held held(book, table);
  for (size_t at = 0; at < ids.size() && held.isPartial(); ++at) RB_TRY(held.removal(Value::ofText(ids[at])));
  return {};
}

// The same changes, with rows of another type.
template <typename To, typename From>
TableChanges<To> withRows(const TableChanges<From>& changes, std::vector<To> rows) {
  return {changes.table, changes.origin, changes.removed, std::move(rows), changes.moved, changes.blocks};
}

Result<TableChanges<Cells>> storedChanges(const Contents& book, TableChanges<NewRow> changes) {
  RB_LET(table, tableNamed(book, changes.table));
  RB_LET(rows, storedRows(book, *table, std::move(changes.upserted)));
  RB_TRY(holdsRemoved(book, *table, changes.removed));
  RB_TRY(holdsRemoved(book, *table, changes.moved));
  if (table->calendar() != nullptr) {
    const std::set<std::string> blocks(changes.blocks.begin(), changes.blocks.end());
    for (Cells& cells : rows) reservation::markBlock(cells, blocks.contains(cells[reservation::kId].text));
  }
  return withRows(changes, std::move(rows));
}

// A row of another book, whose fields may stand in another order.
Result<NewRow> inputsFor(const Table& table, const Record& record) {
  NewRow row;
  size_t taken = 0;
  for (const FieldIndex index : visibleFields(table)) {
    const Field& field = table.field(index);
    const std::optional<Cell> cell = record.cell(field.name);
    const bool fits = cell && (cell->field().type == field.type ||
                               (isNumeric(cell->field().type) && isNumeric(field.type)));
    row.push_back(fits ? cell->input() : Input());
    taken += fits ? 1 : 0;
  }
  if (taken == record.inputs().size()) return row;
  return fail(ErrorCode::UnknownField, {"The row ", shown(record.id()),
                                        " has a field that this book lacks, or has with another type."});
}

void markReservations(const NamedTable& table, const std::vector<Row>& upserted,
                      TableChanges<Record>& changes) {
  const Table before = table.original();
  for (const Row row : upserted) {
    const Value id = table.table().ids().value(row);
    if (before.find(id) != kNoRow) changes.moved.push_back(id.text);
    if (reservation::isBlock(table.table(), row)) changes.blocks.push_back(id.text);
  }
}

}  // namespace

Status Book::upsert(std::string_view table, std::vector<NewRow> rows) {
  RB_LET(named, tableNamed(*contents_, table));
  if (named->calendar() != nullptr)
    return fail(ErrorCode::InvalidQuery, {"Reservations must pass the calendar's rules. Use reserve."});
  RB_LET(stored, storedRows(*contents_, *named, std::move(rows)));
  return write([&](Contents& book) { return book.upsert(table, std::move(stored)); });
}

Result<uint32_t> Book::remove(std::string_view table, const std::vector<std::string>& ids) {
  RB_LET(named, tableNamed(*contents_, table));
  RB_TRY(holdsRemoved(*contents_, *named, ids));
  const uint32_t before = named->table().size();
  RB_TRY(write([&](Contents& book) {
    book.remove(table, ids);
    return Status();
  }));
  return before - contents_->at(table).table().size();
}

std::vector<TableChanges<Record>> Book::changes() const {
  std::vector<TableChanges<Record>> all;
  for (const NamedTable& table : contents_->tables) {
    TableDifference difference = differenceOf(table);
    if (difference.upserted.empty() && difference.removed.empty()) continue;
    TableChanges<Record>& changes = all.emplace_back();
    changes.table = table.name;
    changes.origin = contents_->at(numberedBy(table.name)).origin;
    changes.removed = std::move(difference.removed);
    changes.upserted = Records(contents_, table.table())(difference.upserted);
    if (table.calendar() != nullptr) markReservations(table, difference.upserted, changes);
  }
  return all;
}

Status Book::apply(std::vector<TableChanges<NewRow>> changes) {
  ChangeSet set;
  for (TableChanges<NewRow>& each : changes) {
    if (std::any_of(set.begin(), set.end(), [&](const auto& other) { return other.table == each.table; }))
      return fail(ErrorCode::InvalidInput, {"The changes name the table ", shown(each.table), " twice."});
    RB_LET(stored, storedChanges(*contents_, std::move(each)));
    set.push_back(std::move(stored));
  }
  return write([&](Contents& book) { return applyChanges(book, std::move(set)); });
}

Status Book::apply(const std::vector<TableChanges<Record>>& changes) {
  std::vector<TableChanges<NewRow>> inputs;
  for (const TableChanges<Record>& each : changes) {
    RB_LET(table, tableNamed(*contents_, each.table));
    std::vector<NewRow> rows;
    rows.reserve(each.upserted.size());
    for (const Record& record : each.upserted) {
      RB_LET(row, inputsFor(table->table(), record));
      rows.push_back(std::move(row));
    }
    inputs.push_back(withRows(each, std::move(rows)));
  }
  return apply(std::move(inputs));
}

}  // namespace ratebook
