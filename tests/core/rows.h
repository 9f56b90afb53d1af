#pragma once

#include <gtest/gtest.h>

#include <map>
#include <string>
#include <vector>

#include "core/random.h"
#include "table/rule.h"
#include "table/table.h"
#include "table/table_draft.h"

// Making tables, and the plain definitions that the engine's answers are compared with.
namespace ratebook::test {

using Ids = std::vector<std::string>;
// The naive model of a table: its rows by id, which is always the first field.
using Rows = std::map<std::string, Cells>;

Value text(std::string_view text);
Value whole(int64_t number);
Value decimal(std::string_view text);
Value rule(Operator op, std::vector<Value> values);
Field idField(std::string name = "id");
// For expectations and failure messages: the text, the shortest digits, or `null`.
std::string show(const Value& value);
std::string show(const Cells& cells);

TableDraft draftOf(const std::vector<Field>& fields, const std::vector<Cells>& rows);
std::shared_ptr<const BaseTable> baseOf(const std::vector<Field>& fields, const std::vector<Cells>& rows,
                                        std::vector<FieldIndex> sortFields = {});
std::vector<Cells> listOf(const Rows& rows);
Ids idsOf(const Table& table, const std::vector<Row>& rows);
// Sorted as the keys of Rows are.
Ids idsIn(const Table& table, const RowSet& rows);
Ids sorted(Ids ids);

// The order of two values that are not null. It shares no code with the engine's.
int naiveCompare(const Value& left, const Value& right, Collation collation = Collation::CodePoint);
bool naiveAdmits(const Rule& rule, const Value& value, Collation collation = Collation::CodePoint);
// One or two terms, with values from `draw`.
Rule randomRule(Random& random, FunctionRef<Value()> draw);

// Runs `scenario` for each seed with fast paths as usual, all off, and all on. Stops at the first failure.
void forEachSeedAndMode(uint64_t seeds, void (*scenario)(Random&));

}  // namespace ratebook::test
