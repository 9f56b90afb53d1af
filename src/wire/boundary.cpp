#include "wire/boundary.h"

#include "wire/decode.h"
#include "wire/describe.h"
#include "wire/encode_batch.h"
#include "wire/session.h"

namespace ratebook::wire {

namespace {

template <NamedEnum... Enum>
void writeEnums(Json& out) {
  const auto write = [&](const auto& members) {
    out.key(sourceOf(members[0]).name).beginArray();
    for (const auto member : members) out.string(nameOf(member));
    out.endArray();
  };
  (write(kEvery<Enum>), ...);
}

void writeNumbers(Json& out, std::initializer_list<std::pair<std::string_view, int64_t>> numbers) {
  out.beginObject();
  for (const auto& [name, number] : numbers) out.key(name).number(number);
  out.endObject();
}

}  // namespace

void writeBoundary(Json& out) {
  out.beginObject().key("operations").beginObject();
  int64_t code = 0;
  for (const Operation& operation : operations()) {
    out.key(operation.name).beginObject().key("code").number(code++);
    out.key("needs").string(nameOf(operation.needs)).key("writes").boolean(operation.writes).endObject();
  }
  writeEnums<ErrorCode, FieldType, Collation, CellForm, Operator, WhereKind, Step, ConditionKind, Tiers,
             Rounding, CellRole, StepKind, Per, RowsTaken, RuleKind, Whose, StayOrderKind, Tag, BatchWord,
             ReplyPart>(out.endObject().key("enums").beginObject());
  out.endObject().key("ruleTypes").beginObject();
  for (const RuleKind rule : kEvery<RuleKind>) out.key(nameOf(rule)).string(nameOf(typeOf(rule)));
  out.endObject().key("reasons").beginArray().string(reasonOf(std::nullopt));
  for (const RuleKind rule : kEvery<RuleKind>) out.string(reasonOf(rule));
  writeNumbers(out.endArray().key("coreLimits"), {{"rows", limits::kRows},
                                                  {"fields", limits::kFields},
                                                  {"conditions", limits::kConditions},
                                                  {"lookups", limits::kLookups},
                                                  {"adjustments", limits::kAdjustments},
                                                  {"bandsInList", limits::kBandsInList},
                                                  {"filterDepth", limits::kFilterDepth},
                                                  {"sortFields", limits::kSortFields},
                                                  {"calendarDays", limits::kCalendarDays},
                                                  {"seats", limits::kSeats},
                                                  {"snapshotBytes", limits::kSnapshotBytes}});
  writeNumbers(out.key("constants"), {{"changeSetFormat", kChangeSetFormat},
                                      {"maxWholeDigits", kMaxWholeDigits},
                                      {"maxDecimals", kMaxDecimals},
                                      {"floatDigits", kFloatDigits},
                                      {"moneyDecimals", kMoneyDecimals},
                                      {"noIndex", kNoField}});
  out.endObject();
}

}  // namespace ratebook::wire
