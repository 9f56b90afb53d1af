#include "table/stored/texts.h"

#include <algorithm>

#include "base/civil.h"
#include "table/stored/numbers.h"

namespace ratebook {

namespace {

enum class LenderKind : uint8_t { None, Dictionary, Pattern };

constexpr uint32_t kMostPieces = 8;
// A dictionary lends if it has at least half of this many texts, spread over the borrower's.
constexpr uint32_t kProbes = 8;
constexpr uint32_t kLongDictionaryBytes = 1 << 18;

void writeMade(const TextPattern& pattern, const BaseTable& table, Row row, Buffer& out) {
  TextScratch scratch;
  for (const auto& [before, field] : pattern.pieces) {
    out.append(before);
    const BaseColumn& column = table.columns[field];
    const auto code = static_cast<Code>(column.codes[row]);
    if (code == kNullCode) continue;
    if (column.field.storesText()) {
      out.append(column.values.text(code, scratch));
    } else {
      writeDate(out, floorDivide(column.values.units(code) + pattern.shift, kDayMs));
    }
  }
}

TextPattern readPattern(Reader& in, const BaseTable& table) {
  TextPattern pattern{std::vector<TextPattern::Piece>(in.count(kMostPieces)), in.i64()};
  in.expect(pattern.shift >= -2 * kDayMs && pattern.shift <= 2 * kDayMs);
  for (auto& [before, field] : pattern.pieces) {
    before = in.text();
    field = in.index(table.columns.size());
    const BaseColumn& column = table.columns[field];
    in.expect(column.codes.data() != nullptr &&
              (column.field.storesText() || column.field.type == FieldType::Datetime));
  }
  return pattern;
}

// The code of a text, or 0. Both sides are mostly in one order, so `likely` is tried first.
Code codeIn(const SortedValues& lender, std::string_view text, Code likely) {
  TextScratch scratch;
  const auto isAt = [&](Code code) { return code < lender.size() && lender.text(code, scratch) == text; };
  if (isAt(likely)) return likely;
  const Code code = lender.lowerBound(Value::ofText(text));
  return isAt(code) ? code : 0;
}

uint64_t writeList(const std::vector<uint32_t>& numbers, Buffer& out) {
  return StoredNumbers(static_cast<uint32_t>(numbers.size()), [&](uint32_t at) { return numbers[at]; })
      .write(out);
}

}  // namespace

std::vector<uint32_t> idsMadeBy(const TextPattern& pattern, const BaseTable& table) {
  const BaseColumn& ids = table.columns[table.idField];
  std::vector<uint32_t> made(pattern.pieces.empty() ? 0 : table.rows);
  uint32_t count = 0;
  Buffer text;
  TextScratch scratch;
  for (Row row = 0; row < made.size(); ++row) {
    const auto code = static_cast<Code>(ids.codes[row]);
    const std::string_view id = ids.values.text(code, scratch);
    if (!id.starts_with(pattern.pieces[0].before)) continue;
    text.truncate(0);
    writeMade(pattern, table, row, text);
    if (text.view() != id) continue;
    made[code - 1] = row + 1;
    ++count;
  }
  if (count < kProbes) return {};
  return made;
}

ShortTexts::ShortTexts(const SortedValues& values, const std::vector<SortedValues>& earlier)
    : values_(values) {
  const uint32_t count = values.size() - 1;
  TextScratch scratch;
  uint32_t best = 0;
  uint32_t mostFound = 0;
  for (uint32_t at = 0; at < earlier.size() && count >= kProbes; ++at) {
    uint32_t found = 0;
    for (uint32_t probe = 0; probe < kProbes; ++probe)
      found += codeIn(earlier[at], values.text(1 + probe * count / kProbes, scratch), 1) != 0 ? 1 : 0;
    if (found > std::exchange(mostFound, std::max(mostFound, found))) best = at;
  }
  const bool lends = mostFound >= kProbes / 2;
  lender_.u8(static_cast<uint8_t>(lends ? LenderKind::Dictionary : LenderKind::None));
  if (lends) {
    lender_.u32(best);
    borrowed_.resize(count);
    for (Code code = 1, last = 0; code <= count; ++code)
      last = borrowed_[code - 1] = codeIn(earlier[best], values.text(code, scratch), last + 1);
  }
  shorten();
}

ShortTexts::ShortTexts(const SortedValues& values, const TextPattern& pattern, std::vector<uint32_t> made)
    : values_(values), borrowed_(std::move(made)) {
  lender_.u8(static_cast<uint8_t>(LenderKind::Pattern));
  lender_.u32(static_cast<uint32_t>(pattern.pieces.size()));
  lender_.i64(pattern.shift);
  for (const auto& [before, field] : pattern.pieces) {
    lender_.text(before);
    lender_.u32(field);
  }
  shorten();
}

void ShortTexts::shorten() {
  // UUIDs and digits have shorter forms of their own.
  if (!borrows() && !values_.holdsPlainTexts()) return;
  starts_.resize(values_.size());
  shared_.resize(values_.size() - 1);
  std::array<TextScratch, 2> scratch;
  std::string_view previous;
  for (uint32_t at = 0; at < shared_.size(); ++at) {
    const std::string_view text = values_.text(at + 1, scratch[at % 2]);
    starts_[at + 1] = starts_[at] + static_cast<uint32_t>(text.size());
    if (!borrows() || borrowed_[at] == 0) {
      uint32_t& shared = shared_[at];
      while (shared < std::min(text.size(), previous.size()) && text[shared] == previous[shared]) ++shared;
      rests_.append(text.substr(shared));
    }
    previous = text;
  }
}

bool ShortTexts::isWorthIt() const {
  if (starts_.empty() || borrows()) return borrows();
  const size_t saved = starts_.back() - rests_.size();
  return saved > 2 * shared_.size() && (saved >= rests_.size() || starts_.back() < kLongDictionaryBytes);
}

uint64_t ShortTexts::write(Buffer& out) const {
  out.append(lender_.view());
  uint64_t room = starts_.back() + (borrows() ? writeList(borrowed_, out) : 0);
  room += writeList(starts_, out);
  room += writeList(shared_, out);
  out.append(rests_.view());
  return room;
}

std::string_view ShortTexts::read(Reader& in, uint32_t count, const Lenders& lenders, Room& room,
                                  Packed& starts) {
  const LenderKind kind = in.choice(LenderKind::Pattern);
  const uint32_t dictionary = kind == LenderKind::Dictionary ? in.index(lenders.earlier.size()) : 0;
  const TextPattern pattern = kind == LenderKind::Pattern ? readPattern(in, lenders.table) : TextPattern();
  const Packed borrowed = kind == LenderKind::None ? Packed() : StoredNumbers::read(in, count, room);
  starts = SortedValues::readStarts(in, count, room);
  const Packed shared = StoredNumbers::read(in, count, room);
  char* texts = room.take(in, in.ok() ? starts[count] : 0);

  TextScratch scratch;
  Buffer made;
  const auto lent = [&](uint64_t which) {
    if (kind == LenderKind::Dictionary) {
      const SortedValues& lender = lenders.earlier[dictionary];
      return which < lender.size() ? lender.text(static_cast<Code>(which), scratch) : std::string_view();
    }
    made.truncate(0);
    if (which <= lenders.table.rows) writeMade(pattern, lenders.table, static_cast<Row>(which - 1), made);
    return made.view();
  };
  std::string_view previous;
  for (uint32_t at = 0; at < count && in.ok(); ++at) {
    const auto size = static_cast<size_t>(starts[at + 1] - starts[at]);
    const uint64_t which = kind == LenderKind::None ? 0 : borrowed[at];
    const std::string_view known = which == 0 ? previous : lent(which);
    const uint64_t kept = which == 0 ? shared[at] : size;
    in.expect(which == 0 ? kept <= std::min(known.size(), size) : known.size() == size);
    const std::string_view rest = in.bytes(size - kept);
    if (!in.ok()) break;
    char* text = texts + starts[at];
    // Texts are too short to repay a call of memcpy.
    for (size_t byte = 0; byte < size; ++byte) text[byte] = byte < kept ? known[byte] : rest[byte - kept];
    previous = {text, size};
  }
  return {texts, in.ok() ? static_cast<size_t>(starts[count]) : 0};
}

}  // namespace ratebook
