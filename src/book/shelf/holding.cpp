#include "book/shelf/holding.h"

#include <algorithm>

#include "base/json_value.h"
#include "price/currency/currencies.h"

namespace ratebook {

namespace {

constexpr size_t kValuesInMessage = 5;

bool has(const NamedTable& table, const Value& id) {
  return table.table().find(id) != kNoRow || table.original().find(id) != kNoRow;
}

bool allPoints(const ValueSet& values) {
  return std::all_of(values.intervals().begin(), values.intervals().end(),
                     [](const Interval& each) { return each.isPoint(); });
}

bool hasAll(const NamedTable& table, const ValueSet& ids) {
  return allPoints(ids) && std::all_of(ids.intervals().begin(), ids.intervals().end(),
                                       [&](const Interval& each) { return has(table, each.low.value); });
}

// The intersection. `many` may have thousands of gaps, so single values are looked up in it.
ValueSet among(const ValueSet& values, const ValueSet& many) {
  const auto isAmong = [&](const Interval& each) { return !each.isPoint() || many.has(each.low.value); };
  const bool mayMeet = (values.hasNull() && many.hasNull()) ||
                       std::any_of(values.intervals().begin(), values.intervals().end(), isAmong);
  return mayMeet ? values.intersection(many) : ValueSet();
}

// The values that are known to be among `lacked`.
std::vector<Value> namesIn(const ValueSet& lacked, const std::vector<Interval>& listed) {
  std::vector<Value> names;
  for (const Interval& each : allPoints(lacked) ? lacked.intervals() : listed) {
    if (each.isPoint() && lacked.has(each.low.value)) names.push_back(each.low.value);
  }
  if (allPoints(lacked) && lacked.hasNull()) names.push_back({});
  return names;
}

}  // namespace

Held::Held(const Contents& book, const NamedTable& table)
    : book_(book), table_(table), holding_(book.holding.get()) {
  if (holding_ == nullptr) return;
  placement_ = placementOf(table, holding_->split);
  const PriceTable* prices = table.prices();
  for (ConditionIndex index = 0; prices != nullptr && index < prices->conditions().size(); ++index) {
    const Condition& each = prices->conditions()[index];
    if (condition_ == kNoCondition && each.namesValues() && isPlacedBy(each.first)) condition_ = index;
  }
}

Status Held::unlessEmpty(const ValueSet& lacked) const {
  if (lacked.isEmpty()) return {};
  const Field& field = rowsOfSplit().field(holding_->split.field);
  const Format format{field.type, rowsOfSplit().decimals(holding_->split.field)};
  const std::vector<Value> names = namesIn(lacked, holding_->listed);
  Json details;
  details.beginObject().key("values").beginArray();
  std::string shownNames;
  for (size_t at = 0; at < names.size(); ++at) {
    writeValue(details, names[at], format);
    if (at > kValuesInMessage) continue;
    Json name;
    writeValue(name, names[at], format);
    shownNames += at == 0 ? "" : ", ";
    shownNames += at == kValuesInMessage ? "…" : names[at].text.empty() ? name.view() : shown(names[at].text);
  }
  details.endArray().endObject();
  constexpr std::string_view kAdvice =
      "Open the shelf with those in \"only\" too, or keep to the loaded ones by a fact, a filter or an id.";
  return fail(ErrorCode::NotLoaded,
              {"This book holds only some values of ", shown(field.name), ", and this may need ",
               names.empty() ? "others" : shownNames, ". ", kAdvice},
              std::string(details.view()));
}

// The values of the split that are needed for the rows whose placing cell fits `values`, and are not loaded.
ValueSet Held::lackedOf(const ValueSet& values) const {
  if (listsSplit()) return among(placement_.byResource ? values.withoutNull() : values, holding_->missing);
  return hasAll(book_.at(kResources), values) ? ValueSet() : holding_->missing;
}

// The same for the rows that pass a filter.
ValueSet Held::lackedBy(const Filter& filter, FieldIndex ignored) const {
  if (filter.kind == WhereKind::Field) {
    if (filter.field == table_.table().idField() && hasAll(table_, filter.values)) return ValueSet();
    return filter.field == placement_.field ? lackedOf(filter.values) : holding_->missing;
  }
  if (filter.kind == WhereKind::NotAll) return holding_->missing;
  ValueSet lacked = filter.kind == WhereKind::Any ? ValueSet() : holding_->missing;
  for (const Filter& child : filter.children) {
    if (filter.kind == WhereKind::All && child.kind == WhereKind::Field && child.field == ignored) continue;
    ValueSet own = lackedBy(child, kNoField);
    if (filter.kind == WhereKind::Any) {
      lacked = lacked.isEmpty() ? own : lacked.complement().intersection(own.complement()).complement();
      continue;
    }
    if (own.isEmpty()) return own;
    // A rule such as `DE|AT` passes a test for each of the two, although no value passes both.
    own = own.intersection(lacked);
    if (!own.isEmpty() || !table_.table().field(placement_.field).holdsRules()) lacked = std::move(own);
  }
  return lacked;
}

bool Held::listsSplit() const {
  return !placement_.byResource || holding_->split.field == rowsOfSplit().idField();
}

Status Held::all() const { return isPartial() ? unlessEmpty(holding_->missing) : Status(); }

Status Held::id(const Value& id) const {
  if (!isPartial() || has(table_, id)) return {};
  return rows({WhereKind::Field, {}, table_.table().idField(), ValueSet::of({id}, Collation::Ids)});
}

Status Held::fact(const std::optional<Fact>& fact, bool complete) const {
  if (condition_ == kNoCondition) return all();
  if (fact)
    return unlessEmpty(lackedOf(ValueSet::of(*fact, table_.table().field(placement_.field).collation)));
  const Currencies currencies(*table_.prices());
  if (currencies.isImplied(condition_)) return unlessEmpty(lackedOf(currencies.impliedFact()));
  return complete ? Status() : all();
}

Status Held::facts(const Facts& facts, bool complete) const {
  return condition_ == kNoCondition ? all() : fact(facts[condition_], complete);
}

Status Held::rows(const Filter& filter, FieldIndex ignored) const {
  return isPartial() ? unlessEmpty(lackedBy(filter, ignored)) : Status();
}

Status Held::writable(const Value& cell) const {
  if (cell.isNull() && placement_.emptyIsAny) return all();
  const Field& field = table_.table().field(placement_.field);
  const ValueSet values = field.holdsRules() && !cell.isNull()
                              ? admittedBy(*decodeRule(cell.text, field.type), field.collation).withoutNull()
                              : ValueSet::of({cell}, field.collation);
  return unlessEmpty(placement_.byResource ? lackedOf(values) : among(values, holding_->others));
}

Status Held::write(const Cells& cells) const {
  if (!isPartial()) return {};
  RB_TRY(writable(cells[placement_.field]));
  const Value& own = cells[table_.table().idField()];
  // A resource that looks new may be one of another part, with reservations or prices there.
  const auto followsResource = [&](const NamedTable& other) {
    return placementOf(other, holding_->split).byResource;
  };
  const bool mustBeHeld =
      table_.name == kResources && std::any_of(book_.tables.begin(), book_.tables.end(), followsResource);
  return mustBeHeld || has(table_, own) ? removal(own) : Status();
}

Status Held::removal(const Value& id) const {
  const Row row = isPartial() ? table_.table().find(id) : kNoRow;
  return row == kNoRow ? this->id(id) : writable(table_.table().column(placement_.field).value(row));
}

void Held::forEachChoice(const std::vector<Interval>& own,
                         FunctionRef<void(const Interval&, std::optional<size_t>)> visit) const {
  const Collation collation = table_.table().field(placement_.field).collation;
  const auto isNull = [](const Interval& choice) { return choice.isPoint() && choice.low.value.isNull(); };
  const auto isLoaded = [&](const Interval& choice) {
    if (isNull(choice) && placement_.emptyIsAny) return true;
    if (!choice.isPoint()) return false;
    return listsSplit() ? !holding_->others.has(choice.low.value)
                        : has(book_.at(kResources), choice.low.value);
  };
  size_t other = listsSplit() ? 0 : holding_->listed.size();
  const auto visitOthersBefore = [&](const Interval* end) {
    for (; other < holding_->listed.size(); ++other) {
      const Interval& choice = holding_->listed[other];
      if (end != nullptr && (isNull(choice) || compareCuts(choice.low, end->low, collation) >= 0)) return;
      if (!isLoaded(choice)) visit(choice, std::nullopt);
    }
  };
  for (size_t at = 0; at < own.size(); ++at) {
    if (!isLoaded(own[at])) continue;
    visitOthersBefore(isNull(own[at]) ? nullptr : &own[at]);
    visit(own[at], at);
  }
  visitOthersBefore(nullptr);
}

Status holdsResource(const Contents& book, std::string_view id) {
  if (!book.holding || book.find(kResources) == nullptr) return {};
  return Held(book, book.at(kResources)).id(Value::ofText(id));
}

}  // namespace ratebook
