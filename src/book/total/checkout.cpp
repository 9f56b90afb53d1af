#include "book/total/checkout.h"

#include <algorithm>

#include "base/json.h"
#include "price/facts.h"

namespace ratebook {

namespace {

// A caller may name any currency, and each is remembered.
constexpr size_t kMostCurrencySets = 1000;

int compareFacts(const Fact& left, const Fact& right) {
  for (size_t at = 0; at < std::min(left.size(), right.size()); ++at) {
    if (const int order = compareValues(left[at], right[at]); order != 0) return order;
  }
  return threeWay(left.size(), right.size());
}

}  // namespace

Status totalOverflows() {
  return fail(ErrorCode::LimitExceeded, {"An amount of the total overflows a 64-bit decimal. Use a smaller "
                                         "scale or quantity, or fewer decimals."});
}

Result<Checkout*> Checkout::of(const Contents& book) {
  if (!book.checkout || book.checkout->finder_.currencySets().size() > kMostCurrencySets) {
    RB_LET(plan, Plan::of(book));
    book.checkout = std::make_shared<Checkout>(book, std::move(plan));
  }
  return book.checkout.get();
}

Checkout::Checkout(const Contents& book, Plan plan)
    : book_(book), plan_(std::move(plan)), finder_(book, plan_) {
  worths_.reserve(plan_.stepCount());
  for (const PlannedTable& table : plan_.tables) {
    const Terms& terms = table.terms();
    if (table.index < plan_.lookups) {
      hasGates_ |= terms.required && !table.isRead;
      continue;
    }
    worths_.emplace_back(book, plan_, table, finder_);
    if (terms.kind == StepKind::Base || terms.per != Per::Unit) continue;
    keepsNights_ |= terms.kind != StepKind::Charge || !table.prices().holdsOnlyMoney();
    hasRuns_ |= keepsNights_ || table.varies.byNight;
    joinsNights_ &= !table.varies.byDate && !terms.isGraduated() && terms.flat == kNoField;
  }
}

Status Checkout::setFacts(const OrderFacts& facts, size_t at) {
  for (const OrderFact& each : facts) {
    const GivenFact& fact = each.given();
    const Slot slot = plan_.slotOf(fact.name, fact.hash);
    if (slot == kNoSlot) return unknownFact(fact);
    given_[at + slot] = &fact;
    if (at > 0 && !fact.isNone) ofLines_[slot] = 1;
  }
  return {};
}

Status Checkout::begin(const OrderFacts& facts, size_t lines, const TotalOptions& options, bool namesRows) {
  options_ = options;
  namesRows_ = namesRows;
  pricer_ = nullptr;
  lines_.clear();
  lines_.reserve(lines);
  given_.assign((lines + 1) * plan_.facts.size(), nullptr);
  ofLines_.assign(plan_.facts.size(), 0);
  orderQuantity_ = {};
  order_ = {.given = given_.data(), .quantity = &orderQuantity_, .ofLines = ofLines_.data()};
  return setFacts(facts, 0);
}

Status Checkout::addLine(const OrderLine& added) {
  assert(lines_.size() < lines_.capacity());
  const size_t at = (lines_.size() + 1) * plan_.facts.size();
  std::copy_n(given_.data(), plan_.facts.size(), &given_[at]);
  RB_TRY(setFacts(added.facts, at));
  Line& line = lines_.emplace_back(Line{{}, added.quantity});
  line.scope = {
      .given = &given_[at], .quantity = &line.quantity, .line = static_cast<uint32_t>(lines_.size())};
  const int decimals = std::max(orderQuantity_.decimals, line.quantity.decimals);
  orderQuantity_ = decimals == 0 ? Decimal{orderQuantity_.units + line.quantity.units}
                                 : Decimal::of(orderQuantity_.number() + line.quantity.number());

  RB_TRY(checkQuantityFacts());

  const GivenFact* named = plan_.resource == kNoSlot ? nullptr : given_[at + plan_.resource];
  if (named == nullptr || named->values.size() != 1 || book_.find(kResources) == nullptr) return {};
  const Value& id = named->values[0];
  if (id.kind != Value::Kind::Text) return {};
  RB_TRY(holdsResource(book_, id.text));
  line.scope.resource = book_.resources().find(id);
  for (Slot slot = 0; slot < plan_.facts.size() && line.scope.resource != kNoRow; ++slot)
    ofLines_[slot] |= plan_.facts[slot].resourceField != kNoField ? 1 : 0;
  return {};
}

Status Checkout::checkQuantityFacts() const {
  const Line& line = lines_.back();
  for (const Slot slot : plan_.quantityNames) {
    const GivenFact* fact = line.scope.given[slot];
    if (fact == nullptr || fact->isNone) continue;
    const Result<Fact> values = FactRef::of(*fact).as(FieldType::Decimal, book_, fact->name);
    if (!line.scope.isStay && values.ok() && values->size() == 1 &&
        (*values)[0].number == line.quantity.number())
      continue;
    return badFact(fact->name,
                   "it is a quantityCondition, which holds a line's quantity or a stay's nights. Give it as "
                   "the quantity");
  }
  return {};
}

void Checkout::setStay(Row resource, Day from, uint32_t nights, const NightPricer* pricer, uint32_t offset) {
  if (lines_.empty()) lines_.emplace_back();
  Line& line = lines_[0];
  line.quantity = {nights, 0};
  line.scope = {.given = given_.data(),
                .quantity = &line.quantity,
                .resource = resource,
                .line = 1,
                .isStay = true,
                .night = static_cast<int32_t>(from)};
  pricer_ = pricer;
  offset_ = offset;
}

void Checkout::setScale(int scale) {
  for (size_t step = 0; scale != scale_ && step < worths_.size(); ++step) worths_[step].setScale(scale);
  scale_ = scale;
}

// The scale depends on the currency, which any step's rows may be the first to name. So it tries the scale of
// the total before, and goes again if that proves wrong.
Status Checkout::run() {
  for (bool isRetry = false;; isRetry = true) {
    setScale(options_.scale ? static_cast<int>(*options_.scale) : currencyScale_);
    Status status = runSteps();
    if (finder_.currency() != lastCurrency_) {
      lastCurrency_ = finder_.currency();
      currencyScale_ = minorDecimals(finder_.currencySets().only(lastCurrency_));
    }
    if (isRetry || options_.scale || currencyScale_ == scale_) return status;
  }
}

Status Checkout::runSteps() {
  const uint32_t steps = plan_.stepCount();
  finder_.setCurrency(CurrencySets::kAny);
  sources_.clear();
  amounts_.resize(lines_.size() * steps);
  for (Int128& amount : amounts_) amount = 0;
  subtotal_ = {0, scale_};
  order_.base = kNoRow;
  order_.subtotal = nullptr;
  for (Line& line : lines_) {
    line.applied = 0;
    line.scope.base = kNoRow;
    line.scope.subtotal = nullptr;
  }
  if (lines_.empty()) return finder_.addSoleCurrency(plan_.base());

  for (uint32_t step = 0; step < steps; ++step) {
    const PlannedTable& table = plan_.step(step);
    if (step == 0 && pricer_ != nullptr) {
      RB_TRY(takeBaseFromPricer());
    } else if (table.taxes != 0) {
      RB_TRY(taxStep(step));
    } else if (goesByRuns(table)) {
      RB_TRY(stepForNights(step));
    } else if (table.terms().per == Per::Order && !lines_[0].scope.isStay) {
      RB_TRY(stepForOrder(step));
    } else {
      RB_TRY(poolQuantities(table));
      for (size_t line = 0; line < lines_.size(); ++line) RB_TRY(stepForLine(step, line));
    }
    for (size_t line = 0; line < lines_.size(); ++line) {
      if ((plan_.included & bitOfStep(step)) == 0) subtotal_.units += amount(line, step);
      lines_[line].scope.subtotal = order_.subtotal = &subtotal_;
    }
    if (step == 0) currencyOfBase_ = finder_.currency();
    if (step == 0 && hasGates_) RB_TRY(runGates());
  }
  return {};
}

// A required lookup that no table reads still refuses the lines for which it has no row.
Status Checkout::runGates() {
  for (const PlannedTable& table : std::span(plan_.tables.data(), plan_.lookups)) {
    if (table.isRead || !table.terms().required) continue;
    for (const Line& line : lines_) RB_TRY(finder_.rowsOf(table, line.scope));
  }
  return {};
}

Status Checkout::poolQuantities(const PlannedTable& table) {
  if (table.pool == kNoSlot) return {};
  std::vector<Fact> facts(lines_.size());
  pooled_.resize(plan_.stepCount() * lines_.size());
  Decimal* pooled = &pooled_[(table.index - plan_.lookups) * lines_.size()];
  for (size_t line = 0; line < lines_.size(); ++line) {
    FactRef fact;
    RB_TRY(finder_.factOf(table.pool, table, lines_[line].scope, fact));
    facts[line] = fact.values();
  }
  std::vector<uint32_t> order = sequence(lines_.size());
  const auto before = [&](uint32_t left, uint32_t right) {
    return compareFacts(facts[left], facts[right]) < 0;
  };
  forEachGroup(order, before, [&](std::span<const uint32_t> lines) {
    Number sum = 0;
    for (const uint32_t line : lines) sum += lines_[line].quantity.number();
    for (const uint32_t line : lines)
      pooled[line] = facts[line].empty() ? lines_[line].quantity : Decimal::of(sum);
    return true;
  });
  return {};
}

Int128 Checkout::sum(size_t line, StepMask steps) const {
  Int128 total = 0;
  forEachStep(steps, [&](uint32_t step) { total += amount(line, step); });
  return total;
}

Portion Checkout::portionOf(size_t line, const PlannedTable& table) const {
  const Line& own = lines_[line];
  return {own.scope, Fraction(own.quantity), sum(line, table.basis), bandOf(line, table)};
}

const Decimal* Checkout::bandOf(size_t line, const PlannedTable& table) const {
  return table.pool == kNoSlot ? &lines_[line].quantity
                               : &pooled_[(table.index - plan_.lookups) * lines_.size() + line];
}

Result<Int128> Checkout::rounded(const Fraction& exact) const {
  const std::optional<Int128> units = exact.rounded(options_.rounding);
  if (!units || !fitsResult({*units, scale_})) return totalOverflows();
  return *units;
}

void Checkout::note(uint32_t step, size_t line, Int128 amount) {
  amounts_[line * plan_.stepCount() + step] = amount;
  lines_[line].applied |= bitOfStep(step);
}

void Checkout::noteRows(uint32_t step, size_t line) {
  if (!namesRows_) return;
  for (const Row row : worths_[step].used()) sources_.push_back({static_cast<uint32_t>(line), step, row});
}

Status Checkout::stepForLine(uint32_t step, size_t line) {
  const PlannedTable& table = plan_.step(step);
  const StepKind kind = table.terms().kind;
  Portion portion = portionOf(line, table);
  Worth& worth = worths_[step];
  worth.startLine();
  Fraction change;
  RB_LET(fits, worth.of(portion, change));
  if (!fits) return {};
  change = changeBy<Fraction>(kind, change, sum(line, table.running));
  if (!counts(kind, change)) return {};
  RB_LET(units, rounded(change));
  note(step, line, units);
  noteRows(step, line);
  if (step > 0) return {};
  lines_[line].scope.base = worth.last();
  if (portion.scope.isStay) splitNights();
  return {};
}

Status Checkout::stepForOrder(uint32_t step) {
  const PlannedTable& table = plan_.step(step);
  const StepKind kind = table.terms().kind;
  Portion portion{order_, Fraction(orderQuantity_), {}, &orderQuantity_};
  std::vector<Fraction> weights(lines_.size());
  bool anyPositive = false;
  for (size_t line = 0; line < lines_.size(); ++line) {
    portion.basis = portion.basis + sum(line, table.basis);
    weights[line] = sum(line, table.running);
    anyPositive = anyPositive || weights[line].isPositive();
  }
  Worth& worth = worths_[step];
  worth.startLine();
  Fraction change;
  RB_LET(fits, worth.of(portion, change));
  change = changeBy<Fraction>(kind, change, subtotal_.units);
  if (!fits || !counts(kind, change)) return {};
  RB_LET(units, rounded(change));
  // Beside a credit, shares in proportion could be many times the amount, and be taxed at different rates.
  for (Fraction& weight : weights) weight = anyPositive ? atLeastZero(weight) : weight;
  const auto shares = spread(units, weights);
  if (!shares) return totalOverflows();
  for (size_t line = 0; line < lines_.size(); ++line) {
    note(step, line, (*shares)[line]);
    noteRows(step, line);
    if (step == 0) lines_[line].scope.base = order_.base = worth.last();
  }
  return {};
}

}  // namespace ratebook
