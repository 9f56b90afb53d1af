#include "book/total/unpriced.h"

#include <algorithm>

#include "book/total/fact_ref.h"
#include "price/explain.h"

namespace ratebook {

namespace {

// The facts that a purchase of a base row can have. Nothing if they can be any.
struct Possible {
  ValueSet values;
  FieldType type;
  Collation collation;
};
using MaybePossible = std::optional<Possible>;

Possible cellsOf(const Table& table, FieldIndex index, std::span<const Row> rows) {
  Fact values;
  for (const Row row : rows) values.push_back(table.column(index).value(row));
  const Field& field = table.field(index);
  return {ValueSet::of(std::move(values), field.collation), field.type, field.collation};
}

class Prober {
 public:
  Prober(const Contents& book, const Plan& plan, const PlannedTable& table)
      : book_(book),
        plan_(plan),
        base_(book.prices()),
        table_(table),
        ofOrder_(table.terms().per == Per::Order && table.taxes == 0 && !base_.schema().stays) {}

  // The fields of the base that have a say.
  std::vector<FieldIndex> fields() {
    std::vector<FieldIndex> all;
    for (const Slot slot : table_.reads) {
      const FactSource& source = plan_.facts[slot];
      all.push_back(source.baseField);
      for (const Slot read : {slot, source.resourceField == kNoField ? slot : plan_.resource}) {
        if (const Condition* condition = conditionOf(read)) {
          all.push_back(condition->first);
          all.push_back(condition->upper);
        }
      }
    }
    std::erase(all, kNoField);
    return all;
  }

  // Whether the table has a row for some purchase of this base row. `facts` gets what the row settles.
  bool canPrice(Row row, std::vector<std::optional<Interval>>& facts) {
    row_ = row;
    lookedUp_.assign(plan_.lookups, std::nullopt);
    return !rowsOf(table_, facts).empty();
  }

 private:
  const Condition* conditionOf(Slot slot) const {
    const std::vector<Slot>& inputs = plan_.base().inputs;
    const auto found = std::find(inputs.begin(), inputs.end(), slot);
    return found == inputs.end() ? nullptr : &base_.conditions()[static_cast<size_t>(found - inputs.begin())];
  }

  MaybePossible admitted(Slot slot) const {
    const Condition* condition = conditionOf(slot);
    if (condition == nullptr || condition->holdsPrefixes() || condition->isAny(base_.table(), row_))
      return std::nullopt;
    const Field& field = base_.table().field(condition->typedField());
    return Possible{condition->admitted(base_.table(), row_), field.type, field.collation};
  }

  MaybePossible possible(Slot slot, const PlannedTable& reader) {
    const FactSource& source = plan_.facts[slot];
    // A base row's band says little about the quantity that another table sees.
    if (slot == plan_.quantity || source.filled == FactSource::Filled::Subtotal) return std::nullopt;
    if (source.baseField != kNoField && !reader.isEarly)
      return ofOrder_ ? MaybePossible() : cellsOf(base_.table(), source.baseField, {&row_, 1});
    if (source.resourceField != kNoField && slot != plan_.resource) {
      const MaybePossible id = admitted(plan_.resource);
      const Row resource =
          id && isOneValue(id->values) ? book_.resources().find(id->values.intervals()[0].low.value) : kNoRow;
      if (resource != kNoRow) return cellsOf(book_.resources(), source.resourceField, {&resource, 1});
    }
    if (MaybePossible own = admitted(slot);
        own && (source.givers.empty() || reader.index > source.givers.back().lookup))
      return own;
    if (source.givers.empty() || source.resourceField != kNoField) return std::nullopt;
    const PlannedTable& lookup = plan_.tables[source.givers[0].lookup];
    if (lookup.index >= reader.index || !lookup.terms().required) return std::nullopt;
    std::vector<std::optional<Interval>> unused;
    if (!lookedUp_[lookup.index]) lookedUp_[lookup.index] = rowsOf(lookup, unused);
    // If it has no row, that is the lookup's own finding.
    const std::vector<Row>& rows = *lookedUp_[lookup.index];
    return rows.empty() ? MaybePossible() : cellsOf(lookup.prices().table(), source.givers[0].field, rows);
  }

  // The same facts, as the condition would hold them.
  std::optional<ValueSet> converted(const Possible& facts, const PriceTable& prices,
                                    ConditionIndex index) const {
    const Field& field = prices.table().field(prices.conditions()[index].typedField());
    const bool sameType = facts.type == field.type || (isNumeric(facts.type) && isNumeric(field.type));
    const bool sameOrder = facts.collation == field.collation && !prices.conditions()[index].holdsPrefixes();
    if (sameType && (field.type != FieldType::String || sameOrder)) return facts.values;
    Fact values;
    for (const Interval& each : facts.values.intervals()) {
      if (!each.isPoint() || (cycleOf(field.type) && !isOneValue(facts.values))) return std::nullopt;
      values.push_back(each.low.value);
    }
    const GivenFact given("", std::move(values), facts.type, {});
    const Result<Fact> fact = FactRef::of(given).asFactOf(book_, prices, index);
    return fact.ok() ? std::optional(ValueSet::of(*fact, field.collation)) : std::nullopt;
  }

  std::vector<Row> rowsOf(const PlannedTable& table, std::vector<std::optional<Interval>>& shown) {
    const PriceTable& prices = table.prices();
    Lookup lookup(prices, false);
    std::vector<FactTest> tests(table.inputs.size());
    shown.assign(tests.size(), std::nullopt);
    bool isOnePurchase = true;
    for (ConditionIndex index = 0; index < tests.size(); ++index) {
      const MaybePossible facts = possible(table.inputs[index], table);
      const std::optional<ValueSet> values = facts ? converted(*facts, prices, index) : std::nullopt;
      // A currency that is null is filled in.
      if (!values || (values->intervals().empty() && index == prices.schema().currency.condition)) continue;
      const Condition& condition = prices.conditions()[index];
      tests[index] = isOneValue(*values)
                         ? FactTest::of(prices.table(), condition, {values->intervals()[0].low.value})
                         : FactTest(prices.table(), condition, *values);
      lookup.set(index, &tests[index]);
      shown[index] =
          values->intervals().empty() ? Interval{Cut::below({}), Cut::above({})} : values->intervals()[0];
      isOnePurchase =
          isOnePurchase && (values->intervals().empty() || (isOneValue(*values) && !values->hasNull()));
    }
    return isOnePurchase && lookup.run().ok() ? lookup.candidates() : lookup.match();
  }

  const Contents& book_;
  const Plan& plan_;
  const PriceTable& base_;
  const PlannedTable& table_;
  bool ofOrder_;
  Row row_ = kNoRow;
  std::vector<std::optional<std::vector<Row>>> lookedUp_;
};

}  // namespace

bool findUnpriced(const Contents& book, const Plan& plan, const PlannedTable& table,
                  FunctionRef<bool(UnpricedRows)> report) {
  const Table& base = book.prices().table();
  Prober prober(book, plan, table);
  const std::vector<FieldIndex> fields = prober.fields();
  const auto before = [&](Row left, Row right) {
    for (const FieldIndex field : fields) {
      const Column& column = base.column(field);
      if (column.code(left) != column.code(right))
        return column.dictionary().compare(column.code(left), column.code(right)) < 0;
    }
    return false;
  };
  std::vector<Row> rows;
  base.liveRows().appendTo(rows);
  return forEachGroup(rows, before, [&](std::span<const Row> alike) {
    UnpricedRows found{{}, static_cast<uint32_t>(alike.size()), {}};
    if (prober.canPrice(alike[0], found.facts)) return true;
    found.rows.assign(alike.begin(), alike.end());
    sortByColumn(base.ids(), found.rows);
    found.rows.resize(std::min<size_t>(found.rows.size(), kListedRows));
    return report(std::move(found));
  });
}

}  // namespace ratebook
