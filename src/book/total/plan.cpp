#include "book/total/plan.h"

#include <algorithm>

#include "base/checksum.h"
#include "base/json.h"

namespace ratebook {

namespace {

using Filled = FactSource::Filled;

Status misplaced(const PlannedTable& table, std::string_view fault) {
  return fail(ErrorCode::InvalidInput, {"The table ", shown(table.named->name), " ", fault, "."});
}

Slot addFact(Plan& plan, std::string_view name) {
  const uint32_t hash = hashOfName(name);
  if (plan.slotOf(name, hash) == kNoSlot)
    plan.facts.push_back({name, hash, Filled::No, kNoField, kNoField, {}});
  return plan.slotOf(name, hash);
}

void addInputs(Plan& plan, PlannedTable& table) {
  const Terms& terms = table.terms();
  const std::vector<Condition>& conditions = table.prices().conditions();
  for (const Condition& condition : conditions) table.inputs.push_back(addFact(plan, condition.name));
  if (!terms.times.empty()) table.times = addFact(plan, terms.times);
  if (!terms.pool.empty()) table.pool = addFact(plan, terms.pool);
  if (terms.quantity == kNoCondition) return;
  if (table.times == table.inputs[terms.quantity]) table.times = plan.quantity;
  table.inputs[terms.quantity] = plan.quantity;
}

void markFilled(Plan& plan, const PriceTable& base) {
  const auto mark = [&](std::string_view name, Filled filled) {
    const Slot slot = plan.slotOf(name, hashOfName(name));
    if (slot != kNoSlot) plan.facts[slot].filled = filled;
    return slot;
  };
  mark(kSubtotalFact, Filled::Subtotal);
  if (const auto& stays = base.schema().stays) {
    const auto nameOr = [&](ConditionIndex index, std::string_view other) {
      return index == kNoCondition ? other : base.conditions()[index].name;
    };
    if (stays->weekday != kNoCondition || !base.terms().weekday.empty())
      mark(nameOr(stays->weekday, base.terms().weekday), Filled::Weekday);
    if (stays->nights != kNoCondition || !base.terms().nights.empty())
      mark(nameOr(stays->nights, base.terms().nights), Filled::Nights);
    plan.resource = mark(nameOr(stays->resource, {}), Filled::Resource);
    plan.date = mark(nameOr(stays->date, {}), Filled::Date);
  }
  mark(kQuantityFact, Filled::Quantity);
}

void findColumns(const Plan& plan, const Contents& book, FactSource& fact) {
  const PriceTable& base = book.prices();
  fact.baseField = base.table().fieldNamed(fact.name);
  for (const Condition& condition : base.conditions()) {
    if (fact.baseField == condition.first || fact.baseField == condition.upper) fact.baseField = kNoField;
  }
  if (base.schema().stays && book.find(kResources) != nullptr)
    fact.resourceField = book.resources().fieldNamed(fact.name);
  // A rule is not a fact.
  if (fact.baseField != kNoField && base.table().field(fact.baseField).holdsRules())
    fact.baseField = kNoField;
  if (fact.resourceField != kNoField && book.resources().field(fact.resourceField).holdsRules())
    fact.resourceField = kNoField;
  for (TableIndex lookup = 0; lookup < plan.lookups; ++lookup) {
    for (const FieldIndex field : plan.tables[lookup].terms().gives) {
      if (plan.tables[lookup].prices().table().field(field).name == fact.name)
        fact.givers.push_back({lookup, field});
    }
  }
}

// From the last table back, since a lookup is early if an early table reads it.
void markReadLookups(Plan& plan) {
  plan.tables[plan.lookups].isEarly = true;
  for (auto reader = plan.tables.rbegin(); reader != plan.tables.rend(); ++reader) {
    const auto reads = [&](Slot slot, bool early) {
      if (slot == kNoSlot) return;
      for (const auto& [lookup, field] : plan.facts[slot].givers) {
        if (lookup >= reader->index) continue;
        plan.tables[lookup].isRead = true;
        plan.tables[lookup].isEarly |= early;
      }
    };
    for (const Slot slot : reader->inputs) reads(slot, reader->isEarly);
    reads(reader->pool, reader->isEarly);
    reads(reader->times, false);  // It is read once the row is known.
  }
}

void widen(Varies& all, Varies more) {
  all.byResource |= more.byResource;
  all.byNight |= more.byNight;
  all.byDate |= more.byDate;
}

void addRead(const Plan& plan, PlannedTable& table, Slot slot) {
  const auto add = [&](Slot read) {
    if (std::find(table.reads.begin(), table.reads.end(), read) == table.reads.end())
      table.reads.push_back(read);
  };
  add(slot);
  for (const auto& [lookup, field] : plan.facts[slot].givers) {
    if (lookup >= table.index) break;
    for (const Slot read : plan.tables[lookup].reads) add(read);
  }
  widen(table.varies, plan.variesBy(slot, table));
}

Status placeStep(Plan& plan, uint32_t step) {
  PlannedTable& table = plan.tables[plan.lookups + step];
  const Terms& terms = table.terms();
  const StepMask own = bitOfStep(step);
  const bool isTax = terms.kind == StepKind::Tax;
  if (!isTax && plan.taxes != 0) return misplaced(table, "must come before the taxes");
  table.running = (own - 1) & ~plan.included;
  table.basis = terms.of.empty() ? table.running & ~plan.taxes : 0;
  for (const std::string& name : terms.of) {
    uint32_t named = 0;
    while (named < step && name != (named == 0 ? kBaseStep : plan.step(named).named->name)) ++named;
    if ((table.running & bitOfStep(named)) == 0) return misplaced(table, "names no earlier step in \"of\"");
    table.basis |= bitOfStep(named);
  }
  table.taxes = isTax ? own : 0;
  for (uint32_t earlier = 0; terms.included && earlier < step; ++earlier) {
    PlannedTable& other = plan.tables[plan.lookups + earlier];
    if (!other.terms().included || (other.basis & table.basis) == 0) continue;
    if (other.basis != table.basis || other.terms().per != terms.per)
      return misplaced(table, R"(needs the "of" and "per" of the included tax before it)");
    other.taxes |= own;
    table.taxes |= other.taxes;
  }
  plan.perUnit |= terms.per == Per::Unit ? own : 0;
  plan.taxes |= isTax ? own : 0;
  plan.included |= terms.included ? own : 0;
  return {};
}

}  // namespace

Result<Plan> Plan::of(const Contents& book) {
  const NamedTable* base = book.find(kPrices);
  if (base == nullptr || base->prices()->terms().kind != StepKind::Base)
    return fail(ErrorCode::InvalidInput, {"A total needs a table \"prices\" with no kind."});
  Plan plan;
  const auto addTables = [&](StepKind first, StepKind last) {
    for (const NamedTable& table : book.tables) {
      const PriceTable* prices = table.prices();
      if (prices != nullptr && prices->terms().kind >= first && prices->terms().kind <= last)
        plan.tables.push_back({&table, static_cast<TableIndex>(plan.tables.size())});
    }
  };
  addTables(StepKind::Lookup, StepKind::Lookup);
  plan.lookups = static_cast<uint32_t>(plan.tables.size());
  plan.tables.push_back({base, plan.lookups});
  addTables(StepKind::Charge, StepKind::Tax);
  if (plan.lookups > limits::kLookups || plan.stepCount() > limits::kAdjustments + 1)
    return fail(ErrorCode::LimitExceeded, {"The book has too many lookups or adjustments."});

  plan.quantity = addFact(plan, kQuantityFact);
  for (PlannedTable& table : plan.tables) addInputs(plan, table);
  markFilled(plan, book.prices());
  for (FactSource& fact : plan.facts) findColumns(plan, book, fact);
  markReadLookups(plan);
  for (PlannedTable& table : plan.tables) {
    for (const Slot slot : table.inputs) addRead(plan, table, slot);
    if (table.times != kNoSlot) addRead(plan, table, table.times);
  }
  for (Slot slot = 0; slot < plan.facts.size(); ++slot) {
    const auto reads = [&](const PlannedTable& table) {
      return table.pool == slot ||
             std::find(table.reads.begin(), table.reads.end(), slot) != table.reads.end();
    };
    if (plan.facts[slot].filled == Filled::No && std::none_of(plan.tables.begin(), plan.tables.end(), reads))
      plan.quantityNames.push_back(slot);
  }
  for (uint32_t step = 0; step < plan.stepCount(); ++step) RB_TRY(placeStep(plan, step));
  return plan;
}

Slot Plan::slotOf(std::string_view name, uint32_t hash) const {
  for (Slot slot = 0; slot < facts.size(); ++slot) {
    if (facts[slot].hash == hash && facts[slot].name == name) return slot;
  }
  return kNoSlot;
}

Varies Plan::variesBy(Slot slot, const PlannedTable& reader) const {
  const FactSource& fact = facts[slot];
  if (fact.filled == Filled::Subtotal && !reader.isEarly) return {true, false};
  if (fact.filled == Filled::Date || fact.filled == Filled::Weekday) return {false, true, true};
  if (fact.filled != Filled::No && fact.filled != Filled::Subtotal) return {fact.filled == Filled::Resource};
  if (fact.baseField != kNoField && !reader.isEarly) return {true, true};
  Varies varies{fact.resourceField != kNoField, false};
  for (const auto& [lookup, field] : fact.givers) {
    if (lookup < reader.index) widen(varies, tables[lookup].varies);
  }
  return varies;
}

uint32_t hashOfName(std::string_view name) { return static_cast<uint32_t>(checksum(name)); }

bool hasTerms(const Contents& book) {
  return std::any_of(book.tables.begin(), book.tables.end(), [](const NamedTable& table) {
    return table.prices() != nullptr && table.prices()->terms().areOfTotals;
  });
}

}  // namespace ratebook
