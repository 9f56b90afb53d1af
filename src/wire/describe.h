#pragma once

#include "wire/encode.h"

namespace ratebook::wire {

// A book's `info`, and a little that only the runtime needs. web/runtime/core/schema.ts reads it.
void writeDescription(Json& out, const Book& book);

}  // namespace ratebook::wire
