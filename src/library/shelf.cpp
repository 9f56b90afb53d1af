// Cutting a Book into the parts of a shelf, and making one of such parts.
#include "ratebook/shelf.h"

#include "base/json.h"
#include "base/sort.h"
#include "book/shelf/dealer.h"
#include "book/shelf/holding.h"
#include "book/shelf/join.h"
#include "library/arguments.h"
#include "library/inputs.h"

namespace ratebook {

struct Cutter::Plan {
  Dealer dealer;
  std::vector<Group> groups;
  std::vector<Code> codes;  // The dealer's name for each.
};

namespace {

constexpr std::string_view kSharedLabel = "*";

Status refuse(std::string_view split, std::string_view why) {
  return fail(ErrorCode::InvalidInput, {"A shelf cannot be split by ", shown(split), ": ", why, "."});
}

Result<Split> splitByField(const Contents& book, FieldIndex field) {
  const Table& resources = book.resources();
  if (!book.at(kResources).origin.empty() && (book.hasCalendar() || field == resources.idField())) {
    return refuse(resources.field(field).name,
                  "the resources have only row numbers, which a shelf changes. Give them an id column");
  }
  return Split{std::string(kResources), field};
}

Result<Split> splitByCondition(const Contents& book, ConditionIndex index) {
  const Condition& condition = book.prices().conditions()[index];
  const StayConditions stays = book.prices().schema().stays.value_or(StayConditions());
  if (!condition.namesValues())
    return refuse(condition.name, condition.isBand() ? "it is a range or a threshold, with no single values"
                                                     : "it holds bands or prefixes, and no single values");
  if (index == stays.date || index == stays.weekday || index == stays.nights)
    return refuse(condition.name, "a search for stays fills it in. Choose a field of the resources");
  if (index == stays.resource && book.find(kResources) != nullptr)
    return splitByField(book, book.resources().idField());
  return Split{std::string(kPrices), condition.first};
}

Result<Split> splitNamed(const Contents& book, const std::string& name) {
  if (book.find(kPrices) != nullptr) {
    if (const auto condition = conditionOf(book.prices(), name); condition.ok())
      return splitByCondition(book, *condition);
  }
  if (book.find(kResources) != nullptr) {
    const auto field = fieldOf(book.resources(), name);
    if (field.ok() && !book.resources().field(*field).holdsRules()) return splitByField(book, *field);
  }
  return refuse(name, "it is neither a condition of the prices nor a field of the resources");
}

bool isAsBuilt(const Contents& book) {
  for (const NamedTable& named : book.tables) {
    const Table& table = named.table();
    if (&table.base() != named.opened.get() || table.overlay().rows() != table.base().rows ||
        table.size() != table.rowEnd())
      return false;
  }
  return !book.displaced && !book.holding;
}

Result<Holding> holdingOf(const ShelfParts& shelf, const Split& split, const Field& field,
                          const ValueSet& loaded) {
  Holding holding{split, loaded.complement(), loaded.complement(), {}};
  std::vector<Interval> listed;
  std::vector<Value> values;
  for (size_t at = 0; shelf.listed && at < shelf.listed->size(); ++at) {
    RB_LET(choice, valuesOf((*shelf.listed)[at], field));
    const Interval null{Cut::below({}), Cut::above({})};
    listed.push_back(choice.intervals().empty() ? null : choice.intervals()[0]);
    values.push_back(listed.back().low.value);
  }
  // The index may have them in the order in which they are shown.
  std::vector<uint32_t> order = sequence(listed.size());
  sortRows(order, [&](uint32_t left, uint32_t right) {
    const auto isNull = [&](uint32_t at) { return listed[at].isPoint() && values[at].isNull(); };
    return !isNull(left) &&
           (isNull(right) || compareCuts(listed[left].low, listed[right].low, field.collation) < 0);
  });
  for (const uint32_t at : order) holding.listed.push_back(listed[at]);
  // A rule may fit values that are no choice.
  if (shelf.listed && !field.holdsRules())
    holding.missing = holding.missing.intersection(ValueSet::of(std::move(values), field.collation));
  if (split.table == kPrices) holding.missing = holding.missing.withoutNull();
  return holding;
}

Result<Contents> joinSplit(const ShelfParts& shelf) {
  std::vector<StoredBook> parts;
  for (const Bytes& bytes : shelf.parts) {
    RB_LET(part, StoredBook::read(bytes, SIZE_MAX));
    parts.push_back(std::move(part));
  }
  parts[0].calendarId = 0;
  RB_LET(common, Contents::of(parts[0]));
  Reader in(shelf.head);
  const ShelfHead head = ShelfHead::read(in, common);
  if (!in.finished()) return corrupt("its index does not fit its parts");
  if (!shelf.only) return joinParts(common, parts, head, nullptr);

  const Field& field = common.at(head.split.table).table().field(head.split.field);
  RB_LET(loaded, valuesOf({{{Operator::In, *shelf.only}}}, field));
  RB_LET(holding, holdingOf(shelf, head.split, field, loaded));
  RB_LET(book, joinParts(common, parts, head, &loaded));
  bool isWhole = true;
  for (size_t at = 0; at < head.tables.size(); ++at)
    isWhole = isWhole && book.tables[at].table().size() == head.tables[at].rows;
  if (!isWhole) book.holding = std::make_shared<const Holding>(std::move(holding));
  return std::move(book);
}

}  // namespace

Result<Cutter> Cutter::of(const Book& book, std::string_view split) {
  if (!isAsBuilt(*book.contents_)) return refuse(split, "the book has changed since it was built");
  RB_LET(by, splitNamed(*book.contents_, std::string(split)));
  auto plan = std::make_shared<Plan>(Plan{{book.contents_, std::move(by)}, {}, {}});
  const Dealer& dealer = plan->dealer;
  for (Code code = 0; code < dealer.common(); ++code) {
    if (dealer.rowsOf(code) == 0) continue;
    plan->groups.push_back({dealer.valueOf(code), dealer.rowsOf(code), dealer.minAmountOf(code)});
    plan->codes.push_back(code);
  }
  return Cutter(std::move(plan));
}

Schema Cutter::table() const {
  const Dealer& dealer = plan_->dealer;
  return Schema({dealer.book(), &dealer.book()->at(dealer.split().table)});
}

FieldIndex Cutter::field() const { return plan_->dealer.split().field; }

const std::vector<Cutter::Group>& Cutter::groups() const { return plan_->groups; }

Result<Bytes> Cutter::commonPart() const {
  const Dealer::Share common{plan_->dealer.common(), kSharedLabel};
  return plan_->dealer.part({&common, 1});
}

Result<Bytes> Cutter::part(const std::vector<Member>& members) const {
  std::vector<Dealer::Share> shares(members.size());
  for (size_t at = 0; at < members.size(); ++at) {
    if (members[at].group >= plan_->codes.size() || members[at].label == kSharedLabel)
      return fail(ErrorCode::InvalidQuery, {"A part takes groups that there are, and no label \"*\"."});
    shares[at] = {plan_->codes[members[at].group], members[at].label};
  }
  return plan_->dealer.part(shares);
}

std::string Cutter::head() const {
  Buffer bytes;
  ShelfHead::of(*plan_->dealer.book(), plan_->dealer.split()).write(bytes);
  return std::string(bytes.view());
}

Result<Book> Book::join(const ShelfParts& shelf, OffsetAt offsetAt) {
  if (shelf.parts.empty()) return fail(ErrorCode::InvalidQuery, {"A book needs the shelf's common part."});
  RB_LET(contents, shelf.head.empty() ? Contents::open(shelf.parts[0]) : joinSplit(shelf));
  contents.version = shelf.version;
  contents.offsetAt = std::move(offsetAt);
  return Book(std::make_shared<Contents>(std::move(contents)));
}

bool Book::isPartial() const { return contents_->holding != nullptr; }

}  // namespace ratebook
