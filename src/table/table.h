#pragma once

#include <memory>
#include <vector>

#include "table/dead_rows.h"
#include "table/overlay.h"
#include "table/table_draft.h"

namespace ratebook {

// A value for each field of a table, hidden ones included.
using Cells = std::vector<Value>;

// One version of a table. A copy is cheap, and does not see later writes to the original.
// Row numbers and codes stay valid until `tidy`.
class Table {
 public:
  explicit Table(std::shared_ptr<const BaseTable> base);
  Table(const Table& other);
  Table& operator=(const Table& other);
  ~Table();

  const BaseTable& base() const { return overlay_->base(); }
  const Overlay& overlay() const { return *overlay_; }
  FieldIndex fieldCount() const { return static_cast<FieldIndex>(decimals_.size()); }
  const Column& column(FieldIndex field) const { return overlay_->columns()[field]; }
  const Field& field(FieldIndex field) const { return column(field).field(); }
  // kNoField unless rows show such a field.
  FieldIndex fieldNamed(std::string_view name) const;
  // Where only some cells of a field are percentages, they are marked in the last column, which is hidden and
  // has that field's name.
  bool marksPercentages(FieldIndex index) const {
    const Field& last = field(fieldCount() - 1);
    return last.hidden && !last.name.empty() && last.name == field(index).name &&
           last.type == FieldType::Boolean;
  }
  bool isPercentage(FieldIndex index, Row row) const {
    return marksPercentages(index) && column(fieldCount() - 1).code(row) != kNullCode;
  }
  FieldIndex idField() const { return base().idField; }
  const Column& ids() const { return column(idField()); }
  // How many decimals a field's values are shown with. A finer value widens it.
  int decimals(FieldIndex field) const { return decimals_[field]; }

  // One past the last row, dead or alive.
  Row rowEnd() const { return rowEnd_; }
  uint32_t size() const { return rowEnd_ - deadBase_ - deadAppended_; }
  bool isLive(Row row) const { return !dead_.has(row); }
  RowSet liveRows() const;
  // How many live rows have each code.
  std::vector<uint32_t> liveCounts(FieldIndex field) const;
  // For each code, zero if no live row has it. Unless the table was written to, that takes no counting.
  std::vector<uint32_t> liveUses(FieldIndex field) const;

  // The live row with this id, or kNoRow.
  Row find(const Value& id) const;
  Cells cells(Row row) const;
  // Replaces `rows` by the live rows that pass.
  void match(SortPredicates predicates, std::vector<Row>& rows) const;

  // Whether these rows can be stored. A write checks all its rows first, so that it is all or nothing.
  Status admits(const std::vector<Cells>& rows) const;
  // Stores an admitted row, replacing the one with its id.
  Row put(const Cells& cells);
  void erase(Row row);
  // Gives a value a code until the next `tidy`, although no row has it.
  void intern(FieldIndex field, const Value& value) { overlay_->intern(field, value); }
  // Drops dead rows and folds appended ones into a new base, when enough have gathered to repay the work.
  void tidy();
  // The live rows as a base table.
  Result<std::shared_ptr<const BaseTable>> compacted() const;
  // A draft of a table with these fields and no rows, and a way to add some of this one's to such a draft.
  TableDraft emptyDraft() const;
  void addTo(TableDraft& draft, const std::vector<Row>& rows) const;
  void addTo(TableDraft& draft, const RowSet& rows) const;

 private:
  void countUse(Row row, int change);
  void rebuildOverlay();

  std::shared_ptr<Overlay> overlay_;
  DeadRows dead_;
  Row rowEnd_;
  uint32_t deadBase_ = 0;
  uint32_t deadAppended_ = 0;
  std::vector<uint8_t> decimals_;
  // For each field, liveCounts once it was asked for. Writes keep it current.
  mutable std::shared_ptr<std::vector<std::vector<uint32_t>>> counts_;
};

}  // namespace ratebook
