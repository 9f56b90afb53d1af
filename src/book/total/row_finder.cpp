#include "book/total/row_finder.h"

#include <algorithm>

#include "base/json_value.h"
#include "price/facts.h"

namespace ratebook {

namespace {

using Filled = FactSource::Filled;

constexpr uint32_t kUsualAnswers = 256;
// Beside the plan's tables, as the owner of a cell.
constexpr uint32_t kOfResources = limits::kLookups + limits::kAdjustments + 1;
constexpr size_t kLongestShownFact = 120;

// As `find` takes it. A time within a day is shown as that day.
void writeFact(Json& out, const Fact& values, FieldType type) {
  if (values.empty()) out.null();
  if (values.size() > 1) out.beginArray();
  for (const Value& value : values)
    writeValue(out, value, {isNumeric(type) && value.number % kOne != 0 ? FieldType::Decimal : type});
  if (values.size() > 1) out.endArray();
}

}  // namespace

RowFinder::RowFinder(const Contents& book, const Plan& plan)
    : book_(book),
      plan_(plan),
      baseRows_(book.prices().table()),
      resources_(book.find(kResources) == nullptr ? nullptr : &book.resources()) {
  for (const PlannedTable& table : plan.tables) {
    Asked& asked = *asked_.emplace_back(std::make_unique<Asked>(book, *table.named));
    // The base is seldom asked the same twice.
    if (&table != &plan.base()) asked.probe.keepAnswers(kUsualAnswers);
    if (const std::string& code = table.terms().currency; !code.empty())
      asked.stated = currencySets_.idOf(ValueSet::of({Value::ofText(code)}, Collation::CodePoint));
  }
}

void RowFinder::expectResources() {
  for (const PlannedTable& table : plan_.tables) {
    for (ConditionIndex index = 0; &table != &plan_.base() && index < table.inputs.size(); ++index) {
      const FactSource& fact = plan_.facts[table.inputs[index]];
      const FieldIndex field = fact.filled == Filled::Resource ? resources_->idField() : fact.resourceField;
      if (field != kNoField)
        asked_[table.index]->probe.keepAnswers(resources_->column(field).dictionary().size(), index);
    }
  }
}

Status RowFinder::factOf(Slot slot, const PlannedTable& reader, const Scope& scope, FactRef& fact) {
  ++question_;
  return resolve(slot, reader, scope, fact);
}

Status RowFinder::resolve(Slot slot, const PlannedTable& reader, const Scope& scope, FactRef& fact) {
  const FactSource& source = plan_.facts[slot];
  const Filled filled = source.filled;
  // A lookup that the base needs gives the same answer after the base as before.
  const bool isLate = !reader.isEarly || reader.index == plan_.lookups;
  if (filled == Filled::Quantity || (filled == Filled::Nights && scope.isStay)) {
    fact = FactRef::ofNumber(*scope.quantity);
  } else if (filled == Filled::Subtotal && isLate && scope.subtotal != nullptr) {
    fact = FactRef::ofNumber(*scope.subtotal);
  } else if (filled == Filled::Date && scope.isStay) {
    fact = FactRef::ofDay(scope.night);
  } else if (filled == Filled::Weekday && scope.isStay) {
    fact = FactRef::ofWeekdays(1U << weekdayOf(scope.night));
  } else if (filled == Filled::Resource && scope.isStay) {
    fact = scope.resource == kNoRow
               ? FactRef::of(*scope.given[slot])
               : FactRef::ofCell(kOfResources, *resources_, resources_->idField(), scope.resource);
  } else if (source.baseField != kNoField && isLate && scope.base != kNoRow) {
    fact = FactRef::ofCell(plan_.lookups, baseRows_, source.baseField, scope.base);
  } else if (source.resourceField != kNoField && scope.resource != kNoRow) {
    fact = FactRef::ofCell(kOfResources, *resources_, source.resourceField, scope.resource);
  } else {
    return resolveGiven(slot, reader, scope, fact);
  }
  return {};
}

Status RowFinder::resolveGiven(Slot slot, const PlannedTable& reader, const Scope& scope, FactRef& fact) {
  const FactSource& source = plan_.facts[slot];
  for (const auto& [index, field] : source.givers) {
    if (index >= reader.index) break;
    Asked& asked = *asked_[index];
    if (asked.question != question_) {
      RB_LET(rows, find(plan_.tables[index], scope, nullptr));
      asked.answer = rows.empty() ? kNoRow : rows[0];
      asked.question = question_;
    }
    if (asked.answer == kNoRow) continue;
    fact = FactRef::ofCell(index, plan_.tables[index].prices().table(), field, asked.answer);
    return {};
  }
  const GivenFact* given = scope.given[slot];
  fact = given == nullptr ? FactRef() : FactRef::of(*given);
  if (given != nullptr) return {};
  if (source.filled == Filled::Weekday && slot != plan_.date) {
    RB_TRY(resolve(plan_.date, reader, scope, fact));
    RB_LET(dates, fact.as(FieldType::Date, book_, plan_.facts[plan_.date].name));
    uint32_t weekdays = 0;
    for (const Value& date : dates) {
      if (!isEmpty(date))
        weekdays |= 1U << weekdayOf(static_cast<int32_t>(floorTo(date.number, kOne) / kOne));
    }
    fact = weekdays == 0 ? FactRef() : FactRef::ofWeekdays(weekdays);
  }
  const bool ofBaseRows = source.baseField != kNoField && !reader.isEarly;
  if (!fact.isNone() || scope.ofLines == nullptr || (scope.ofLines[slot] == 0 && !ofBaseRows)) return {};
  return fail(ErrorCode::InvalidQuery,
              {"The table ", shown(reader.named->name), " is looked up once for the order, and needs ",
               shown(source.name), ", which only the lines have. Give it in the order's facts."});
}

// With no fact, an adjustment takes the currency of the total so far. But a table that is all in one currency
// stays in that, so that it is refused and not skipped if the total is in another.
Status RowFinder::fillCurrency(const PlannedTable& table, FactRef& fact) {
  const Currencies& currencies = asked_[table.index]->currencies;
  if (table.index <= plan_.lookups || !currencies.mayDiffer()) return {};
  if (!currencyFact_ || currencyOfFact_ != currency_) {
    currencyFact_ = std::make_unique<GivenFact>("", Fact{currencySets_.only(currency_)}, std::nullopt,
                                                std::vector<Rule>());
    currencyOfFact_ = currency_;
  }
  fact = FactRef::of(*currencyFact_);
  if (!fact.isNone() || currencies.inUse().size() < 2) return {};
  return currencies.mixed(currencies.namesOf(currencies.inUse()[0]),
                          currencies.namesOf(currencies.inUse()[1]),
                          joined({"told apart in ", shown(table.named->name)}));
}

Status RowFinder::setFacts(const PlannedTable& table, const Scope& scope, const Decimal* band) {
  std::vector<FactRef>& facts = asked_[table.index]->probe.facts;
  for (ConditionIndex index = 0; index < facts.size(); ++index)
    RB_TRY(resolve(table.inputs[index], table, scope, facts[index]));
  const PriceSchema& schema = table.prices().schema();
  if (band != nullptr && schema.terms.quantity != kNoCondition)
    facts[schema.terms.quantity] = FactRef::ofNumber(*band);
  const ConditionIndex currency = schema.currency.condition;
  return currency != kNoCondition && facts[currency].isNone() ? fillCurrency(table, facts[currency])
                                                              : Status();
}

Result<std::span<const Row>> RowFinder::find(const PlannedTable& table, const Scope& scope,
                                             const Decimal* band) {
  RB_TRY(setFacts(table, scope, band));
  Probe& probe = asked_[table.index]->probe;
  Result<std::span<const Row>> rows = probe.rows();
  if (rows.ok() && rows->empty() && (table.terms().required || !probe.tied().empty()))
    return noRow(table, scope);
  return rows;
}

Result<std::span<const Row>> RowFinder::rowsOf(const PlannedTable& table, const Scope& scope,
                                               const Decimal* band) {
  ++question_;
  Result<std::span<const Row>> rows = find(table, scope, band);
  if (!rows.ok() || !namesCurrency(table) || table.index < plan_.lookups) return rows;
  RB_TRY(addCurrencyOf(table, kNoRow));
  for (const Row row : *rows) RB_TRY(addCurrencyOf(table, row));
  if (rows->empty()) RB_TRY(refuseOtherCurrencies(table));
  return rows;
}

// After a look-up that found no row. If the currency was only filled in, a row in another is no reason to
// skip the step.
Status RowFinder::refuseOtherCurrencies(const PlannedTable& table) {
  Asked& asked = *asked_[table.index];
  const ConditionIndex index = table.prices().schema().currency.condition;
  if (index == kNoCondition || !currencyFact_ || currencyFact_->isNone ||
      asked.probe.facts[index].key() != FactRef::of(*currencyFact_).key())
    return {};
  RB_LET(row, asked.probe.anyRowWithout(index));
  return row == kNoRow ? Status() : addCurrencyOf(table, row);
}

Result<std::vector<GraduatedTier>> RowFinder::tiersOf(const PlannedTable& table, const Scope& scope) {
  ++question_;
  RB_TRY(setFacts(table, scope, nullptr));
  return asked_[table.index]->probe.tiers();
}

Result<Facts> RowFinder::steadyFacts(const Scope& scope) {
  const PlannedTable& base = plan_.base();
  std::vector<FactRef>& refs = asked_[base.index]->probe.facts;
  Facts facts(refs.size());
  for (ConditionIndex index = 0; index < facts.size(); ++index) {
    if (plan_.variesBy(base.inputs[index], base).atAll()) continue;
    RB_TRY(factOf(base.inputs[index], base, scope, refs[index]));
    if (refs[index].isNone()) continue;
    RB_LET(fact, refs[index].asFactOf(book_, base.prices(), index));
    facts[index] = std::move(fact);
  }
  return facts;
}

Status RowFinder::addCurrencyOf(const PlannedTable& table, Row row) {
  Asked& asked = *asked_[table.index];
  const auto narrow = [&](CurrencySets::Id added) {
    if (currency_ == CurrencySets::kAny) currency_ = added;
    if (added == currency_ || added == CurrencySets::kAny) return Status();
    return currencySets_.narrow(currency_, added, asked.currencies,
                                joined({"added in one total, as ", shown(table.named->name), " would need"}));
  };
  const ConditionIndex index = table.prices().schema().currency.condition;
  if (row != kNoRow) {
    CurrencyCode code = asked.currencies.ofRow(row);
    // The table's only currency goes without saying, for a row that says any too.
    if (code == kAnyCurrency && index != kNoCondition && asked.probe.facts[index].isNone() &&
        asked.currencies.isImplied(index))
      code = asked.currencies.inUse()[0];
    if (code != asked.rowCode) {
      asked.rowCode = code;
      asked.ofRow = currencySets_.idOf(asked.currencies.namesOf(code));
    }
    RB_TRY(narrow(asked.stated));
    return narrow(asked.ofRow);
  }
  if (index == kNoCondition) return {};
  if (const FactRef& fact = asked.probe.facts[index]; fact.key() != asked.factKey) {
    RB_LET(values, fact.asFactOf(book_, table.prices(), index));
    asked.factKey = fact.key();
    asked.ofFact = currencySets_.idOf(asked.currencies.ofFact(values));
  }
  return narrow(asked.ofFact);
}

Status RowFinder::addSoleCurrency(const PlannedTable& table) {
  const Asked& asked = *asked_[table.index];
  const std::vector<CurrencyCode>& inUse = asked.currencies.inUse();
  currency_ = inUse.size() == 1 ? currencySets_.idOf(asked.currencies.namesOf(inUse[0])) : asked.stated;
  return {};
}

Status RowFinder::noRow(const PlannedTable& table, const Scope& scope) {
  const Asked& asked = *asked_[table.index];
  const Probe& probe = asked.probe;
  Json facts;
  facts.beginObject();
  std::string listed;
  for (ConditionIndex index = 0; index < table.inputs.size(); ++index) {
    if (probe.facts[index].isNone() && asked.currencies.isImplied(index)) continue;
    const Condition& condition = table.prices().conditions()[index];
    const FieldType type = table.prices().table().field(condition.typedField()).type;
    RB_LET(values, probe.facts[index].asFactOf(book_, table.prices(), index));
    Json fact;
    writeFact(fact, values, type);
    facts.key(condition.name).raw(fact.view());
    listed += joined({listed.empty() ? " for " : ", ", shown(condition.name), ": ",
                      fact.view().size() < kLongestShownFact ? fact.view() : "…"});
  }
  const bool isTie = !probe.tied().empty();
  const std::string cause =
      isTie ? whyTied(table.prices(), probe.ranking(), probe.tied()) : "no row applies" + listed;
  const bool isTier = table.terms().isGraduated() && !isTie;
  Status status = noPrice(
      table, scope, {cause, isTier ? ". Graduated bands must cover every quantity from 0, as upTo does" : ""},
      "facts", facts.endObject().view());
  bool lacksFact = false;
  for (ConditionIndex index = 0; index < table.inputs.size(); ++index) {
    lacksFact |= probe.facts[index].isNone() && !asked.currencies.isImplied(index) &&
                 !plan_.variesBy(table.inputs[index], table).atAll();
  }
  blamesCaller_ = (lacksFact || isTie || !table.varies.atAll()) && &table != &plan_.base();
  return status;
}

Status RowFinder::noPrice(const PlannedTable& table, const Scope& scope, Parts cause, std::string_view key,
                          std::string_view detail) {
  blamesCaller_ = false;
  Json details;
  details.beginObject().key("table").string(table.named->name);
  if (scope.line > 0) details.key("line").number(scope.line);
  if (!key.empty()) details.key(key).raw(detail);
  Buffer place;
  place.append(scope.isStay     ? "the night of "
               : scope.line > 0 ? "line " + digitsOf(scope.line)
                                : "the order");
  if (scope.isStay) writeDate(place, scope.night);
  return fail(
      ErrorCode::NoPrice,
      {"The table ", shown(table.named->name), " has no price for ", place.view(), ": ", joined(cause), "."},
      std::string(details.endObject().view()));
}

}  // namespace ratebook
