#pragma once

#include "base/json.h"

namespace ratebook::wire {

// Every list and number that JavaScript must agree on. The build makes web/runtime/core/boundary.ts of it.
void writeBoundary(Json& out);

}  // namespace ratebook::wire
