#include "wire/session.h"

#include "wire/request.h"

namespace ratebook {

namespace {

enum class Needs : uint8_t { Nothing, Prices, Calendar };

struct Handler {
  Status (*run)(Call);
  Needs needs;
};

Handler handlerOf(Operation operation) {
  using namespace operations;
  switch (operation) {
    // clang-format off
    case Operation::Describe:    return {describe, Needs::Nothing};
    case Operation::Changes:     return {changes, Needs::Nothing};
    case Operation::Search:      return {search, Needs::Nothing};
    case Operation::List:        return {list, Needs::Nothing};
    case Operation::Count:       return {count, Needs::Nothing};
    case Operation::Facets:      return {facets, Needs::Nothing};
    case Operation::Get:         return {get, Needs::Nothing};
    case Operation::Find:        return {nullptr, Needs::Prices};
    case Operation::Explain:     return {explain, Needs::Prices};
    case Operation::Options:     return {options, Needs::Prices};
    case Operation::Quote:       return {quote, Needs::Prices};
    case Operation::Check:       return {check, Needs::Prices};
    case Operation::IsAvailable: return {isAvailable, Needs::Calendar};
    case Operation::FreeSlots:   return {freeSlots, Needs::Calendar};
    case Operation::Stays:       return {stays, Needs::Calendar};
    case Operation::Record:      return {record, Needs::Calendar};
    case Operation::BufferOf:    return {bufferOf, Needs::Calendar};
    case Operation::IdsDuring:   return {idsDuring, Needs::Calendar};
    case Operation::Clashes:     return {clashes, Needs::Calendar};
    case Operation::Upsert:      return {upsert, Needs::Nothing};
    case Operation::Remove:      return {operations::remove, Needs::Nothing};
    case Operation::Apply:       return {apply, Needs::Nothing};
    case Operation::Reserve:     return {reserve, Needs::Calendar};
    case Operation::Move:        return {move, Needs::Calendar};
    case Operation::Overwrite:   return {overwrite, Needs::Calendar};
    default:                     return {nullptr, Needs::Nothing};
      // clang-format on
  }
}

}  // namespace

Status lacks(std::string_view what) {
  return fail(ErrorCode::InvalidQuery, {"This book has no ", what, ". Pass ",
                                        what == "reservations" ? "calendar" : what, " to build()."});
}

Result<TableName> readTableName(Call call) {
  const TableName name = call.in.choice(TableName::Reservations);
  if (call.book.table(name) == nullptr) return lacks(nameOf(name));
  return name;
}

const Session::Header& Session::call(size_t size) {
  reply_.json.clear();
  reply_.words.clear();
  reply_.blob.clear();
  Reader in(request_.view().substr(0, size));
  Status status = dispatch(in);
  request_.clear();
  if (status.ok() && reply_.json.isOverfull()) {
    status =
        fail(ErrorCode::LimitExceeded, {"The result is too large to return. Ask for fewer rows or fields."});
  }
  if (!status.ok()) {
    const Error& error = status.error();
    reply_.json.clear();
    reply_.json.beginArray()
        .string(nameOf(error.code))
        .string(error.message)
        .raw(error.details.empty() ? "{}" : error.details)
        .endArray();
  }
  const std::string_view json = reply_.json.view();
  header_ = {status.ok() ? 0U : 1U, json.data(),        json.size(),       reply_.words.data(),
             reply_.words.size(),   reply_.blob.data(), reply_.blob.size()};
  return header_;
}

Status Session::dispatch(Reader& in) {
  const Operation operation = in.choice(Operation::BuildFinish);
  const uint32_t view = in.u32();
  if (in.ok() && operation == Operation::Open) return open();
  if (operation >= Operation::BuildPrices) return build(operation, in);
  const bool writes = operation >= Operation::Upsert;
  in.expect(view < views_.size() && views_[view] != nullptr &&
            (view == 0 ? operation != Operation::Release : !writes));
  if (!in.ok()) return finish(in);

  Book& book = *views_[view];
  const Handler handler = handlerOf(operation);
  if (handler.needs == Needs::Prices && !book.prices) return lacks("prices");
  if (handler.needs == Needs::Calendar && !book.calendar) return lacks("calendar");
  if (operation == Operation::Find) return finder_.run(in, *book.prices, reply_);
  if (operation == Operation::Pin) return pin(book);
  if (operation == Operation::Save) {
    reply_.json.null();
    return save(book);
  }
  if (operation == Operation::Release) {
    views_[view].reset();
    freeViews_.push_back(view);
    reply_.json.null();
    return {};
  }
  Status status = handler.run({in, book, reply_.json});
  if (writes) book.tidy();
  return status;
}

Status Session::open() {
  RB_LET(book, Book::open(std::make_shared<const Buffer>(std::move(snapshot_))));
  views_.clear();
  freeViews_.clear();
  finder_ = {};
  return pin(book);
}

Status Session::pin(const Book& book) {
  if (freeViews_.empty()) {
    freeViews_.push_back(static_cast<uint32_t>(views_.size()));
    views_.emplace_back();
  }
  views_[freeViews_.back()] = std::make_unique<Book>(book);
  reply_.json.number(freeViews_.back());
  freeViews_.pop_back();
  return {};
}

Status Session::save(const Book& book) {
  RB_LET(snapshot, book.save());
  reply_.blob = std::move(snapshot);
  return {};
}

Status Session::build(Operation operation, Reader& in) {
  if (!draft_) draft_ = std::make_unique<Book>();
  const Call call{in, *draft_, reply_.json};
  if (operation == Operation::BuildPrices) return operations::buildPrices(call);
  if (operation == Operation::BuildResources) return operations::buildResources(call);
  if (operation == Operation::BuildCalendar) return operations::buildCalendar(call);
  draft_->timeZone = in.text();
  RB_TRY(finish(in));
  RB_TRY(operations::reportOverbooking(call));
  return save(*std::exchange(draft_, nullptr));
}

}  // namespace ratebook
