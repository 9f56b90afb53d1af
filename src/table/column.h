#pragma once

#include <cassert>
#include <memory>
#include <vector>

#include "table/base_column.h"
#include "table/prefix_index.h"

namespace ratebook {

// A base column and the cells that writes appended to it. Rows and codes are only ever added, so every
// version of a table can share one.
class Column {
 public:
  // `base` must outlive it.
  explicit Column(const BaseColumn& base);
  Column(Column&&) = default;

  const BaseColumn& base() const { return *base_; }
  const Field& field() const { return base_->field; }
  const Dictionary& dictionary() const { return dictionary_; }
  const Packed& baseCodes() const { return codes_; }
  // False only if no row is null.
  bool mayBeNull() const { return mayBeNull_; }

  [[gnu::always_inline]] Code code(Row row) const {
    return row < baseRows_ ? static_cast<Code>(codes_[row]) : appended_[row - baseRows_];
  }
  Value value(Row row) const { return dictionary_.value(code(row)); }
  // For a cell that is not null, in a column with no decimals.
  [[gnu::always_inline]] int64_t whole(Row row) const {
    assert(base_->decimals == 0);
    return dictionary_.whole(code(row));
  }

  // What the rule with this code admits.
  const ValueSet& admitted(Code code) const;
  // The codes of the values in `values`; in a rule column, of the rules that admit one of them.
  // Null is among them if it is in `values`, or `orNull` is set.
  CodeSet codesIn(const ValueSet& values, bool orNull = false) const;

  // For a column of text that is read as prefixes. It is made on first use.
  const PrefixIndex& prefixes() const;

  // A rule column takes rules in their encoded form.
  void append(const Value& value);
  // Gives the value a code, without a row.
  Code intern(const Value& value);

 private:
  Packed codes_;
  Row baseRows_;
  std::vector<Code> appended_;
  const BaseColumn* base_;
  Dictionary dictionary_;
  std::vector<ValueSet> addedRules_;
  mutable std::unique_ptr<PrefixIndex> prefixes_;
  bool mayBeNull_;
};

// Orders rows by their cells, null first, and keeps the order of equal ones.
void sortByColumn(const Column& column, std::vector<Row>& rows);

}  // namespace ratebook
