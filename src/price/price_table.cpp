#include "price/price_table.h"

#include <algorithm>

#include "base/json.h"
#include "base/sort.h"
#include "price/ladders.h"

namespace ratebook {

namespace {

// How many runs of a sort column a look-up follows. The columns with the fewest go first.
enum class Branching : uint8_t { Resource, One, Few, Many };

Branching branchingOf(const PriceSchema& schema, ConditionIndex index, const TableDraft& draft) {
  // A search for stays looks up one resource after another, with many dates.
  if (schema.stays && index == schema.stays->resource) return Branching::Resource;
  const Condition& condition = schema.conditions[index];
  if (condition.isBand()) return Branching::Many;
  const std::vector<uint32_t>& cells = draft.columns[condition.first].cells;
  const bool saysAny = std::find(cells.begin(), cells.end(), 0) != cells.end();
  return !condition.holdsValues() || saysAny ? Branching::Few : Branching::One;
}

}  // namespace

void PriceTable::planSort(const PriceSchema& schema, TableDraft& draft) {
  std::vector<Branching> branching(schema.conditions.size());
  for (ConditionIndex index = 0; index < branching.size(); ++index)
    branching[index] = branchingOf(schema, index, draft);
  for (const Branching next : {Branching::Resource, Branching::One, Branching::Few, Branching::Many}) {
    for (ConditionIndex index = 0; index < branching.size(); ++index) {
      for (const FieldIndex field : {schema.conditions[index].first, schema.conditions[index].upper}) {
        if (branching[index] == next && field != kNoField) draft.sortFields.push_back(field);
      }
    }
  }
}

Result<PriceTable> PriceTable::open(std::shared_ptr<const BaseTable> base, std::string_view schemaBytes,
                                    const std::vector<Setting>& settings) {
  std::vector<Field> fields;
  for (const BaseColumn& column : base->columns) fields.push_back(column.field);
  Result<PriceSchema> schema = PriceSchema::read(schemaBytes, settings, fields);
  if (!schema.ok()) return corrupt("the price conditions cannot be read");
  auto layout = std::make_shared<Layout>(Layout{std::move(*schema), {}, {}});
  for (const FieldIndex required : {layout->schema.amount, layout->schema.sourceOrder}) {
    const bool mayBeEmpty = required == layout->schema.amount && layout->schema.terms.note != kNoField;
    if (required != kNoField && !mayBeEmpty && base->columns[required].hasNull)
      return corrupt("a price is incomplete");
  }
  std::vector<FieldIndex> unclaimed = base->sortFields;
  for (const Condition& condition : layout->schema.conditions) {
    auto& levels = layout->levels.emplace_back();
    for (size_t part = 0; part < 2; ++part) {
      const FieldIndex field = part == 0 ? condition.first : condition.upper;
      if (field == kNoField) continue;
      const auto found = std::find(unclaimed.begin(), unclaimed.end(), field);
      if (found == unclaimed.end()) return corrupt("the prices are not sorted by their conditions");
      levels[part] = static_cast<uint32_t>(found - unclaimed.begin());
      *found = kNoField;
    }
  }
  return PriceTable(Table(std::move(base)), std::move(layout));
}

int64_t PriceTable::slowAmount(Code code) const {
  if (code == kNullCode) return INT64_MAX;
  const Column& column = table_.column(schema().amount);
  const int decimals = table_.decimals(schema().amount);
  if (!column.dictionary().inBase(code))
    return static_cast<int64_t>(column.dictionary().number(code) / unitOf(decimals));
  return column.dictionary().base().units(code) *
         static_cast<int64_t>(powerOfTen(decimals - column.base().decimals));
}

PriceTable::Derived& PriceTable::derived() const {
  if (!derived_) derived_ = std::make_shared<Derived>();
  return *derived_;
}

std::shared_ptr<ChoiceList>& PriceTable::choiceCache(ConditionIndex condition) const {
  derived().choices.resize(conditions().size());
  return derived().choices[condition];
}

void PriceTable::noteElsewhere(std::vector<FieldValue> values) {
  layout_ = std::make_shared<Layout>(Layout{schema(), layout_->levels, std::move(values)});
  changed();
}

std::vector<uint32_t> PriceTable::usesOf(FieldIndex field) const {
  std::vector<uint32_t> uses = table_.liveUses(field);
  for (const FieldValue& each : layout_->elsewhere) {
    if (each.field == field) ++uses[table_.column(field).dictionary().find(each.value)];
  }
  return uses;
}

Decimal PriceTable::flat(Row row) const {
  return Decimal::of(table_.column(terms().flat).value(row).number, table_.decimals(terms().flat));
}

uint32_t PriceTable::percentageCount() const {
  if (terms().percent) return table_.size();
  if (!table_.marksPercentages(schema().amount)) return 0;
  return table_.size() - table_.liveCounts(table_.fieldCount() - 1)[kNullCode];
}

bool PriceTable::holdsOnlyMoney() const {
  return !table_.field(schema().amount).hidden && percentageCount() == 0;
}

Status PriceTable::check(const Cells& cells) const {
  const auto refuse = [&](Parts fault) {
    return fail(ErrorCode::InvalidInput,
                {"Price ", shown(cells[table_.idField()].text), ": ", joined(fault), "."});
  };
  const Value& amount = cells[schema().amount];
  const bool hasNote = terms().note != kNoField && !cells[terms().note].isNull();
  if (hasNote && !amount.isNull()) return refuse({"it has both an amount and a note; leave one empty"});
  if (amount.isNull() && !hasNote)
    return refuse({shown(table_.field(schema().amount).name), " is empty; every price needs an amount"});
  if (amount.percent && !terms().percent && !table_.marksPercentages(schema().amount))
    return refuse({"only an adjustment can be a percentage"});
  if (amount.number < 0 && terms().refusesNegatives())
    return refuse({"a discount or an included tax is written without a minus"});
  for (const Condition& condition : conditions()) {
    const Field& field = table_.field(condition.typedField());
    if (condition.holdsRules() && !cells[condition.first].isNull() &&
        admittedBy(*decodeRule(cells[condition.first].text, field.type), field.collation)
            .intervals()
            .empty()) {
      return refuse({"the rule in ", shown(field.name), " admits no value"});
    }
    if (!condition.hasBothEnds() || condition.isCycle() || cells[condition.upper].isNull()) continue;
    if (compareValues(cells[condition.first], cells[condition.upper], field.collation) > 0) {
      return refuse({"its range ", shown(condition.name), " ends before it starts"});
    }
  }
  return {};
}

// `lowest` cannot compare 10% with 5.00.
Status PriceTable::checkComparable(const std::vector<Cells>& rows) const {
  if (!schema().ranksByAmount() || !table_.marksPercentages(schema().amount)) return {};
  size_t percentages = percentageCount();
  size_t all = table_.size() + rows.size();
  for (const Cells& cells : rows) {
    percentages += cells[schema().amount].percent ? 1 : 0;
    if (const Row replaced = table_.find(cells[table_.idField()]); replaced != kNoRow) {
      percentages -= isPercentage(replaced) ? 1 : 0;
      --all;
    }
  }
  if (percentages == 0 || percentages >= all) return {};
  return fail(ErrorCode::InvalidInput,
              {"A table that prefers the lowest or highest cannot mix money and percentages."});
}

Status PriceTable::upsert(std::vector<Cells> rows) {
  const FieldIndex amount = schema().amount;
  for (Cells& cells : rows) {
    if (table_.field(amount).hidden) cells[amount] = Value::ofWhole(0);
    RB_TRY(check(cells));
    if (table_.marksPercentages(amount)) cells.back() = cells[amount].percent ? Value::ofWhole(1) : Value();
  }
  RB_TRY(checkComparable(rows));
  RB_TRY(table_.admits(rows));
  const bool sharesEnds = hasSharedEnds(schema());
  std::vector<Row> touched;
  for (Cells& cells : rows) {
    if (sharesEnds) touched.push_back(table_.find(cells[table_.idField()]));
    if (const FieldIndex field = schema().sourceOrder; field != kNoField) {
      // A replaced row keeps its place in the source; a new one comes last.
      const Column& order = table_.column(field);
      const Row replaced = table_.find(cells[table_.idField()]);
      cells[field] = replaced != kNoRow ? order.value(replaced)
                                        : Value::ofScaled(order.dictionary().extent().second + kOne);
    }
    cells[amount].percent = false;
    const Row row = table_.put(cells);
    if (sharesEnds) touched.push_back(row);
  }
  settleBeside(std::move(touched));
  changed();
  return {};
}

void PriceTable::remove(const std::vector<Value>& ids) {
  std::vector<Row> touched;
  for (const Value& id : ids) {
    if (touched.emplace_back(table_.find(id)) != kNoRow) table_.erase(touched.back());
  }
  settleBeside(std::move(touched));
  changed();
}

// Settles the shared ends of the live rows that have the cells of one of these, but for the bands.
void PriceTable::settleBeside(std::vector<Row> touched) {
  if (!hasSharedEnds(schema())) return;
  std::erase(touched, kNoRow);
  std::vector<FieldIndex> fields = table_.base().sortFields;
  for (ConditionIndex index = 0; index < conditions().size(); ++index) {
    if (conditions()[index].traits().sharesEnds) fields[levelsOf(index)[0]] = kNoField;
  }
  const auto before = [&](Row left, Row right) {
    for (const FieldIndex field : fields) {
      if (field != kNoField && table_.column(field).code(left) != table_.column(field).code(right))
        return table_.column(field).code(left) < table_.column(field).code(right);
    }
    return false;
  };
  std::vector<Row> beside;
  std::vector<Row> found;
  forEachGroup(touched, before, [&](std::span<const Row> alike) {
    std::vector<Predicate> tests(fields.size());
    std::vector<const Predicate*> levels(fields.size());
    for (size_t at = 0; at < fields.size(); ++at) {
      if (fields[at] == kNoField) continue;
      CodeSet codes;
      codes.add(table_.column(fields[at]).code(alike[0]));
      codes.seal();
      levels[at] = &(tests[at] = {table_.column(fields[at]), std::move(codes)});
    }
    table_.match(levels, found);
    for (const Row row : found) beside.push_back(row);
    return true;
  });
  // A row may change in two columns, so each change starts from the row that has its id by then.
  Ladders(table_, schema(), std::move(beside))
      .settleSharedEnds([&](Row row, FieldIndex field, const Value& cell) {
        Cells cells = table_.cells(table_.find(table_.ids().value(row)));
        cells[field] = cell;
        table_.put(cells);
      });
}

void PriceTable::tidy() {
  const uint64_t before = table_.overlay().serial();
  table_.tidy();
  if (table_.overlay().serial() != before) changed();
}

Result<PriceTable> PriceTable::withRows(const Table& rows) const {
  RB_LET(base, rows.compacted());
  PriceTable copy(Table(std::move(base)), layout_);
  copy.changed();
  return copy;
}

void PriceTable::changed() {
  for (const auto& [field, value] : layout_->elsewhere) table_.intern(field, value);
  derived_.reset();
  isSlow_ = terms().note != kNoField ||
            table_.decimals(schema().amount) != table_.column(schema().amount).base().decimals;
}

uint64_t cellKeyOf(const PriceTable& prices, ConditionIndex index, Row row) {
  return CellReader(prices.table(), prices.conditions()[index]).key(row);
}

bool sameCells(const PriceTable& prices, ConditionMask conditions, Row left, Row right) {
  for (ConditionIndex index = 0; index < prices.conditions().size(); ++index) {
    if ((conditions & bitOf(index)) != 0 && cellKeyOf(prices, index, left) != cellKeyOf(prices, index, right))
      return false;
  }
  return true;
}

}  // namespace ratebook
