#include "base/result.h"

namespace ratebook {

Status::Status(Error error) : error_(new Error(std::move(error))) {}

void Status::Delete::operator()(Error* error) const { delete error; }

std::string joined(Parts parts) {
  std::string text;
  for (const std::string_view part : parts) text += part;
  return text;
}

Status fail(ErrorCode code, Parts message, std::string details) {
  return Status(Error{code, joined(message), std::move(details)});
}

Status corrupt(std::string_view what) {
  return fail(ErrorCode::CorruptSnapshot,
              {"The snapshot is damaged: ", what, ". Download or build it again."});
}

Status tooNew(std::string_view what) {
  return fail(ErrorCode::UnsupportedVersion,
              {"The snapshot has ", what,
               ", which this version of Ratebook cannot read. Upgrade the ratebook package."});
}

}  // namespace ratebook
