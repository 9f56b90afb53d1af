#pragma once

#include <bit>

#include "wire/operations.h"

namespace ratebook::fuzz {

// Writes what src/wire/request.h reads.
struct Request : Buffer {
  explicit Request(Operation operation, std::initializer_list<uint8_t> bytes = {}) {
    u8(static_cast<uint8_t>(operation));
    u32(0);
    for (const uint8_t byte : bytes) u8(byte);
  }

  void numbers(std::initializer_list<uint32_t> values) {
    for (const uint32_t each : values) u32(each);
  }
  void indexesBelow(size_t end) {
    u32(static_cast<uint32_t>(end));
    for (uint32_t index = 0; index < end; ++index) u32(index);
  }
  void value(const Value& given) {
    u8(given.isNull() ? 0 : given.kind == Value::Kind::Text ? 1 : 3);
    Buffer digits;
    writeDecimal(digits, Decimal::of(given.number));
    if (!given.isNull()) text(given.kind == Value::Kind::Text ? given.text : digits.view());
  }
  void values(const std::vector<Value>& given) {
    u32(static_cast<uint32_t>(given.size()));
    for (const Value& each : given) value(each);
  }
  void rule(const Rule& given) {
    u32(static_cast<uint32_t>(given.terms.size()));
    for (const Term& term : given.terms) {
      u8(static_cast<uint8_t>(term.op));
      values(term.values);
    }
  }
  void cells(const Table& table, const Cells& row) {
    for (FieldIndex index = 0; index < row.size(); ++index) {
      const Field& field = table.field(index);
      if (field.hidden) continue;
      field.holdsRules() ? rule(decodeRule(row[index].text, field.type).value_or(Rule())) : value(row[index]);
    }
  }
  void noFilter() { appendZeros(5); }
  void ask(Period period) {
    for (const int64_t number : {period.from, period.to, int64_t{1}})
      i64(std::bit_cast<int64_t>(static_cast<double>(number)));
  }
  void page(bool backward, std::string_view cursor) {
    if (backward) u8(0);
    u8(1);
    u32(2);
    if (!backward) u8(0);
    u8(cursor.empty() ? 0 : 1);
    if (!cursor.empty()) text(cursor);
    appendZeros(2);
  }
};

}  // namespace ratebook::fuzz
