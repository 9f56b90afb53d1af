#pragma once

#include "wire/encode.h"
#include "wire/reply.h"

// The reply to `find` and `findMany`, where JSON would cost more than the search.
//
// It has a word for each look-up: Found, None, or Pooled plus the index of its result in the JSON array,
// where null stands for each row. A word for each field of each row follows: twice the index of its value in
// that array, or twice the length of its ASCII text in the blob, plus one.
namespace ratebook::wire {

RATEBOOK_ENUM(BatchWord, Found, None, Pooled);

// Writes words, and the values that they stand for, in the order in which they are read.
class ValueWriter {
 public:
  explicit ValueWriter(Reply& reply) : reply_(reply) { reply.json.beginArray(); }

  void number(size_t count);
  void text(std::string_view text);
  void decimal(const Decimal& value);
  void rows(const Schema& table, const std::vector<const Record*>& records, const Fields& fields);
  void finish() { reply_.json.endArray(); }

  uint32_t poolSize = 0;

 private:
  Reply& reply_;
};

void writeBatch(Reply& reply, const Schema& prices, const std::vector<Match>& matches, const Fields& fields);

}  // namespace ratebook::wire
