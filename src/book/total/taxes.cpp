// The taxes of a Checkout.
//
// A tax that is added is its rate times the basis. Taxes that are included in the same steps are taken out
// together: 119.00 with 10% and 9% in it is 119.00 / 1.19 = 100.00 net, and the 19.00 is shared as 10.00 and
// 9.00. So an added tax is a group of one, and the included ones are a group that the first of them settles.
//
// Each line gets its exact taxes first. Then they are rounded: for each line, or per order for all the lines
// that have the same rates.
#include "book/total/checkout.h"

namespace ratebook {

// Finds a line's rates, and its exact taxes.
Status Checkout::rateLine(const PlannedTable& first, size_t line) {
  const size_t group = taxGroup_.size();
  LineTax* taxes = &lineTaxes_[line * group];
  const bool byRuns = goesByRuns(first);
  for (size_t at = 0; at < group; ++at) {
    taxes[at] = {};
    worths_[taxGroup_[at]].startLine();
  }
  for (size_t run = 0; run < (byRuns ? runs_.size() : 1); ++run) {
    Portion portion = byRuns ? portionOfRun(run, first) : portionOf(line, first);
    Fraction taxed = std::exchange(portion.basis, 1);
    Fraction gross = 1;
    for (size_t at = 0; at < group; ++at) {
      if (!byRuns) portion.band = bandOf(line, plan_.step(taxGroup_[at]));
      RB_LET(fits, worths_[taxGroup_[at]].of(portion, taxes[at].rate));
      taxes[at].applies |= fits;
      if (first.terms().included) gross = gross + taxes[at].rate;
    }
    if (first.terms().included) taxed = taxed * gross.inverse();
    for (size_t at = 0; at < group; ++at) {
      const Fraction tax = taxed * taxes[at].rate;
      taxes[at].exact = taxes[at].exact + tax;
      if (byRuns) ofRuns_[taxGroup_[at] * runs_.size() + run] = tax;
    }
  }
  for (const uint32_t tax : taxGroup_) noteRows(tax, line);
  return {};
}

// Rounds the taxes of some lines that have the same rates, and gives each line its share.
Status Checkout::settleTaxes(const PlannedTable& first, std::span<const uint32_t> lines) {
  const size_t group = taxGroup_.size();
  std::vector<Fraction>& exact = taxWeights_;
  exact.assign(group, {});
  Fraction all;
  Int128 gross = 0;
  for (const uint32_t line : lines) {
    gross += sum(line, first.basis);
    for (size_t at = 0; at < group; ++at) exact[at] = exact[at] + lineTaxes_[line * group + at].exact;
  }
  for (const Fraction& each : exact) all = all + each;
  RB_LET(units, rounded(first.terms().included ? Fraction(gross) - all : all));
  const Int128 tax = first.terms().included ? gross - units : units;
  if (group == 1 && lines.size() == 1) {
    if (lineTaxes_[lines[0]].applies) note(taxGroup_[0], lines[0], tax);
    return {};
  }

  std::vector<Fraction> bases(lines.size());
  for (size_t at = 0; at < lines.size(); ++at) bases[at] = sum(lines[at], first.basis);
  const auto ofSteps = spread(tax, exact);
  for (size_t at = 0; at < group; ++at) {
    const auto ofLines = ofSteps ? spread((*ofSteps)[at], bases) : std::nullopt;
    if (!ofLines) return totalOverflows();
    for (size_t line = 0; line < lines.size(); ++line) {
      if (lineTaxes_[lines[line] * group + at].applies) note(taxGroup_[at], lines[line], (*ofLines)[line]);
    }
  }
  return {};
}

Status Checkout::taxStep(uint32_t step) {
  const PlannedTable& first = plan_.step(step);
  if ((first.taxes & (bitOfStep(step) - 1)) != 0) return {};
  taxGroup_.clear();
  forEachStep(first.taxes, [&](uint32_t each) { taxGroup_.push_back(each); });
  const size_t group = taxGroup_.size();
  lineTaxes_.resize(lines_.size() * group);
  for (const uint32_t tax : taxGroup_) RB_TRY(poolQuantities(plan_.step(tax)));
  const bool perOrder = first.terms().per == Per::Order;
  for (uint32_t line = 0; line < lines_.size(); ++line) {
    RB_TRY(rateLine(first, line));
    if (!perOrder) RB_TRY(settleTaxes(first, {&line, 1}));
  }
  if (!perOrder) return {};

  // Where a tax does not apply, that counts as a rate of its own.
  const auto before = [&](uint32_t left, uint32_t right) {
    for (size_t at = 0; at < group; ++at) {
      const LineTax& mine = lineTaxes_[left * group + at];
      const LineTax& theirs = lineTaxes_[right * group + at];
      if (mine.applies != theirs.applies) return mine.applies;
      if (const Fraction excess = mine.rate - theirs.rate; !excess.isZero()) return excess.isNegative();
    }
    return false;
  };
  std::vector<uint32_t> order = sequence(lines_.size());
  Status status;
  forEachGroup(order, before,
               [&](std::span<const uint32_t> lines) { return (status = settleTaxes(first, lines)).ok(); });
  return status;
}

}  // namespace ratebook
