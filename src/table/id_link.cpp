#include "table/id_link.h"

namespace ratebook {

Code IdLink::codeOf(const Table& source, Row row, const Table& target, FieldIndex field) const {
  const Dictionary& names = target.column(field).dictionary();
  if (row >= source.base().rows) return names.find(source.ids().value(row));
  if (!memo_ || memo_->sourceSerial != source.base().serial || memo_->targetSerial != target.base().serial) {
    memo_ = std::make_shared<Memo>(
        Memo{source.base().serial, target.base().serial, std::vector<Code>(source.base().rows)});
  }
  Code& known = memo_->baseCodes[row];
  if (known == kNullCode) {
    // Both sides are sorted alike and often hold the same ids.
    const Value id = source.ids().value(row);
    const Code sameCode = source.ids().code(row);
    const uint32_t rank =
        names.inBase(sameCode) && names.compare(sameCode, id) == 0 ? sameCode * 2 : names.rankOf(id);
    known = rank % 2 == 0 ? rank / 2 : kNoCode;
  }
  const bool mayBeAdded = known == kNoCode && names.size() > names.base().size();
  return mayBeAdded ? names.findAdded(source.ids().value(row)) : known;
}

}  // namespace ratebook
