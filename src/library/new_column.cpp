// A column that is given to the Builder, and what may be wrong with its cells.
#include "base/json.h"
#include "library/inputs.h"
#include "ratebook/builder.h"

namespace ratebook {

namespace {

bool admitsNothing(const Field& field, const Value& cell) {
  return field.holdsRules() && !cell.isNull() &&
         admittedBy(*decodeRule(cell.text, field.type), field.collation).intervals().empty();
}

// A column's decimals are those of its finest value, and every value must fit 64 bits with that many.
std::optional<std::string> tooLarge(const Value& value, int decimals) {
  if (value.kind != Value::Kind::Numeric || value.decimals > kMaxDecimals ||
      fitsInt64(value.number / unitOf(decimals)))
    return std::nullopt;
  return joined({shown(Decimal::of(value.number, value.decimals).text()), " is too large for a column with ",
                 digitsOf(decimals), " decimals, which holds 18 digits in all"});
}

std::optional<std::string> tooLarge(const Input& cell, int decimals) {
  if (const Value* value = std::get_if<Value>(&cell)) return tooLarge(*value, decimals);
  for (const Term& term : std::get<Rule>(cell).terms) {
    for (const Value& value : term.values) {
      if (auto problem = tooLarge(value, decimals)) return problem;
    }
  }
  return std::nullopt;
}

}  // namespace

NewColumn::NewColumn(Field field, std::vector<Input> cells)
    : draft_(std::make_unique<ColumnDraft>(std::move(field))) {
  for (Input& cell : cells) add(std::move(cell));
}

NewColumn::NewColumn(NewColumn&& other) noexcept = default;
NewColumn& NewColumn::operator=(NewColumn&& other) noexcept = default;
NewColumn::~NewColumn() = default;

void NewColumn::add(Input cell) {
  if (!fault_.empty()) return;
  const Result<Value> stored = storedCell(draft_->field, std::move(cell));
  if (stored.ok() && !admitsNothing(draft_->field, *stored))
    return draft_->cells.push_back(draft_->add(*stored));
  fault_ = joined({"cell ", digitsOf(static_cast<int64_t>(draft_->cells.size()) + 1), ": ",
                   stored.ok() ? "the rule admits no value" : stored.error().message});
}

void NewColumn::repeat(std::vector<uint32_t> positions) {
  if (!fault_.empty()) return;
  for (uint32_t& position : positions) {
    if (position >= draft_->cells.size()) {
      fault_ = joined({"position ", digitsOf(position), ": the column has no value there"});
      return;
    }
    position = draft_->cells[position];
  }
  draft_->cells = std::move(positions);
}

std::optional<Builder::CellFault> Builder::checkCell(const Field& field, int decimals, CellRole role,
                                                     Input cell) {
  if (field.type == FieldType::Decimal) {
    if (auto problem = tooLarge(cell, std::clamp(decimals, 0, kMaxDecimals)))
      return CellFault{std::move(*problem)};
  }
  const Result<Value> stored = storedCell(field, std::move(cell));
  if (!stored.ok()) return CellFault{stored.error().message};
  if (role != CellRole::Plain) {
    const Status checked =
        role == CellRole::Weekdays ? checkWeekdays(field, *stored) : checkPrefixes(*stored);
    if (!checked.ok()) return CellFault{checked.error().message};
  }
  if (!admitsNothing(field, *stored)) return std::nullopt;
  return CellFault{"admits no value; put a range's low end first, and something in a list", true};
}

Result<Builder::RangeFaults> Builder::checkRanges(const NewColumn& starts, const NewColumn& ends) {
  RB_TRY(starts.check(ends.draft_->cells.size()));
  RB_TRY(ends.check(starts.draft_->cells.size()));
  const ColumnDraft& low = *starts.draft_;
  const ColumnDraft& high = *ends.draft_;
  RangeFaults faults;
  for (uint32_t row = 0; row < low.cells.size(); ++row) {
    if (low.cells[row] == 0 || high.cells[row] == 0) continue;
    const int order =
        compareValues(low.valueAt(low.cells[row]), high.valueAt(high.cells[row]), low.field.collation);
    if (order >= 0) (order > 0 ? faults.reversed : faults.empty).push_back(row);
  }
  return faults;
}

Status NewColumn::check(size_t rows) const {
  const std::string name = shown(draft_->field.name);
  if (!fault_.empty()) return fail(ErrorCode::InvalidInput, {"The column ", name, ", ", fault_, "."});
  if (draft_->cells.size() == rows) return {};
  return fail(ErrorCode::InvalidInput,
              {"The column ", name, " has another number of rows than its neighbours."});
}

}  // namespace ratebook
