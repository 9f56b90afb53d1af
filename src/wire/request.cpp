#include "wire/request.h"

#include <cmath>

#include "base/limits.h"

namespace ratebook {

namespace {

enum class Tag : uint8_t { Null, Text, Whole, Decimal };

constexpr int64_t kLargestWhole = int64_t{1} << 53;

bool isStorable(const Value& value, const Field& field) {
  if (value.kind != Value::Kind::Numeric) return true;
  const Number unit = field.type == FieldType::Decimal ? unitOf(value.decimals) : kOne;
  return value.number % unit == 0 && fitsInt64(value.number / unit) &&
         field.holds(static_cast<int64_t>(value.number / unit));
}

Rule readRule(Reader& in, FieldType type) {
  Rule rule;
  rule.terms.resize(in.count());
  for (Term& term : rule.terms) {
    term.op = in.choice<Operator>();
    term.values.resize(in.count());
    for (Value& value : term.values) value = readValue(in);
  }
  in.expect(isRuleOver(rule, type));
  return in.ok() ? rule : Rule();
}

}  // namespace

int64_t readWhole(Reader& in, int64_t most) {
  const double number = in.f64();
  in.expect(std::abs(number) <= static_cast<double>(most) && number == std::floor(number));
  return in.ok() ? static_cast<int64_t>(number) : 0;
}

Value readValue(Reader& in) {
  const Tag tag = in.choice(Tag::Decimal);
  if (tag == Tag::Whole) return Value::ofWhole(readWhole(in, kLargestWhole));
  const std::string_view text = tag == Tag::Null ? "" : in.text();
  if (text.empty()) return {};
  if (tag == Tag::Text) return Value::ofText(text);
  const auto decimal = Decimal::parse(text);
  in.expect(decimal.has_value());
  Value value = Value::ofNumber(decimal.value_or(Decimal{}).number());
  value.decimals = static_cast<uint8_t>(decimal.value_or(Decimal{}).decimals);
  return value;
}

Value readId(Reader& in) {
  Value id = readValue(in);
  in.expect(id.suits(FieldType::String));
  return id;
}

std::vector<Value> readIds(Reader& in) {
  std::vector<Value> ids(in.count());
  for (Value& id : ids) id = readId(in);
  return ids;
}

Value readCell(Reader& in, const Field& field) {
  if (!field.holdsRules()) {
    Value value = readValue(in);
    in.expect(value.suits(field.type) && isStorable(value, field));
    return in.ok() ? value : Value();
  }
  const Rule rule = readRule(in, field.type);
  for (const Term& term : rule.terms) {
    for (const Value& value : term.values) in.expect(!value.isNull() && isStorable(value, field));
  }
  return in.ok() && !rule.terms.empty() ? encodeRule(rule) : Value();
}

Cells readCells(Reader& in, const Table& table) {
  Cells cells(table.fieldCount());
  for (FieldIndex field = 0; field < cells.size(); ++field) {
    if (!table.field(field).hidden) cells[field] = readCell(in, table.field(field));
  }
  in.expect(!cells[table.idField()].isNull());
  return cells;
}

std::vector<Cells> readRows(Reader& in, const Table& table) {
  std::vector<Cells> rows;
  for (uint32_t left = in.count(); left > 0 && in.ok(); --left) rows.push_back(readCells(in, table));
  return rows;
}

std::vector<FieldIndex> readFields(Reader& in, const Table& table) {
  std::vector<FieldIndex> fields(in.count(limits::kFields));
  for (FieldIndex& field : fields) field = in.index(table.fieldCount());
  return fields;
}

ValueSet readValueSet(Reader& in, const Field& field) {
  return admittedBy(readRule(in, field.type), field.collation);
}

Filter readFilter(Reader& in, const Table& table, uint32_t depth) {
  Filter filter;
  filter.kind = in.choice(Filter::Kind::Field);
  // Each level of a `where` is a list and an object in it.
  in.expect(depth <= 2 * limits::kFilterDepth + 1);
  if (filter.kind == Filter::Kind::Field) {
    filter.field = in.index(table.fieldCount());
    filter.values = readValueSet(in, table.field(filter.field));
    return filter;
  }
  for (uint32_t left = in.count(); left > 0 && in.ok(); --left)
    filter.children.push_back(readFilter(in, table, depth + 1));
  return filter;
}

SortKey readSortKey(Reader& in, const Table& table) { return {in.index(table.fieldCount()), in.flag()}; }

PageRequest readPageRequest(Reader& in) {
  PageRequest request;
  if (in.flag()) request.first = in.u32();
  if (in.flag()) request.last = in.u32();
  if (in.flag()) request.after = in.text();
  if (in.flag()) request.before = in.text();
  request.includeCursor = in.flag();
  in.expect(request.first || request.last);
  return request;
}

Fact readFact(Reader& in, const PriceTable& prices, ConditionIndex condition) {
  Fact fact(in.count());
  for (Value& value : fact) {
    value = readValue(in);
    in.expect(value.suits(prices.table().field(prices.conditions()[condition].typedField()).type));
  }
  return fact;
}

Facts readFacts(Reader& in, const PriceTable& prices) {
  Facts facts(prices.conditions().size());
  for (uint32_t left = in.count(); left > 0; --left) {
    const ConditionIndex condition = in.index(facts.size());
    if (!in.ok()) break;
    facts[condition] = readFact(in, prices, condition);
  }
  return facts;
}

Ask readAsk(Reader& in) {
  return {{readWhole(in, kFarthestInstant), readWhole(in, kFarthestInstant)}, readWhole(in, kLargestWhole)};
}

Status finish(const Reader& in) {
  if (in.finished()) return {};
  return fail(
      ErrorCode::InvalidQuery,
      {"The engine cannot read the request. Check that the wasm option names this version's ratebook.wasm."});
}

}  // namespace ratebook
