#pragma once

#include <memory>
#include <span>
#include <vector>

#include "book/total/plan.h"
#include "book/total/probe.h"
#include "price/currency/sums.h"

namespace ratebook {

// What a table is looked up for: a line, an order as a whole, or a night of a stay.
struct Scope {
  const GivenFact* const* given = nullptr;  // The caller's facts, by slot. Null where there is none.
  const Decimal* quantity = nullptr;
  const Decimal* subtotal = nullptr;
  Row resource = kNoRow;
  Row base = kNoRow;
  uint32_t line = 0;  // From 1; zero for an order.
  bool isStay = false;
  int32_t night = 0;  // A Day.
  // For an order, by slot: whether a line has a fact of its own.
  const uint8_t* ofLines = nullptr;
};

// Finds the rows of a total's tables, and the facts that it takes to find them. It also sees to it that the
// rows of one total are in one currency.
class RowFinder {
 public:
  // Both must outlive it, unchanged.
  RowFinder(const Contents& book, const Plan& plan);

  // The fact of a slot, as `reader` sees it. It runs the lookups that it needs.
  Status factOf(Slot slot, const PlannedTable& reader, const Scope& scope, FactRef& fact);
  // They last until the table is next asked. A tie fails, and so does no row where one is required.
  // With `band`, that is the fact of the table's quantity condition.
  Result<std::span<const Row>> rowsOf(const PlannedTable& table, const Scope& scope,
                                      const Decimal* band = nullptr);
  Result<std::vector<GraduatedTier>> tiersOf(const PlannedTable& table, const Scope& scope);
  // The facts that the base would be looked up by. Those that differ among stays are left out.
  Result<Facts> steadyFacts(const Scope& scope);
  // Gives the tables room to keep an answer for every resource.
  void expectResources();

  // A NoPrice that names the table and the line. `detail` is JSON, for one more of its details.
  Status noPrice(const PlannedTable& table, const Scope& scope, Parts cause, std::string_view key = {},
                 std::string_view detail = {});
  // Whether the last NoPrice came of the caller's facts or of a tie, and not of a row that one resource or
  // night lacks.
  bool blamesCaller() const { return blamesCaller_; }

  // The currencies that the total could be in so far. At its start they are any.
  void setCurrency(CurrencySets::Id currency) { currency_ = currency; }
  // For a row that rowsOf did not give, or kNoRow for the currency of the table's fact alone.
  Status addCurrencyOf(const PlannedTable& table, Row row);
  bool namesCurrency(const PlannedTable& table) const {
    return asked_[table.index]->stated != CurrencySets::kAny || asked_[table.index]->currencies.hasColumn();
  }
  // For an order of no lines: the table's currency, if it has only one.
  Status addSoleCurrency(const PlannedTable& table);
  CurrencySets::Id currency() const { return currency_; }
  CurrencySets& currencySets() { return currencySets_; }

 private:
  struct Asked {
    Asked(const Contents& book, const NamedTable& table) : probe(book, table), currencies(*table.prices()) {}

    Probe probe;
    Currencies currencies;
    // A lookup is run once for each question that is put to a step.
    uint64_t question = 0;
    Row answer = kNoRow;
    // The currencies that the terms name, and those of the last fact and the last row.
    CurrencySets::Id stated = CurrencySets::kAny;
    uint64_t factKey = 0;
    CurrencySets::Id ofFact = CurrencySets::kAny;
    CurrencyCode rowCode = kAnyCurrency;
    CurrencySets::Id ofRow = CurrencySets::kAny;
  };

  Status resolve(Slot slot, const PlannedTable& reader, const Scope& scope, FactRef& fact);
  Status resolveGiven(Slot slot, const PlannedTable& reader, const Scope& scope, FactRef& fact);
  Status setFacts(const PlannedTable& table, const Scope& scope, const Decimal* band);
  Status fillCurrency(const PlannedTable& table, FactRef& fact);
  Result<std::span<const Row>> find(const PlannedTable& table, const Scope& scope, const Decimal* band);
  Status refuseOtherCurrencies(const PlannedTable& table);
  Status noRow(const PlannedTable& table, const Scope& scope);

  const Contents& book_;
  const Plan& plan_;
  const Table& baseRows_;
  const Table* resources_;
  std::vector<std::unique_ptr<Asked>> asked_;  // For each of the plan's tables.
  uint64_t question_ = 0;
  bool blamesCaller_ = false;
  CurrencySets currencySets_;
  CurrencySets::Id currency_ = CurrencySets::kAny;
  std::unique_ptr<GivenFact> currencyFact_;
  CurrencySets::Id currencyOfFact_ = CurrencySets::kAny;
};

}  // namespace ratebook
