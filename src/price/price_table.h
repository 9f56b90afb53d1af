#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "price/price_schema.h"
#include "table/table_draft.h"

namespace ratebook {

// The values of a condition for one purchase: any of these. None at all matches only the cells that say any.
using Fact = std::vector<Value>;
// For each condition, its fact, or nothing if that is not known yet.
using Facts = std::vector<std::optional<Fact>>;

struct FieldValue {
  FieldIndex field = kNoField;
  Value value;
};

class RivalFilters;
struct ChoiceList;
struct LiveCurrencies;

// One version of the price table. A copy is cheap, and does not see later writes to the original.
class PriceTable {
 public:
  // Chooses the draft's sort columns: the conditions, those that narrow a look-up most first.
  static void planSort(const PriceSchema& schema, TableDraft& draft);
  static Result<PriceTable> open(std::shared_ptr<const BaseTable> base, std::string_view schemaBytes,
                                 const std::vector<Setting>& settings = {});

  const Table& table() const { return table_; }
  const PriceSchema& schema() const { return layout_->schema; }
  const std::vector<Condition>& conditions() const { return schema().conditions; }
  const Terms& terms() const { return schema().terms; }
  // Where a condition's `first` and `upper` columns stand among the sort columns.
  const std::array<uint32_t, 2>& levelsOf(ConditionIndex condition) const {
    return layout_->levels[condition];
  }

  // The amount in units of the column's last decimal. A row that has none counts as the dearest.
  [[gnu::always_inline]] int64_t amount(Row row) const {
    const Column& column = table_.column(schema().amount);
    const Code code = column.code(row);
    return column.dictionary().inBase(code) && !isSlow_ ? column.dictionary().base().units(code)
                                                        : slowAmount(code);
  }
  Decimal money(Int128 units) const { return {units, table_.decimals(schema().amount)}; }
  bool isUnpriced(Row row) const { return isSlow_ && table_.column(schema().amount).code(row) == kNullCode; }
  std::optional<Decimal> moneyOf(Row row) const {
    return isUnpriced(row) ? std::nullopt : std::optional(money(amount(row)));
  }
  // What an unpriced row says instead.
  std::string noteOf(Row row) const { return table_.column(terms().note).value(row).text; }
  // For a table that has such a column. An empty cell is zero.
  Decimal flat(Row row) const;
  bool isPercentage(Row row) const { return terms().percent || table_.isPercentage(schema().amount, row); }
  // Whether the amounts of all live rows are money.
  bool holdsOnlyMoney() const;

  // In a table that lacks some of its list's rows: values that those have. See book/shelf/head.h.
  void noteElsewhere(std::vector<FieldValue> values);
  // For each code of a field, zero if no row of the list is known to have it.
  std::vector<uint32_t> usesOf(FieldIndex field) const;

  // What others have worked out about this version.
  std::shared_ptr<const LiveCurrencies>& currencyCache() const { return derived().currencies; }
  std::shared_ptr<ChoiceList>& choiceCache(ConditionIndex condition) const;
  std::shared_ptr<RivalFilters>& rivalFilterCache() const { return derived().rivalFilters; }
  // A number that no other list of choices has, in any version of this table.
  uint32_t nextChoiceSerial() const { return ++layout_->choiceLists; }

  // All or nothing. Hidden cells are filled in here; an amount says whether it is a percentage.
  Status upsert(std::vector<Cells> rows);
  void remove(const std::vector<Value>& ids);
  void tidy();
  // The same rows with no pending changes, for a job that makes a look-up a row.
  Result<PriceTable> compacted() const { return withRows(table_); }
  // The same for other rows of these fields.
  Result<PriceTable> withRows(const Table& rows) const;

 private:
  struct Layout {
    PriceSchema schema;
    std::vector<std::array<uint32_t, 2>> levels;
    std::vector<FieldValue> elsewhere;
    mutable uint32_t choiceLists = 0;
  };
  struct Derived {
    std::shared_ptr<const LiveCurrencies> currencies;
    std::vector<std::shared_ptr<ChoiceList>> choices;
    std::shared_ptr<RivalFilters> rivalFilters;
  };

  PriceTable(const Table& table, std::shared_ptr<const Layout> layout)
      : table_(table), layout_(std::move(layout)), isSlow_(terms().note != kNoField) {}
  int64_t slowAmount(Code code) const;
  Status check(const Cells& cells) const;
  Status checkComparable(const std::vector<Cells>& rows) const;
  uint32_t percentageCount() const;
  Derived& derived() const;
  void settleBeside(std::vector<Row> touched);
  void changed();

  Table table_;
  std::shared_ptr<const Layout> layout_;
  bool isSlow_;  // Whether an amount may be empty, or has more decimals than the base stores.
  mutable std::shared_ptr<Derived> derived_;
};

// A row's cell of a condition, or its two cells, as one number. Equal cells have equal keys.
uint64_t cellKeyOf(const PriceTable& prices, ConditionIndex index, Row row);
constexpr uint64_t kAnyCell = 0;
bool sameCells(const PriceTable& prices, ConditionMask conditions, Row left, Row right);

}  // namespace ratebook
