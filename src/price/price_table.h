#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "price/currency.h"
#include "table/table_draft.h"

namespace ratebook {

// The values of a condition for one purchase: any of these. None at all matches only the cells that say any.
using Fact = std::vector<Value>;
// For each condition, its fact, or nothing if that is not known yet.
using Facts = std::vector<std::optional<Fact>>;

class CellTests;
struct ChoiceList;

// One version of the price table. A copy is cheap, and does not see later writes to the original.
class PriceTable {
 public:
  // Chooses the draft's sort columns: the conditions, those that narrow a look-up most first.
  static void planSort(const PriceSchema& schema, TableDraft& draft);
  static Result<PriceTable> open(std::shared_ptr<const BaseTable> base, std::string_view schemaBytes);

  const Table& table() const { return table_; }
  const PriceSchema& schema() const { return layout_->schema; }
  const std::vector<Condition>& conditions() const { return schema().conditions; }
  // Where a condition's `first` and `upper` columns stand among the sort columns.
  const std::array<uint32_t, 2>& levelsOf(ConditionIndex condition) const {
    return layout_->levels[condition];
  }

  // The amount in units of the column's last decimal.
  int64_t amount(Row row) const {
    const Column& column = table_.column(schema().amount);
    const Code code = column.code(row);
    return column.dictionary().inBase(code) && !widened_ ? column.dictionary().base().units(code)
                                                         : widenedAmount(code);
  }
  Decimal money(Int128 units) const { return {units, table_.decimals(schema().amount)}; }
  // One of `currencies`, or the null code where a row names no currency, or the table has none.
  Code currency(Row row) const {
    if (schema().currency == kNoField) return kNullCode;
    const Column& column = table_.column(schema().currency);
    return column.field().holdsRules() ? liveCurrencies().sharedCodes[column.code(row)] : column.code(row);
  }
  // The codes of the currencies that live rows name.
  const std::vector<Code>& currencies() const { return liveCurrencies().codes; }
  // The currencies that a code stands for: several for a rule such as `EUR|CHF`, and all for the null code.
  ValueSet currenciesOf(Code code) const;
  // Those that a purchase with these facts may be in, even if its row says any.
  ValueSet askedCurrencies(const Facts& facts) const;
  // The error for two rows in different currencies; `action` says what could not be done with them.
  Status mixedCurrencies(Code left, Code right, std::string_view action) const;
  Status mixedCurrencies(const ValueSet& left, const ValueSet& right, std::string_view action) const;

  // What `options` and `check` have worked out about this version.
  std::shared_ptr<ChoiceList>& choiceCache(ConditionIndex condition) const;
  std::shared_ptr<CellTests>& cellTestCache() const { return derived().cellTests; }
  // A number that no other list of choices has, in any version of this table.
  uint32_t nextChoiceSerial() const { return ++layout_->choiceLists; }

  // All or nothing. Hidden cells are filled in here.
  Status upsert(std::vector<Cells> rows);
  void remove(const std::vector<Value>& ids);
  void tidy();
  // The same rows with no pending changes, for a job that makes a look-up a row.
  Result<PriceTable> compacted() const;

 private:
  struct Layout {
    PriceSchema schema;
    std::vector<std::array<uint32_t, 2>> levels;
    mutable uint32_t choiceLists = 0;
  };
  struct Derived {
    std::optional<LiveCurrencies> currencies;
    std::vector<std::shared_ptr<ChoiceList>> choices;
    std::shared_ptr<CellTests> cellTests;
  };

  PriceTable(const Table& table, std::shared_ptr<const Layout> layout)
      : table_(table), layout_(std::move(layout)) {}
  int64_t widenedAmount(Code code) const;
  Status check(const Cells& cells) const;
  Derived& derived() const;
  const LiveCurrencies& liveCurrencies() const;
  void changed();

  Table table_;
  std::shared_ptr<const Layout> layout_;
  bool widened_ = false;  // Whether the amount has more decimals than the base stores.
  mutable std::shared_ptr<Derived> derived_;
};

}  // namespace ratebook
