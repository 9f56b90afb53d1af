#pragma once

#include <utility>
#include <vector>

#include "base/result.h"
#include "table/base_table.h"

namespace ratebook {

// A column on its way into a table: values in any order, with repeats, and each row's index among them.
class ColumnDraft {
 public:
  explicit ColumnDraft(Field described, uint8_t leastDecimals = 0);

  // Gives the value's index, which is 0 for null. The value must suit the field.
  uint32_t add(const Value& value);
  // The text must not be empty.
  uint32_t addText(std::string_view text);

  Value valueAt(uint32_t index) const {
    if (index == 0) return {};
    return field.storesText() ? Value::ofText(textAt(index)) : Value::ofScaled(numbers_[index]);
  }

  // Replaces `cells` by codes, writes the column's field and values, and gives one past the last code.
  Result<Code> encode(Buffer& out);

  Field field;
  std::vector<uint32_t> cells;

 private:
  std::string_view textAt(uint32_t index) const;
  std::vector<uint32_t> sortedTexts(const std::vector<uint32_t>& used) const;

  uint8_t decimals_;
  std::vector<Number> numbers_;
  Buffer texts_;
  std::vector<uint32_t> textEnds_;
};

struct TableDraft {
  Row rows = 0;
  std::vector<ColumnDraft> columns;
  FieldIndex idField = 0;
  std::vector<FieldIndex> sortFields;
};

// Two draft rows with the same id.
using DuplicateId = std::pair<Row, Row>;

// Sorts, packs and indexes. The same rows in any order give the same bytes.
// If ids repeat it fails, and lists the first 20 pairs in `duplicates`.
Result<std::shared_ptr<const BaseTable>> buildTable(TableDraft draft,
                                                    std::vector<DuplicateId>* duplicates = nullptr);

}  // namespace ratebook
