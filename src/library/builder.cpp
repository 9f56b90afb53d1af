#include "ratebook/builder.h"

#include <algorithm>
#include <map>
#include <set>

#include "base/json.h"
#include "base/limits.h"
#include "base/sort.h"
#include "book/numbering.h"
#include "book/total/plan.h"
#include "library/inputs.h"
#include "price/ladders.h"

namespace ratebook {

// A table whose columns have been checked.
struct Builder::Pending {
  StoredTable stored;
  TableDraft draft;
  bool numbered = false;
  std::optional<PriceSchema> schema{};
};

namespace {

Status refuse(Parts message) { return fail(ErrorCode::InvalidInput, message); }

ColumnDraft& addHiddenColumn(TableDraft& draft, FieldType type) {
  return draft.columns.emplace_back(Field{"", type, Collation::CodePoint, CellForm::Single, true});
}

bool hasEmptyCell(const ColumnDraft& column) {
  return std::find(column.cells.begin(), column.cells.end(), 0) != column.cells.end();
}

// What reading the stored schema back cannot tell.
Status checkPricing(const Pricing& pricing, const NewTable& table) {
  if (pricing.stays && table.name != kPrices) return refuse({"Only the table \"prices\" can price stays."});
  const auto isUnknown = [&](FieldIndex field) { return field != kNoField && field >= table.columns.size(); };
  for (const Setting& term : pricing.terms) {
    if (!memberNamed<TermName>(term.name)) return refuse({"There is no term ", shown(term.name), "."});
  }
  std::set<std::string> names;
  for (const ConditionSchema& condition : pricing.conditions) {
    if (!names.insert(condition.name).second || isUnknown(condition.first) || isUnknown(condition.upper))
      return refuse({"The condition ", shown(condition.name),
                     " needs a name of its own, and columns that the table has."});
  }
  return isUnknown(pricing.priority) ? refuse({"The table has no column for the priority."}) : Status();
}

// A column that is true in these rows, and empty in the others.
Status addMarks(TableDraft& draft, const std::vector<uint32_t>& rows) {
  ColumnDraft& marks = addHiddenColumn(draft, FieldType::Boolean);
  marks.cells.resize(draft.rows);
  const uint32_t marked = marks.add(Value::ofWhole(1));
  for (const uint32_t row : rows) {
    if (row >= marks.cells.size()) return refuse({"There is no row ", digitsOf(row), " to mark."});
    marks.cells[row] = marked;
  }
  return {};
}

// Adds the hidden columns that it needs: zeros for a lookup's amount, and each row's place in the source.
PriceSchema layoutOf(const Pricing& pricing, TableDraft& draft) {
  PriceSchema schema{pricing.amount, pricing.priority, kNoField, pricing.prefer, {}, pricing.stays, {}, {}};
  for (const ConditionSchema& condition : pricing.conditions) schema.conditions.push_back({condition});
  if (schema.amount == kNoField) {
    schema.amount = static_cast<FieldIndex>(draft.columns.size());
    ColumnDraft& zeros = addHiddenColumn(draft, FieldType::Decimal);
    zeros.cells.resize(draft.rows, zeros.add(Value::ofWhole(0)));
  }
  if (!schema.prefers(Step::First)) return schema;
  schema.sourceOrder = static_cast<FieldIndex>(draft.columns.size());
  ColumnDraft& places = addHiddenColumn(draft, FieldType::Integer);
  for (Row row = 0; row < draft.rows; ++row) places.cells.push_back(places.add(Value::ofWhole(row + 1)));
  return schema;
}

bool hasAmountsOrNotes(const PriceSchema& schema, const TableDraft& draft) {
  for (Row row = 0; row < draft.rows; ++row) {
    const bool hasNote = schema.terms.note != kNoField && draft.columns[schema.terms.note].cells[row] != 0;
    if (hasNote == (draft.columns[schema.amount].cells[row] != 0)) return false;
  }
  return true;
}

// The schema as a snapshot would give it back.
Result<PriceSchema> readBack(const StoredTable& stored, const TableDraft& draft) {
  std::vector<Field> fields;
  fields.reserve(draft.columns.size());
  for (const ColumnDraft& column : draft.columns) fields.push_back(column.field);
  Result<PriceSchema> schema = PriceSchema::read(stored.schema, stored.settings, fields);
  if (!schema.ok() && schema.error().code == ErrorCode::InvalidInput) return schema;
  if (schema.ok() && hasAmountsOrNotes(*schema, draft) &&
      (!fields[schema->amount].hidden || schema->terms.kind == StepKind::Lookup))
    return schema;
  return refuse(
      {"The pricing does not fit the columns: the amount is a decimal in every row, and a condition reads "
       "the columns that its kind takes."});
}

// An adjustment may mix money and percentages, unless it says that all are percentages.
Status markPercentages(const PriceSchema& schema, TableDraft& draft, const std::vector<uint32_t>& rows) {
  const bool mayMix = schema.terms.kind > StepKind::Lookup && !schema.terms.percent;
  const bool compared = schema.ranksByAmount() && rows.size() != draft.rows;
  if (!rows.empty() && (!mayMix || compared)) return refuse({"This table cannot mix money and percentages."});
  if (!mayMix) return {};
  RB_TRY(addMarks(draft, rows));
  draft.columns.back().field.name = draft.columns[schema.amount].field.name;
  return {};
}

// Asks `check` about each different value of a column.
template <typename Check>
Status checkValues(const Column& column, const Check& check) {
  for (Code code = 1; code < column.dictionary().size(); ++code) {
    if (const Status checked = check(column.dictionary().value(code)); !checked.ok())
      return refuse({"The column ", shown(column.field().name), ": ", checked.error().message, "."});
  }
  return {};
}

Status checkPriceCells(const PriceTable& prices) {
  const PriceSchema& schema = prices.schema();
  if (schema.terms.refusesNegatives() && prices.table().column(schema.amount).dictionary().extent().first < 0)
    return refuse({"A discount or an included tax is written without a minus."});
  for (const Condition& condition : schema.conditions) {
    if (condition.holdsPrefixes()) RB_TRY(checkValues(prices.table().column(condition.first), checkPrefixes));
  }
  if (schema.weekday == kNoCondition) return {};
  const Column& column = prices.table().column(prices.conditions()[schema.weekday].typedField());
  return checkValues(column, [&](const Value& cell) { return checkWeekdays(column.field(), cell); });
}

Status checkRuleCells(const CalendarRules& rules, const Table& resources) {
  for (const RuleKind rule : kEvery<RuleKind>) {
    if (rules.fieldOf(rule) == kNoField) continue;
    RB_TRY(checkValues(resources.column(rules.fieldOf(rule)), [&](const Value& cell) {
      if (isStoredRule(rule, cell)) return Status();
      return refuse({shownValue(cell), " is not what normalRule gives for ", nameOf(rule)});
    }));
  }
  return {};
}

Result<std::shared_ptr<const BaseTable>> build(TableDraft draft) {
  std::vector<DuplicateId> duplicates;
  auto base = buildTable(std::move(draft), &duplicates);
  if (duplicates.empty()) return base;
  Json details;
  details.beginObject().key("duplicates").beginArray();
  for (const auto& [first, second] : duplicates)
    details.beginObject().key("first").number(first).key("second").number(second).endObject();
  base.error().details = details.endArray().endObject().view();
  return base;
}

Result<std::shared_ptr<const BaseTable>> withSharedEnds(std::shared_ptr<const BaseTable> base,
                                                        const PriceSchema& schema) {
  const Table table(base);
  std::optional<TableDraft> draft;
  std::map<std::string, uint32_t> added;  // By the field and the cell.
  Ladders(table, schema, sequence(table.rowEnd()))
      .settleSharedEnds([&](Row row, FieldIndex field, const Value& cell) {
        if (!draft) table.addTo(draft.emplace(table.emptyDraft()), table.liveRows());
        uint32_t& index = added[joined({digitsOf(field), " ", cell.text})];
        if (index == 0) index = draft->columns[field].add(cell);
        draft->columns[field].cells[row] = index;
      });
  return draft ? buildTable(std::move(*draft)) : std::move(base);
}

}  // namespace

Builder::Builder(std::string timeZone) : contents_(std::make_shared<Contents>()) {
  contents_->timeZone = std::move(timeZone);
}

Result<Builder::Pending> Builder::prepare(NewTable table, TableRole role) const {
  if (!contents_->hasRoomFor(table.name, role))
    return refuse({"The name ", shown(table.name), " is taken, or is not for a table of this role."});
  if (table.idField >= table.columns.size()) return refuse({"A table needs a column of ids."});
  const size_t rows = table.columns[table.idField].draft_->cells.size();
  if (rows > limits::kRows || table.columns.size() > limits::kFields) {
    return fail(ErrorCode::LimitExceeded, {"A table holds ", digitsOf(limits::kRows), " rows and ",
                                           digitsOf(limits::kFields), " fields at most."});
  }
  Pending pending{{table.name, role, nullptr, {}, {}, {}},
                  {static_cast<Row>(rows), {}, table.idField, {}},
                  table.numbered};
  std::set<std::string> names;
  for (NewColumn& column : table.columns) {
    RB_TRY(column.check(rows));
    const Field& field = column.draft_->field;
    if (field.hidden || !names.insert(field.name).second)
      return refuse({"The column ", shown(field.name), " needs a name of its own, and cannot be hidden."});
    pending.draft.columns.push_back(std::move(*column.draft_));
  }
  const ColumnDraft& ids = pending.draft.columns[table.idField];
  if (ids.field.type != FieldType::String || ids.field.collation != Collation::Ids ||
      ids.field.holdsRules() || hasEmptyCell(ids))
    return refuse(
        {"The ids in ", shown(ids.field.name), " must be text with Collation::Ids, and none may be empty."});
  return pending;
}

Result<Schema> Builder::add(Pending pending) {
  RB_LET(base, build(std::move(pending.draft)));
  if (pending.schema && hasSharedEnds(*pending.schema)) {
    RB_LET(settled, withSharedEnds(std::move(base), *pending.schema));
    base = settled;
  }
  pending.stored.base = base;
  if (pending.numbered) pending.stored.origin = originOf(Table(base));
  auto grown = std::make_shared<Contents>(*contents_);
  if (Status added = grown->add(std::move(pending.stored)); !added.ok()) {
    if (added.error().code == ErrorCode::InvalidInput) return added;
    return refuse({"The table, or the plan of its calendar, is not as ratebook/builder.h describes it."});
  }
  const NamedTable& table = grown->tables.back();
  if (table.prices() != nullptr) RB_TRY(checkPriceCells(*table.prices()));
  if (table.calendar() != nullptr)
    RB_TRY(checkRuleCells(table.calendar()->schema().rules, grown->resources()));
  contents_ = grown;
  return Schema({grown, &table});
}

Result<Schema> Builder::addTable(NewTable table) {
  RB_LET(pending, prepare(std::move(table), TableRole::Plain));
  return add(std::move(pending));
}

Result<Schema> Builder::addPrices(NewTable table, const Pricing& pricing,
                                  const std::vector<uint32_t>& percentages) {
  RB_TRY(checkPricing(pricing, table));
  for (const ConditionSchema& condition : pricing.conditions) {
    if (condition.first == kNoField || condition.upper == kNoField || Condition{condition}.isCycle())
      continue;
    RB_LET(faults, checkRanges(table.columns[condition.first], table.columns[condition.upper]));
    if (!faults.reversed.empty())
      return refuse({"Row ", digitsOf(faults.reversed[0] + 1), ": its range ", shown(condition.name),
                     " ends before it starts."});
  }
  RB_LET(pending, prepare(std::move(table), TableRole::Prices));
  Buffer bytes;
  layoutOf(pricing, pending.draft).write(bytes);
  pending.stored.schema = bytes.view();
  pending.stored.settings = pricing.terms;
  RB_LET(schema, readBack(pending.stored, pending.draft));
  RB_TRY(markPercentages(schema, pending.draft, percentages));
  PriceTable::planSort(schema, pending.draft);
  pending.schema = std::move(schema);
  return add(std::move(pending));
}

Result<Schema> Builder::addCalendar(NewTable table, const CalendarPlan& plan,
                                    const std::vector<uint32_t>& blocks) {
  using namespace reservation;
  if (contents_->find(kResources) == nullptr)
    return refuse({"A calendar needs resources. Add that table first."});
  if (table.columns.size() <= kSeats)
    return refuse({"Reservations need an id, a resource, from, to and seats."});
  RB_LET(faults, checkRanges(table.columns[kFrom], table.columns[kTo]));
  if (!faults.reversed.empty())
    return refuse({"Row ", digitsOf(faults.reversed[0] + 1), ": the reservation ends before it starts."});
  RB_LET(pending, prepare(std::move(table), TableRole::Reservations));
  pending.draft.sortFields = {kResource, kFrom};
  RB_TRY(addMarks(pending.draft, blocks));
  for (const Setting& setting : plan.rules) {
    const std::optional<RuleKind> rule = memberNamed<RuleKind>(setting.name);
    if (!rule) return refuse({"There is no calendar rule ", shown(setting.name), "."});
    const Result<Value> value = normalRule(*rule, setting.value);
    if (!value.ok()) return about("The rule " + setting.name, ErrorCode::InvalidInput, value.error());
    pending.stored.settings.push_back({setting.name, *value, setting.field});
  }
  if (plan.offsets.empty() && contents_->timeZone != "UTC")
    return refuse({"A calendar in ", shown(contents_->timeZone), " needs that zone's offsets."});
  const LocalTime time(plan.offsets.empty() ? std::vector<ZoneOffset>(1) : plan.offsets);
  Buffer bytes;
  CalendarSchema{plan.bounds, plan.listedDaysOnly, {}, time}.write(bytes);
  pending.stored.schema = bytes.view();
  return add(std::move(pending));
}

Result<Bytes> Builder::finish() const {
  if (hasTerms(*contents_)) RB_TRY(Plan::of(*contents_));
  return contents_->save();
}

}  // namespace ratebook
