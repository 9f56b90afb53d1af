#include "wire/session.h"

#include "base/result.h"

namespace ratebook::wire {

namespace {

uintptr_t addressOf(const void* pointer) { return reinterpret_cast<uintptr_t>(pointer); }

}  // namespace

const Session::Header& Session::call(size_t size) {
  reply_.json.clear();
  reply_.words.clear();
  reply_.blob.clear();
  reply_.snapshot.reset();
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
    reply_.json.beginArray().string(nameOf(error.code)).string(error.message);
    reply_.json.raw(error.details.empty() ? "{}" : error.details).endArray();
  }
  if (reply_.json.view().empty()) reply_.json.null();
  const std::string_view json = reply_.json.view();
  const std::string_view blob = reply_.snapshot ? reply_.snapshot->view() : reply_.blob.view();
  header_ = {addressOf(json.data()),
             json.size(),
             status.ok() ? 0U : 1U,
             addressOf(reply_.words.data()),
             reply_.words.size(),
             addressOf(blob.data()),
             blob.size()};
  return header_;
}

Status Session::dispatch(Reader& in) {
  const uint8_t code = in.u8();
  const uint32_t view = in.u32();
  if (!in.ok() || code >= operations().size()) return unreadable();
  const Operation& operation = operations()[code];
  const bool isOpen = view < workspace_.views.size() && workspace_.views[view];
  if ((operation.needs == Needs::Builder && !workspace_.builder) ||
      (operation.needs >= Needs::Book && !isOpen) || (operation.writes && view != 0))
    return unreadable();
  return operation.handler(in, {workspace_, view, reply_, reply_.json});
}

}  // namespace ratebook::wire
