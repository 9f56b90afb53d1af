#include "calendar/rules.h"

#include <algorithm>

#include "base/json.h"
#include "base/limits.h"

namespace ratebook {

bool CalendarRules::Source::fits(RuleKind rule, const Table& resources) const {
  if (!isStoredRule(rule, constant)) return false;
  return field == kNoField ||
         (field < resources.fieldCount() && resources.field(field).type == typeOf(rule) &&
          resources.field(field).form == CellForm::Single);
}

void CalendarRules::writeSlots(Buffer& out) const {
  for (size_t slot = 0; slot < kSlots; ++slot) {
    out.u32(sources_[slot].field);
    storeValue(out, sources_[slot].constant);
  }
}

CalendarRules CalendarRules::readSlots(Reader& in, const Table& resources) {
  CalendarRules rules;
  for (size_t slot = 0; slot < kSlots; ++slot) {
    rules.sources_[slot] = {in.u32(), loadValue(in)};
    in.expect(rules.sources_[slot].fits(kEvery<RuleKind>[slot], resources));
  }
  return rules;
}

Status CalendarRules::set(const Setting& setting, const Table& resources) {
  const std::optional<RuleKind> rule = memberNamed<RuleKind>(setting.name);
  if (!rule) return tooNew(joined({"a calendar rule ", shown(setting.name)}));
  const Source given{setting.field, setting.value};
  if (!given.fits(*rule, resources)) {
    return fail(ErrorCode::InvalidInput, {"The rule ", setting.name, " needs a value of the type ",
                                          nameOf(typeOf(*rule)), ", or such a field of the resources."});
  }
  sources_[static_cast<size_t>(*rule)] = given;
  return {};
}

std::vector<Setting> CalendarRules::settings(size_t first) const {
  std::vector<Setting> all;
  for (const RuleKind rule : kEvery<RuleKind>) {
    if (static_cast<size_t>(rule) >= first && isSet(rule))
      all.push_back({std::string(nameOf(rule)), source(rule).constant, source(rule).field});
  }
  return all;
}

Value CalendarRules::value(RuleKind rule, const Table& resources, Row resource) const {
  return source(rule).field == kNoField ? source(rule).constant
                                        : resources.column(source(rule).field).value(resource);
}

int64_t CalendarRules::whole(RuleKind rule, const Table& resources, Row resource, int64_t unset,
                             int64_t most) const {
  const Source& from = source(rule);
  if (from.field == kNoField) return from.constant.isNull() ? unset : std::min(from.constant.whole(), most);
  const Column& column = resources.column(from.field);
  return column.code(resource) == kNullCode ? unset : std::clamp<int64_t>(column.whole(resource), 0, most);
}

int64_t CalendarRules::capacity(const Table& resources, Row resource) const {
  return whole(RuleKind::Capacity, resources, resource, 1, limits::kSeats);
}

int64_t CalendarRules::bufferMs(const Table& resources, Row resource) const {
  return whole(RuleKind::BufferMinutes, resources, resource, 0, limits::kCalendarDays * kDayMs / kMinuteMs) *
         kMinuteMs;
}

Status CalendarRules::check(const Table& resources, const Cells& resource) const {
  for (const RuleKind rule : kEvery<RuleKind>) {
    const FieldIndex field = source(rule).field;
    if (field == kNoField || isStoredRule(rule, resource[field])) continue;
    return fail(
        ErrorCode::InvalidInput,
        {"Resource ", shown(resource[resources.idField()].text), ": ", shown(resources.field(field).name),
         " holds the rule ", nameOf(rule),
         typeOf(rule) == FieldType::Integer ? ", so it cannot be negative." : ", and its text is not one."});
  }
  return {};
}

void CalendarRules::filter(const Table& resources, const Ask& ask, const LocalTime& time,
                           RowSet& rows) const {
  for (const RuleKind rule : kEvery<RuleKind>) {
    const Source& from = source(rule);
    if (from.field == kNoField) {
      if (!ruleAllows(rule, from.constant, ask, time)) rows = RowSet(rows.size());
      continue;
    }
    const Column& column = resources.column(from.field);
    CodeSet allowing;
    for (Code code = 0; code < column.dictionary().size(); ++code) {
      if (ruleAllows(rule, column.dictionary().value(code), ask, time)) allowing.add(code);
    }
    allowing.seal();
    Predicate(column, std::move(allowing)).filter(rows);
  }
}

}  // namespace ratebook
