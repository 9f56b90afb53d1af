#pragma once

#include "wire/encode.h"

namespace ratebook::wire {

// `fields` are those of the prices.
void writeBill(Json& out, const Bill& bill, const Fields& fields);

}  // namespace ratebook::wire
