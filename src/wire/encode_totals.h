#pragma once

#include "wire/encode.h"
#include "wire/reply.h"

// The reply to `total`. A bill is mostly short texts, which are quicker to cut from one block than to parse
// as JSON, so it is written as the values of encode_batch.h:
//
//     the number of lines, then each one's price
//     the currency, and the sums of the order
//     each line's sums
//
// Sums are net, tax, total, and the number of steps. A step of the order is its name, 1 if it is included or
// else 0, and its amount. A step of a line is its place among those, its amount, the number of its ids, and
// the ids. A stay ends with its nights.
namespace ratebook::wire {

void writeBill(Reply& reply, const Schema& prices, const Bill& bill);

}  // namespace ratebook::wire
