#include "base/json_value.h"

#include <algorithm>

#include "base/civil.h"

namespace ratebook {

void writeWhole(Json& out, int64_t whole, FieldType type) {
  if (type == FieldType::Integer) {
    out.number(whole);
  } else if (type == FieldType::Boolean) {
    out.boolean(whole != 0);
  } else {
    const int64_t most = type == FieldType::Datetime ? kFarthestInstant : kFarthestDay;
    const auto write = type == FieldType::Date       ? writeDate
                       : type == FieldType::Datetime ? writeInstant
                       : type == FieldType::Time     ? writeTime
                                                     : writeMonthDay;
    write(out.beginString(), std::clamp(whole, type == FieldType::Time ? 0 : -most, most));
    out.endString();
  }
}

void writeValue(Json& out, const Value& value, Format format) {
  if (value.isNull()) {
    out.null();
  } else if (format.type == FieldType::String) {
    out.string(value.text);
  } else if (format.type == FieldType::Decimal) {
    out.decimal(Decimal::of(value.number, format.decimals));
  } else {
    writeWhole(out, value.whole(), format.type);
  }
}

}  // namespace ratebook
