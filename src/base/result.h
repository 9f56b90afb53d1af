#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "ratebook/status.h"

// Making errors, and passing them on.
namespace ratebook {

using Parts = std::initializer_list<std::string_view>;

std::string joined(Parts parts);
Status fail(ErrorCode code, Parts message, std::string details = {});
// A damaged snapshot; `what` names the part.
Status corrupt(std::string_view what);
// A snapshot that has something from a later release.
Status tooNew(std::string_view what);

}  // namespace ratebook

// Returns from the calling function if a Status or Result failed.
#define RB_TRY(expression)                                                   \
  do {                                                                       \
    if (auto&& tried = (expression); !tried.ok()) return tried.takeStatus(); \
  } while (false)

// Declares `name` as a Result's value, or returns its error.
#define RB_LET(name, expression)                            \
  auto name##Result = (expression);                         \
  if (!name##Result.ok()) return name##Result.takeStatus(); \
  auto& name = *name##Result  // NOLINT(bugprone-macro-parentheses): a declaration
