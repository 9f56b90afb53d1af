#include "table/column.h"

#include <algorithm>
#include <cassert>

#include "base/sort.h"

namespace ratebook {

Column::Column(const BaseColumn& base)
    : codes_(base.codes),
      baseRows_(base.rows),
      base_(&base),
      dictionary_(base.values, base.field),
      mayBeNull_(base.hasNull) {}

const ValueSet& Column::admitted(Code code) const {
  assert(field().holdsRules());
  return dictionary_.inBase(code) ? base_->rules.admitted(code) : addedRules_[code - base_->values.size()];
}

CodeSet Column::codesIn(const ValueSet& values, bool orNull) const {
  CodeSet codes;
  if (orNull || values.hasNull()) codes.add(kNullCode);
  for (const Interval& wanted : values.intervals()) {
    if (!field().holdsRules()) {
      dictionary_.addCodesIn(wanted, codes);
      continue;
    }
    base_->rules.addCodesMeeting(wanted, field(), codes);
    for (Code code = base_->values.size(); code < dictionary_.size(); ++code) {
      const auto& intervals = admitted(code).intervals();
      const auto meets = [&](const Interval& interval) { return intervalsMeet(interval, wanted, field()); };
      if (std::any_of(intervals.begin(), intervals.end(), meets)) codes.add(code);
    }
  }
  codes.seal();
  return codes;
}

const PrefixIndex& Column::prefixes() const {
  assert(field().type == FieldType::String);
  if (!prefixes_) prefixes_ = std::make_unique<PrefixIndex>();
  prefixes_->update(dictionary_);
  return *prefixes_;
}

void Column::append(const Value& value) {
  appended_.push_back(intern(value));
  mayBeNull_ = mayBeNull_ || value.isNull();
}

Code Column::intern(const Value& value) {
  assert(value.suits(field().storesText() ? FieldType::String : field().type));
  const Code known = dictionary_.size();
  const Code code = dictionary_.intern(value);
  if (code == known && field().holdsRules()) {
    addedRules_.push_back(admittedBy(*decodeRule(value.text, field().type), field().collation).withoutNull());
  }
  return code;
}

void sortByColumn(const Column& column, std::vector<Row>& rows) {
  sortRows(rows, [&](Row left, Row right) {
    return column.dictionary().compare(column.code(left), column.code(right)) < 0;
  });
}

}  // namespace ratebook
