#include "core/books.h"

#include <algorithm>

namespace ratebook::test {

PriceList::PriceList(std::vector<Step> prefer)
    : fields{idField(),
             {"amount", FieldType::Decimal},
             {"priority", FieldType::Integer},
             {"", FieldType::Integer, Collation::CodePoint, CellForm::Single, true}} {
  schema.amount = kAmount;
  schema.priority = kPriority;
  schema.sourceOrder = kSourceOrder;
  schema.prefer = std::move(prefer);
}

void PriceList::addCondition(Field field, Condition::Kind kind, bool through) {
  const auto first = static_cast<FieldIndex>(fields.size());
  const bool range = kind == Condition::Kind::Range || kind == Condition::Kind::Above;
  if (field.name == "currency")
    schema.currency = {first, static_cast<ConditionIndex>(schema.conditions.size())};
  schema.conditions.push_back({{field.name, kind, first, range ? first + 1 : kNoField, range && through}});
  if (kind == Condition::Kind::UpTo) schema.conditions.back() = {{field.name, kind, kNoField, first, true}};
  field.form = kind == Condition::Kind::Rules ? CellForm::Rule : CellForm::Single;
  fields.push_back(field);
  field.name += " end";
  if (range) fields.push_back(field);
}

Cells PriceList::put(std::string_view id, std::string_view amount, const Cells& conditions,
                     const Value& priority) {
  Cells& row = rows[std::string(id)];
  row = {text(id), decimal(amount), priority, row.empty() ? whole(++lastPlace) : row[kSourceOrder]};
  row.insert(row.end(), conditions.begin(), conditions.end());
  return row;
}

PriceTable PriceList::build() const {
  TableDraft draft = draftOf(fields, listOf(rows));
  PriceTable::planSort(schema, draft);
  Buffer bytes;
  schema.write(bytes);
  return *PriceTable::open(*buildTable(std::move(draft)), bytes.view());
}

void PriceList::addTo(Builder& builder, std::string_view name) const {
  // The builder adds the source order itself, from the order of the rows.
  std::vector<Cells> list = listOf(rows);
  std::sort(list.begin(), list.end(),
            [](const Cells& a, const Cells& b) { return a[kSourceOrder].number < b[kSourceOrder].number; });
  Pricing pricing{kAmount,       kPriority,
                  schema.prefer, {schema.conditions.begin(), schema.conditions.end()},
                  schema.stays,  terms};
  for (ConditionSchema& condition : pricing.conditions) {
    for (FieldIndex* field : {&condition.first, &condition.upper}) *field -= *field == kNoField ? 0 : 1;
  }
  for (Setting& term : pricing.terms) term.field -= term.field == kNoField ? 0 : 1;
  const Result<Schema> added = builder.addPrices(newTable(name, fields, list), pricing);
  ASSERT_TRUE(added.ok()) << added.error().message;
}

Book PriceList::book() const {
  Builder builder;
  addTo(builder);
  return *Book::open(*builder.finish());
}

bool PriceList::saysAny(const Cells& row, ConditionIndex index) const {
  const Condition& condition = schema.conditions[index];
  return row[condition.typedField()].isNull() &&
         (condition.upper == kNoField || row[condition.upper].isNull());
}

bool PriceList::matches(const Cells& row, ConditionIndex index, const Value& fact) const {
  if (saysAny(row, index)) return true;
  if (fact.isNull()) return false;
  const Condition& condition = schema.conditions[index];
  const Value& cell = row[condition.typedField()];
  if (condition.kind == Condition::Kind::UpTo) return naiveCompare(fact, cell) <= 0;
  if (condition.kind == Condition::Kind::Equals) return naiveCompare(cell, fact) == 0;
  if (condition.kind == Condition::Kind::Rules)
    return naiveAdmits(*decodeRule(cell.text, fields[condition.first].type), fact);
  const bool excludesCell =
      condition.kind == Condition::Kind::Over || condition.kind == Condition::Kind::Above;
  if (!cell.isNull() && naiveCompare(fact, cell) < (excludesCell ? 1 : 0)) return false;
  return condition.upper == kNoField || row[condition.upper].isNull() ||
         naiveCompare(fact, row[condition.upper]) < (condition.through ? 1 : 0);
}

std::vector<std::string> PriceList::currenciesOf(const Cells& row) const {
  const ConditionIndex index = schema.currency.condition;
  if (index == kNoCondition || saysAny(row, index)) return {};
  std::vector<std::string> names{"CHF", "EUR", "USD", "ZAR"};
  std::erase_if(names, [&](const std::string& name) { return !matches(row, index, text(name)); });
  return names;
}

bool PriceList::mixes(const Cells& left, const Cells& right, const Facts& facts) const {
  if (schema.currency.condition == kNoCondition) return false;
  const std::optional<Fact>& asked = facts[schema.currency.condition];
  if (asked && asked->size() == 1) return false;
  const auto mine = currenciesOf(left);
  const auto theirs = currenciesOf(right);
  return !mine.empty() && !theirs.empty() && mine != theirs;
}

int PriceList::rank(const Cells& left, const Cells& right, const Facts& facts, bool& mixed) const {
  const auto lower = [&](FieldIndex field) { return threeWay(left[field].number, right[field].number); };
  for (const Step step : schema.prefer) {
    if (step == Step::Lowest || step == Step::Highest) {
      mixed = mixes(left, right, facts);
      if (mixed) return 0;
    }
    int order = step == Step::Priority  ? -lower(kPriority)
                : step == Step::Lowest  ? lower(kAmount)
                : step == Step::Highest ? -lower(kAmount)
                : step == Step::First   ? lower(kSourceOrder)
                                        : 0;
    for (ConditionIndex index = 0; step == Step::Specific && order == 0 && index < schema.conditions.size();
         ++index) {
      order = int{saysAny(left, index)} - int{saysAny(right, index)};
      const Condition::Kind kind = schema.conditions[index].kind;
      if (order == 0 && (kind == Condition::Kind::Threshold || kind == Condition::Kind::Over))
        order = -lower(schema.conditions[index].first);
      if (order == 0 && kind == Condition::Kind::UpTo) order = lower(schema.conditions[index].upper);
    }
    if (order != 0) return order;
  }
  return 0;
}

std::vector<const Cells*> PriceList::candidates(const Facts& facts) const {
  std::vector<const Cells*> fitting;
  std::vector<const Cells*> sure;
  for (const auto& [id, row] : rows) {
    bool fits = true;
    bool surely = true;
    for (ConditionIndex index = 0; index < facts.size() && fits; ++index) {
      if (saysAny(row, index)) continue;
      surely = surely && facts[index].has_value();
      fits = !facts[index];
      for (size_t at = 0; !fits && at < facts[index]->size(); ++at)
        fits = matches(row, index, (*facts[index])[at]);
    }
    if (fits) fitting.push_back(&row);
    if (fits && surely) sure.push_back(&row);
  }
  bool mixed = false;
  for (const Cells* winner : sure)
    std::erase_if(fitting, [&](const Cells* row) { return rank(*winner, *row, facts, mixed) < 0; });
  return fitting;
}

namespace {

int64_t offsetAt(Instant instant) {
  return (instant >= kSummerTime && instant < kWinterTime ? 2 : 1) * kHourMs;
}
Day localDay(Instant instant) { return (instant + offsetAt(instant)) / kDayMs; }
std::string weekdayName(Day day) { return std::string(kWeekdays[(day - kMarch1 + 7) % 7]); }

// Takes hours with one span a day, such as `mon 09:00-17:00; sat 22:00-04:00`.
bool isOpen(const std::string& hours, Instant instant) {
  for (const Day day : {localDay(instant), localDay(instant) - 1}) {
    const size_t at = hours.find(weekdayName(day));
    if (at == std::string::npos) continue;
    const int opens = std::stoi(hours.substr(at + 4, 2));
    const int closes = std::stoi(hours.substr(at + 10, 2));
    const int64_t hour = (instant + offsetAt(instant) - day * kDayMs) / kHourMs;
    if (hour >= opens && hour < (closes < opens ? closes + 24 : closes)) return true;
  }
  return false;
}

}  // namespace

Instant berlin(int64_t day, int64_t hour) {
  const int64_t wall = (kMarch1 + day - 1) * kDayMs + hour * kHourMs;
  return wall - offsetAt(wall - kHourMs);
}

Cells Diary::resource(std::string_view id, Cells rules) {
  rules.resize(kEvery<RuleKind>.size());
  rules.insert(rules.begin(), text(id));
  return rules;
}

Cells Diary::reservation(std::string_view id, std::string_view resource, Period period, int64_t seats,
                         bool block) {
  return {text(id),         text(resource), whole(period.from),
          whole(period.to), whole(seats),   block ? whole(1) : Value()};
}

void Diary::addTo(Builder& builder) const {
  std::vector<Field> resourceFields = {idField()};
  CalendarPlan plan{bounds, listedDaysOnly, {}, {}};
  for (const RuleKind rule : kEvery<RuleKind>) {
    plan.rules.push_back({std::string(nameOf(rule)), {}, static_cast<FieldIndex>(resourceFields.size())});
    resourceFields.push_back({std::string(nameOf(rule)), typeOf(rule)});
  }
  for (const Instant start : {Instant{0}, kSummerTime, kWinterTime})
    plan.offsets.push_back({start, offsetAt(start)});
  const std::vector<Field> reservationFields = {idField(),
                                                idField("resource"),
                                                {"from", FieldType::Datetime},
                                                {"to", FieldType::Datetime},
                                                {"seats", FieldType::Integer}};
  const std::vector<Cells> list = listOf(reservations);
  std::vector<uint32_t> blocks;
  for (uint32_t row = 0; row < list.size(); ++row) {
    if (!list[row].back().isNull()) blocks.push_back(row);
  }
  ASSERT_TRUE(builder.addTable(newTable(kResources, resourceFields, listOf(resources))).ok());
  const Result<Schema> added =
      builder.addCalendar(newTable(kReservations, reservationFields, list), plan, blocks);
  ASSERT_TRUE(added.ok()) << added.error().message;
}

Book Diary::build(const PriceList* prices) const {
  Builder builder("Europe/Berlin");
  if (prices != nullptr) prices->addTo(builder);
  addTo(builder);
  return *Book::open(*builder.finish());
}

std::string Diary::verdict(const std::string& resource, const Ask& ask, const std::string& ignored) const {
  const auto rule = [&](RuleKind kind) -> const Value& {
    return resources.at(resource)[static_cast<size_t>(kind) + 1];
  };
  const auto number = [&](RuleKind kind, int64_t unset) {
    return rule(kind).isNull() ? unset : rule(kind).whole();
  };
  const Instant from = ask.period.from;
  const Instant to = ask.period.to;
  const int64_t capacity = number(RuleKind::Capacity, 1);
  if (ask.seats > capacity) return "capacity";
  if (localDay(to) - localDay(from) < number(RuleKind::MinNights, 0)) return "minNights";
  if (localDay(to) - localDay(from) > number(RuleKind::MaxNights, INT64_MAX)) return "maxNights";
  if (const Value& days = rule(RuleKind::CheckInDays);
      !days.isNull() && days.text.find(weekdayName(localDay(from))) == std::string::npos)
    return "checkInDays";
  for (Instant hour = from; !rule(RuleKind::Hours).isNull() && hour < to; hour += kHourMs) {
    if (!isOpen(rule(RuleKind::Hours).text, hour)) return "hours";
  }
  std::vector<const Cells*> own;
  for (const auto& [id, cells] : reservations) {
    if (cells[1].text == resource && id != ignored) own.push_back(&cells);
  }
  const auto overbooks = [&](int64_t buffer) {
    std::vector<int64_t> seats((to + buffer - from) / kHourMs, ask.seats);
    for (const Cells* cells : own) {
      const Instant end = std::min((*cells)[3].whole(), to) + buffer;
      for (Instant hour = std::max((*cells)[2].whole(), from); hour < end; hour += kHourMs) {
        if ((seats[(hour - from) / kHourMs] += cells->back().isNull() ? (*cells)[4].whole() : capacity) >
            capacity)
          return true;
      }
    }
    return false;
  };
  return overbooks(0)                                                ? "booked"
         : overbooks(number(RuleKind::BufferMinutes, 0) * kMinuteMs) ? "buffer"
                                                                     : "free";
}

NewRow inputsOf(const std::vector<Field>& fields, const Cells& cells) {
  NewRow row;
  for (size_t at = 0; at < fields.size(); ++at) {
    if (fields[at].hidden) continue;
    const bool isRule = fields[at].holdsRules() && !cells[at].isNull();
    row.push_back(isRule ? Input(*decodeRule(cells[at].text, fields[at].type)) : Input(cells[at]));
  }
  return row;
}

NewTable newTable(std::string_view name, const std::vector<Field>& fields, const std::vector<Cells>& rows) {
  NewTable table{std::string(name), {}};
  for (const Field& field : fields) {
    if (!field.hidden) table.columns.emplace_back(field);
  }
  for (const Cells& cells : rows) {
    const NewRow inputs = inputsOf(fields, cells);
    for (size_t at = 0; at < inputs.size(); ++at) table.columns[at].add(inputs[at]);
  }
  return table;
}

Reservation reservationOf(const Cells& cells) {
  return {cells[0].text,
          cells[1].text,
          {{cells[2].whole(), cells[3].whole()}, cells[4].whole(), !cells[5].isNull()},
          {}};
}

Purchase purchaseOf(const Facts& facts) {
  Purchase purchase;
  for (size_t condition = 0; condition < facts.size(); ++condition) {
    if (facts[condition]) purchase.push_back({condition, *facts[condition]});
  }
  return purchase;
}

Ids idsOf(const std::vector<Record>& records) {
  Ids ids;
  for (const Record& record : records) ids.push_back(record.id());
  return ids;
}

Result<Book> openBytes(std::string_view snapshot) { return Book::open(std::string(snapshot)); }

Book reopened(const Book& book) { return *Book::open(*book.save()); }

}  // namespace ratebook::test
