#include "book/total/worth.h"

#include <algorithm>

#include "base/json.h"
#include "price/facts.h"

namespace ratebook {

Worth::Worth(const Contents& book, const Plan& plan, const PlannedTable& table, RowFinder& finder)
    : book_(book),
      table_(table),
      prices_(table.prices()),
      terms_(table.terms()),
      finder_(finder),
      timesSource_(table.times == kNoSlot ? nullptr : &plan.facts[table.times]),
      isBase_(&table == &plan.base()),
      multiplies_(terms_.per == Per::Unit || terms_.isGraduated()),
      percent_(Decimal{1, prices_.money(0).decimals + 2}) {}

void Worth::setScale(int scale) {
  whole_ = powerOfTen(scale);
  unit_ = Fraction::ratio(powerOfTen(scale), powerOfTen(prices_.money(0).decimals));
}

Result<bool> Worth::of(Portion& portion, Fraction& worth) {
  worth = {};
  if (terms_.isGraduated()) return graduated(portion, worth);
  RB_LET(rows, finder_.rowsOf(table_, portion.scope, portion.band));
  Row largest = kNoRow;
  for (const Row row : rows) {
    Fraction value;
    RB_TRY(valueOf(row, portion, value));
    if (terms_.flat != kNoField) value = value + flatOf(row);
    if (terms_.match != RowsTaken::Largest) {
      worth = worth + value;
      use(row);
    } else if (const Fraction gain = value - worth; largest == kNoRow || gain.isPositive() || gain.isLost()) {
      worth = gain.isLost() ? gain : value;
      largest = row;
    }
  }
  if (largest != kNoRow) use(largest);
  return !rows.empty();
}

// Each tier's row prices the portion as if it were the only one, and counts by the tier's share of the
// stretch.
Result<bool> Worth::graduated(Portion& portion, Fraction& worth) {
  const Number from = portion.first * kOne;
  const Number to = portion.length > 0 ? from + portion.length * kOne : portion.band->number();
  RB_LET(tiers, finder_.tiersOf(table_, portion.scope));
  bool applies = false;
  for (size_t at = 0; at == 0 || (at < tiers.size() && tiers[at].start < to); ++at) {
    const Number end = at + 1 < tiers.size() ? std::min(to, tiers[at + 1].start) : to;
    if (end <= from && to > 0) continue;
    const Decimal sample = Decimal::of(tiers[at].sample);
    RB_LET(rows, finder_.rowsOf(table_, portion.scope, &sample));
    if (rows.empty()) continue;
    Fraction value;
    RB_TRY(valueOf(rows[0], portion, value));
    if (to > 0) value = value * Fraction::ratio(end - std::max(from, tiers[at].start), to - from);
    worth = worth + value + flatOf(rows[0]);
    use(rows[0]);
    applies = true;
  }
  return applies;
}

Status Worth::valueOf(Row row, Portion& portion, Fraction& value) {
  if (prices_.isUnpriced(row)) {
    Json note;
    return finder_.noPrice(table_, portion.scope, {whyUnpriced(prices_, row)}, "note",
                           note.string(prices_.noteOf(row)).view());
  }
  if (prices_.isPercentage(row)) {
    value = percent_ * prices_.amount(row) * portion.basis;
  } else {
    value = money(prices_.amount(row));
    if (multiplies_) value = value * portion.units;
  }
  if (timesSource_ == nullptr) return {};
  RB_TRY(readTimes(row, portion));
  value = value * times_;
  return {};
}

Status Worth::readTimes(Row row, Portion& portion) {
  // The base's own columns, such as a weight, are known by now.
  Scope scope = portion.scope;
  if (isBase_) scope.base = row;
  FactRef fact;
  RB_TRY(finder_.factOf(table_.times, table_, scope, fact));
  if (fact.key() == timesKey_ && !fact.isNone()) return {};

  const FactSource& source = *timesSource_;
  if (fact.isEmptyCell()) return finder_.noPrice(table_, scope, {shown(source.name), " is empty"});
  RB_LET(values, fact.as(FieldType::Decimal, book_, source.name));
  if (values.size() != 1)
    return badFact(source.name, joined({"the table ", shown(table_.named->name),
                                        " multiplies by it, so give one number"}));
  const Number excess = std::max<Number>(values[0].number - terms_.above, 0);
  times_ =
      terms_.pack > 0 ? Fraction((excess + terms_.pack - 1) / terms_.pack) : Fraction::ratio(excess, kOne);
  timesKey_ = fact.key();
  return {};
}

Fraction Worth::flatOf(Row row) const {
  if (terms_.flat == kNoField || std::find(used_.begin(), used_.end(), row) != used_.end()) return {};
  return Fraction(prices_.flat(row)) * whole_;
}

void Worth::use(Row row) {
  last_ = row;
  for (const Row earlier : used_) {
    if (earlier == row) return;
  }
  used_.push_back(row);
}

}  // namespace ratebook
