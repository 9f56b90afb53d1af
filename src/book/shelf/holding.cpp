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

// The values that are known to be among `lacked`.
std::vector<Value> namesIn(const ValueSet& lacked, const std::vector<Interval>& listed) {
  const std::vector<Interval>& own = lacked.intervals();
  const bool allPoints = std::all_of(own.begin(), own.end(), [](const Interval& in) { return in.isPoint(); });
  std::vector<Value> names;
  for (const Interval& each : allPoints ? own : listed) {
    if (each.isPoint() && lacked.has(each.low.value)) names.push_back(each.low.value);
  }
  if (allPoints && lacked.hasNull()) names.push_back({});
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
    if (condition_ == kNoCondition && !each.isBand() && isPlacedBy(each.first)) condition_ = index;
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
  return fail(ErrorCode::NotLoaded,
              {"This book holds only some values of ", shown(field.name), ", and this may need ",
               names.empty() ? "others" : shownNames,
               ". Open the shelf with those in \"only\" too, or keep to the loaded ones by a fact, a filter "
               "or an id."},
              std::string(details.view()));
}

bool Held::holdsAll(const NamedTable& table, const ValueSet& ids) const {
  return std::all_of(ids.intervals().begin(), ids.intervals().end(),
                     [&](const Interval& each) { return each.isPoint() && has(table, each.low.value); });
}

// The values of the split that are needed for the rows whose placing cell fits `values`, and are not loaded.
ValueSet Held::lackedOf(const ValueSet& values) const {
  if (!placement_.byResource) return values.intersection(holding_->missing);
  return holdsAll(book_.at(kResources), values) ? ValueSet() : holding_->missing;
}

// The same for the rows that pass a filter.
ValueSet Held::lackedBy(const Filter& filter, FieldIndex ignored) const {
  if (filter.kind == WhereKind::Field) {
    if (filter.field == table_.table().idField() && holdsAll(table_, filter.values)) return ValueSet();
    return filter.field == placement_.field ? lackedOf(filter.values) : holding_->missing;
  }
  ValueSet lacked = filter.kind == WhereKind::Any ? ValueSet() : holding_->missing;
  for (const Filter& child : filter.children) {
    if (filter.kind == WhereKind::NotAll || (child.kind == WhereKind::Field && child.field == ignored))
      continue;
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

Status Held::all() const { return isPartial() ? unlessEmpty(holding_->missing) : Status(); }

Status Held::id(const Value& id) const { return !isPartial() || has(table_, id) ? Status() : all(); }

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
  return unlessEmpty(placement_.byResource ? lackedOf(values)
                                           : values.intersection(holding_->loaded.complement()));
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
    return placement_.byResource ? has(book_.at(kResources), choice.low.value)
                                 : holding_->loaded.has(choice.low.value);
  };
  // A field that names resources has the split's values only if those are the resources' ids.
  const bool lists = !placement_.byResource || holding_->split.field == rowsOfSplit().idField();
  size_t other = lists ? 0 : holding_->listed.size();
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
  const Held held(book, book.at(kResources));
  if (!held.isPlacedBy(book.resources().idField())) return held.id(Value::ofText(id));
  // Where the ids are the split's values, the error can name this one.
  const ValueSet only = ValueSet::of({Value::ofText(id)}, Collation::Ids);
  return held.rows({WhereKind::Field, {}, book.resources().idField(), only});
}

}  // namespace ratebook
