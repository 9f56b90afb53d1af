#include "library/results.h"

#include <cassert>

#include "library/arguments.h"
#include "price/explain.h"

namespace ratebook {

std::vector<Record> Records::operator()(std::span<const Row> rows) const {
  std::vector<Record> records;
  records.reserve(rows.size());
  for (const Row row : rows) records.emplace_back(table_, row);
  return records;
}

std::vector<FieldIndex> visibleFields(const Table& table) {
  std::vector<FieldIndex> fields;
  for (FieldIndex field = 0; field < table.fieldCount(); ++field) {
    if (!table.field(field).hidden) fields.push_back(field);
  }
  return fields;
}

Match matchOf(const Lookup& lookup, const Records& records) {
  Match match;
  match.outcome = lookup.outcome();
  match.open = lookup.open();
  if (match.outcome == Outcome::Found) {
    match.price = records(lookup.candidates()[0]);
    if (lookup.prices().isUnpriced(lookup.candidates()[0])) match.outcome = Outcome::Unpriced;
  } else if (match.outcome != Outcome::None) {
    match.candidateCount = static_cast<uint32_t>(lookup.candidates().size());
    match.candidates = records(lookup.ranking().best(lookup.candidates(), kListedRows));
  }
  return match;
}

std::string Record::id() const { return table_->ids().value(row_).text; }

Cell Record::idCell() const { return {table_->ids(), table_->ids().code(row_), 0}; }

Cell Record::cell(FieldIndex field) const {
  assert(field < table_->fieldCount());
  const Column& column = table_->column(field);
  return {column, column.code(row_), table_->decimals(field), table_->isPercentage(field, row_)};
}

std::vector<Cell> Record::cells(std::span<const Record* const> rows, FieldIndex field) {
  // A field with more values than this is unlikely to have them in the processor's cache.
  constexpr Code kCachedValues = 4096;
  if (rows.empty()) return {};
  const Table& table = *rows[0]->table_;
  const Column& column = table.column(field);
  const int decimals = table.decimals(field);
  const bool marked = table.marksPercentages(field);
  std::vector<Cell> cells(rows.size(), {column, kNullCode, decimals});
  for (size_t at = 0; at < rows.size(); ++at) {
    assert(rows[at]->table_.get() == &table);
    const Row row = rows[at]->row_;
    cells[at] = {column, column.code(row), decimals, marked && table.isPercentage(field, row)};
  }
  const SortedValues& values = column.dictionary().base();
  if (values.size() <= kCachedValues) return cells;
  char touched = 0;
  for (const Cell& cell : cells) {
    if (!cell.isNull() && cell.code() < values.size()) touched |= values.touch(cell.code());
  }
  [[maybe_unused]] const volatile char kept = touched;
  return cells;
}

std::optional<Cell> Record::cell(std::string_view name) const {
  const Result<FieldIndex> field = fieldOf(*table_, std::string(name));
  return field.ok() ? std::optional(cell(*field)) : std::nullopt;
}

NewRow Record::inputs() const {
  NewRow row;
  for (const FieldIndex field : visibleFields(*table_)) row.push_back(cell(field).input());
  return row;
}

const Field& Cell::field() const { return column_->field(); }

Value Cell::value() const {
  assert(!field().holdsRules());
  Value value = column_->dictionary().value(code_);
  if (!isNull()) value.decimals = decimals_;
  value.percent = percent_;
  return value;
}

Rule Cell::rule() const {
  assert(field().holdsRules());
  if (isNull()) return {};
  TextScratch scratch;
  Rule rule = asWritten(*decodeRule(column_->dictionary().text(code_, scratch), field().type));
  for (Term& term : rule.terms) {
    for (Value& value : term.values) value.decimals = decimals_;
  }
  return rule;
}

Input Cell::input() const { return field().holdsRules() ? Input(rule()) : Input(value()); }

std::string_view Cell::text(TextScratch& scratch) const {
  assert(!isNull() && !field().holdsRules() && field().type == FieldType::String);
  return column_->dictionary().text(code_, scratch);
}

Decimal Cell::decimal() const {
  assert(!isNull() && !field().storesText());
  const Dictionary& dictionary = column_->dictionary();
  if (dictionary.inBase(code_) && decimals_ == column_->base().decimals)
    return {dictionary.base().units(code_), decimals_};
  return Decimal::of(dictionary.number(code_), decimals_);
}

int64_t Cell::whole() const {
  assert(!isNull() && !field().storesText() && field().type != FieldType::Decimal);
  return column_->dictionary().whole(code_);
}

}  // namespace ratebook
