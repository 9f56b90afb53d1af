#pragma once

#include <string>
#include <string_view>

#include "base/function_ref.h"
#include "table/value_set.h"

// Postcode and telephone prefixes, as people list them in a cell: `44 20*`, `BT1, IV41..IV49`, `010-067`.
namespace ratebook {

// A fact or a prefix, as it is compared.
struct Dialled {
  explicit Dialled(std::string_view written);

  std::string text;  // In capitals, with no spaces, dashes or leading plus.
  // If it is a UK postcode or the start of one: how much of `text` is its outward code. Else zero.
  uint8_t outward = 0;
};

// One member of a cell. A range comes as the blocks that cover it: `010-067` is 01?, 02? … 05?, 060 … 067.
struct Prefix {
  // Whether it takes a fact that starts with `key`.
  bool takes(const Dialled& fact) const;
  // The first fact that it takes, and all of them. There a UK postcode has a space after its outward code.
  std::string first() const;
  ValueSet facts() const;
  // As a member of a cell.
  std::string text() const;

  std::string_view key;
  uint32_t length;  // That of `key`, and of the digits that must follow it.
  uint8_t outward;
};

// False, perhaps after some visits, if a member is neither a prefix nor a range.
bool forEachPrefix(std::string_view cell, FunctionRef<void(const Prefix&)> visit);

}  // namespace ratebook
