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
  const bool range = kind == Condition::Kind::Range;
  if (field.name == "currency")
    schema.currency = {first, static_cast<ConditionIndex>(schema.conditions.size())};
  schema.conditions.push_back({{field.name, kind, first, range ? first + 1 : kNoField, range && through}});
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

bool PriceList::saysAny(const Cells& row, ConditionIndex index) const {
  const Condition& condition = schema.conditions[index];
  return row[condition.first].isNull() && (condition.upper == kNoField || row[condition.upper].isNull());
}

bool PriceList::matches(const Cells& row, ConditionIndex index, const Value& fact) const {
  if (saysAny(row, index)) return true;
  if (fact.isNull()) return false;
  const Condition& condition = schema.conditions[index];
  const Value& cell = row[condition.first];
  if (condition.kind == Condition::Kind::Equals) return naiveCompare(cell, fact) == 0;
  if (condition.kind == Condition::Kind::Rules)
    return naiveAdmits(*decodeRule(cell.text, fields[condition.first].type), fact);
  if (!cell.isNull() && naiveCompare(fact, cell) < 0) return false;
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
    if (step == Step::Lowest) {
      mixed = mixes(left, right, facts);
      if (mixed) return 0;
    }
    int order = step == Step::Priority ? -lower(kPriority)
                : step == Step::Lowest ? lower(kAmount)
                : step == Step::First  ? lower(kSourceOrder)
                                       : 0;
    for (ConditionIndex index = 0; step == Step::Specific && order == 0 && index < schema.conditions.size();
         ++index) {
      order = int{saysAny(left, index)} - int{saysAny(right, index)};
      if (order == 0 && schema.conditions[index].kind == Condition::Kind::Threshold)
        order = -lower(schema.conditions[index].first);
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
  rules.resize(kAllRules.size());
  rules.insert(rules.begin(), text(id));
  return rules;
}

Cells Diary::reservation(std::string_view id, std::string_view resource, Period period, int64_t seats,
                         bool block) {
  return {text(id),         text(resource), whole(period.from),
          whole(period.to), whole(seats),   block ? whole(1) : Value()};
}

Book Diary::build() const {
  std::vector<Field> resourceFields = {idField()};
  Buffer schema;
  schema.i64(bounds.from);
  schema.i64(bounds.to);
  schema.u8(listedDaysOnly ? 1 : 0);
  for (const RuleKind kind : kAllRules) {
    schema.u32(static_cast<uint32_t>(resourceFields.size()));
    storeValue(schema, {});
    resourceFields.push_back(
        {std::string(nameOf(kind)), kind >= RuleKind::CheckInDays ? FieldType::String : FieldType::Integer});
  }
  schema.u32(3);
  for (const Instant start : {Instant{0}, kSummerTime, kWinterTime}) {
    schema.i64(start);
    schema.i64(offsetAt(start));
  }
  const std::vector<Field> reservationFields = {
      idField(),
      idField("resource"),
      {"from", FieldType::Datetime},
      {"to", FieldType::Datetime},
      {"seats", FieldType::Integer},
      {"", FieldType::Boolean, Collation::CodePoint, CellForm::Single, true}};
  Book book;
  book.timeZone = "Europe/Berlin";
  book.resources.emplace(baseOf(resourceFields, listOf(resources)));
  book.calendar = *Calendar::open(*book.resources, baseOf(reservationFields, listOf(reservations), {1, 2}),
                                  schema.view());
  return reopened(book);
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
  return overbooks(0) ? "booked" : overbooks(number(RuleKind::Buffer, 0) * kMinuteMs) ? "buffer" : "free";
}

Result<Book> openBytes(std::string_view snapshot) {
  Buffer bytes;
  bytes.append(snapshot);
  return Book::open(std::make_shared<const Buffer>(std::move(bytes)));
}

Book reopened(const Book& book) { return *openBytes(book.save()->view()); }

}  // namespace ratebook::test
