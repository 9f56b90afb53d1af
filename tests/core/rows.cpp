#include "core/rows.h"

#include <algorithm>

#include "base/shortcuts.h"

namespace ratebook::test {

Value text(std::string_view text) { return Value::ofText(text); }

Value whole(int64_t number) { return Value::ofWhole(number); }

Value decimal(std::string_view text) {
  const Decimal parsed = Decimal::parse(text).value();
  Value value = Value::ofScaled(parsed.number());
  value.decimals = static_cast<uint8_t>(parsed.decimals);
  return value;
}

Value rule(Operator op, std::vector<Value> values) { return encodeRule({{{op, std::move(values)}}}); }

Field idField(std::string name) { return {std::move(name), FieldType::String, Collation::Ids}; }

std::string show(const Value& value) {
  if (value.kind != Value::Kind::Numeric) return value.isNull() ? "null" : value.text;
  Buffer digits;
  writeDecimal(digits, Decimal::of(value.number));
  return std::string(digits.view());
}

std::string show(const Cells& cells) {
  std::string shown;
  for (const Value& cell : cells) shown += (shown.empty() ? "" : " ") + show(cell);
  return shown;
}

TableDraft draftOf(const std::vector<Field>& fields, const std::vector<Cells>& rows) {
  TableDraft draft;
  draft.rows = static_cast<Row>(rows.size());
  for (size_t field = 0; field < fields.size(); ++field) {
    ColumnDraft& column = draft.columns.emplace_back(fields[field]);
    for (const Cells& cells : rows) column.cells.push_back(column.add(cells[field]));
  }
  return draft;
}

std::shared_ptr<const BaseTable> baseOf(const std::vector<Field>& fields, const std::vector<Cells>& rows,
                                        std::vector<FieldIndex> sortFields) {
  TableDraft draft = draftOf(fields, rows);
  draft.sortFields = std::move(sortFields);
  auto built = buildTable(std::move(draft));
  if (!built.ok()) ADD_FAILURE() << built.error().message;
  return *built;
}

std::vector<Cells> listOf(const Rows& rows) {
  std::vector<Cells> list;
  for (const auto& entry : rows) list.push_back(entry.second);
  return list;
}

Ids idsOf(const Table& table, const std::vector<Row>& rows) {
  Ids ids;
  for (const Row row : rows) ids.push_back(table.ids().value(row).text);
  return ids;
}

Ids idsIn(const Table& table, const RowSet& rows) {
  std::vector<Row> listed;
  rows.appendTo(listed);
  return sorted(idsOf(table, listed));
}

Ids sorted(Ids ids) {
  std::sort(ids.begin(), ids.end());
  return ids;
}

int naiveCompare(const Value& left, const Value& right, Collation collation) {
  if (left.kind == Value::Kind::Numeric) return left.number < right.number ? -1 : left.number > right.number;
  const auto digits = [](const std::string& id) {
    return id.find_first_not_of("0123456789") == std::string::npos ? id.size() : SIZE_MAX;
  };
  if (collation == Collation::Ids && digits(left.text) != digits(right.text))
    return digits(left.text) < digits(right.text) ? -1 : 1;
  return left.text.compare(right.text);
}

bool naiveAdmits(const Rule& rule, const Value& value, Collation collation) {
  for (const Term& term : rule.terms) {
    bool listed = false;
    bool anyNull = value.isNull();
    for (const Value& each : term.values) {
      listed |= each.kind == value.kind && naiveCompare(each, value) == 0;
      anyNull |= each.isNull();
    }
    bool holds = listed != (term.op == Operator::Ne || term.op == Operator::NotIn);
    if (term.op >= Operator::Between) {
      if (anyNull) return false;
      const int order = naiveCompare(value, term.values[0], collation);
      holds = term.op == Operator::Gt    ? order > 0
              : term.op == Operator::Gte ? order >= 0
              : term.op == Operator::Lt  ? order < 0
              : term.op == Operator::Lte ? order <= 0
                                         : order >= 0 && naiveCompare(value, term.values[1], collation) <= 0;
    }
    if (!holds) return false;
  }
  return true;
}

Rule randomRule(Random& random, FunctionRef<Value()> draw) {
  Rule rule;
  rule.terms.resize(random.oneIn(5) ? 2 : 1);
  for (Term& term : rule.terms) {
    term.op = static_cast<Operator>(random.between(1, 9));
    term.values.resize(term.op == Operator::Between ? 2 : term.takesList() ? random.pick({1, 2, 3, 12}) : 1);
    for (Value& value : term.values) value = draw();
  }
  return rule;
}

void forEachSeedAndMode(uint64_t seeds, void (*scenario)(Random&)) {
  for (uint64_t seed = 1; seed <= seeds; ++seed) {
    for (const Shortcuts mode : {Shortcuts::WhenWorthIt, Shortcuts::Never, Shortcuts::Always}) {
      SCOPED_TRACE("seed " + std::to_string(seed) + ", Shortcuts " + std::to_string(static_cast<int>(mode)));
      Random random(seed);
      shortcuts = mode;
      scenario(random);
      shortcuts = Shortcuts::WhenWorthIt;
      if (testing::Test::HasFailure()) return;
    }
  }
}

}  // namespace ratebook::test
