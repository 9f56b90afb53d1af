#include "table/base_table.h"

#include <algorithm>
#include <atomic>

namespace ratebook {

bool haveSameFields(const BaseTable& left, const BaseTable& right) {
  const auto sameKind = [](const BaseColumn& a, const BaseColumn& b) {
    return a.field.type == b.field.type && a.field.form == b.field.form && a.field.hidden == b.field.hidden;
  };
  return left.idField == right.idField && std::equal(left.columns.begin(), left.columns.end(),
                                                     right.columns.begin(), right.columns.end(), sameKind);
}

uint64_t nextSerial() {
  static std::atomic<uint64_t> last = 0;
  return ++last;
}

}  // namespace ratebook
