#pragma once

#include <bit>

#include "fuzz/driver.h"
#include "library/results.h"
#include "wire/decode.h"

namespace ratebook::fuzz {

// Writes what src/wire/decode.h reads.
struct Request : Buffer {
  explicit Request(std::string_view operation) {
    u8(codeOf(operation));
    u32(0);
  }
  // For an operation whose first argument is a table's name or an id.
  Request(std::string_view operation, std::string_view first) : Request(operation) { text(first); }

  template <NamedEnum Enum>
  void member(Enum given) {
    u8(static_cast<uint8_t>(given));
  }
  void whole(int64_t number) { i64(std::bit_cast<int64_t>(static_cast<double>(number))); }
  void numbers(std::initializer_list<uint32_t> values) {
    for (const uint32_t each : values) u32(each);
  }
  void indexesBelow(size_t end) {
    u32(static_cast<uint32_t>(end));
    for (uint32_t index = 0; index < end; ++index) u32(index);
  }
  void value(const Value& given) {
    if (given.isNull()) return member(wire::Tag::Null);
    member(given.kind == Value::Kind::Text ? wire::Tag::Text : wire::Tag::Decimal);
    text(given.kind == Value::Kind::Text ? given.text : Decimal::of(given.number).text());
  }
  void values(const std::vector<Value>& given) {
    u32(static_cast<uint32_t>(given.size()));
    for (const Value& each : given) value(each);
  }
  // With no bands.
  void fact(const std::vector<Value>& given) {
    values(given);
    u32(0);
  }
  void rule(const Rule& given) {
    u32(static_cast<uint32_t>(given.terms.size()));
    for (const Term& term : given.terms) {
      u8(static_cast<uint8_t>(term.op));
      values(term.values);
    }
  }
  void cells(const Table& table, const Cells& row) {
    const std::vector<FieldIndex> fields = visibleFields(table);
    u32(static_cast<uint32_t>(fields.size()));
    for (const FieldIndex index : fields) {
      const Field& field = table.field(index);
      if (field.holdsRules()) member(wire::Tag::Rule);
      field.holdsRules() ? rule(decodeRule(row[index].text, field.type).value_or(Rule())) : value(row[index]);
    }
  }
  void visible(const Table& table) {
    const std::vector<FieldIndex> fields = visibleFields(table);
    u32(static_cast<uint32_t>(fields.size()));
    for (const FieldIndex index : fields) u32(index);
  }
  void noFilter() { appendZeros(5); }
  void period(Period given) {
    whole(given.from);
    whole(given.to);
  }
  void ask(Period given) {
    period(given);
    whole(1);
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
