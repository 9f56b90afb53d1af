#include "price/ladders.h"

#include <algorithm>
#include <set>

#include "base/sort.h"

namespace ratebook {

// The cells of a column of bands, as they were written.
struct WrittenBands {
  WrittenBands(const Column& read, const std::vector<Row>& rows)
      : column(&read), rules(read.dictionary().size()), admits(rules.size()), sameAs(rules.size()) {
    std::vector<Value> cells(rules.size());
    std::vector<Code> used;
    for (const Row row : rows) {
      const Code code = read.code(row);
      if (code == kNullCode || !cells[code].isNull()) continue;
      rules[code] = asWritten(*decodeRule(read.value(row).text, read.field().type));
      cells[code] = encodeRule(rules[code]);
      admits[code] = admittedBy(rules[code], read.field().collation);
      used.push_back(code);
    }
    sortRows(used, [&](Code left, Code right) { return cells[left].text < cells[right].text; });
    for (size_t at = 0; at < used.size(); ++at)
      sameAs[used[at]] =
          at > 0 && cells[used[at - 1]].text == cells[used[at]].text ? sameAs[used[at - 1]] : used[at];
  }

  const Column* column;
  // By code:
  std::vector<Rule> rules;
  std::vector<ValueSet> admits;
  std::vector<Code> sameAs;  // One code for all that were written alike.
};

namespace {

void settleGroup(const WrittenBands& bands, FieldIndex field, std::span<const Row> rows,
                 FunctionRef<void(Row, FieldIndex, const Value&)> change) {
  const Column& column = *bands.column;
  std::set<Number> upperEnds;
  for (const Row row : rows) {
    for (const Interval& band : bands.admits[column.code(row)].intervals()) {
      if (band.high.side == Cut::Side::Above) upperEnds.insert(band.high.value.number);
    }
  }
  for (const Row row : rows) {
    const Code code = column.code(row);
    if (code == kNullCode) continue;
    Term yielded{Operator::Yields, {}};
    for (const Interval& band : bands.admits[code].intervals()) {
      if (band.low.side == Cut::Side::Below && !band.isPoint() && upperEnds.contains(band.low.value.number))
        yielded.values.push_back(band.low.value);
    }
    Rule rule = bands.rules[code];
    if (!yielded.values.empty()) rule.terms.push_back(std::move(yielded));
    if (const Value cell = encodeRule(rule); cell.text != column.value(row).text) change(row, field, cell);
  }
}

}  // namespace

bool hasSharedEnds(const PriceSchema& schema) {
  return std::any_of(schema.conditions.begin(), schema.conditions.end(),
                     [](const Condition& condition) { return condition.traits().sharesEnds; });
}

Ladders::Ladders(const Table& table, const PriceSchema& schema, std::vector<Row> rows)
    : table_(table), conditions_(schema.conditions), rows_(std::move(rows)), written_(conditions_.size()) {
  for (size_t index = 0; index < conditions_.size(); ++index) {
    if (conditions_[index].traits().sharesEnds)
      written_[index] = std::make_shared<WrittenBands>(table.column(conditions_[index].first), rows_);
  }
}

void Ladders::forEach(ConditionIndex own, FunctionRef<bool(std::span<const Row>)> visit) const {
  const auto before = [&](Row left, Row right) {
    for (size_t index = 0; index < conditions_.size(); ++index) {
      const CellReader cell(table_, conditions_[index]);
      const auto keyOf = [&](Row row) {
        return written_[index] ? written_[index]->sameAs[cell.first(row)] : cell.key(row);
      };
      if (index != own && keyOf(left) != keyOf(right)) return keyOf(left) < keyOf(right);
    }
    return false;
  };
  std::vector<Row> rows = rows_;
  forEachGroup(rows, before, visit);
}

void Ladders::settleSharedEnds(FunctionRef<void(Row, FieldIndex, const Value&)> change) const {
  for (ConditionIndex own = 0; own < conditions_.size(); ++own) {
    if (!written_[own] || written_[own]->column->field().type == FieldType::String) continue;
    forEach(own, [&](std::span<const Row> ladder) {
      settleGroup(*written_[own], conditions_[own].first, ladder, change);
      return true;
    });
  }
}

}  // namespace ratebook
