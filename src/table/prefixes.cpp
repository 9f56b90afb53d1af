#include "table/prefixes.h"

#include <algorithm>

namespace ratebook {

namespace {

using Visit = FunctionRef<void(const Prefix&)>;

constexpr size_t kNone = std::string_view::npos;
constexpr size_t kWidestRange = 18;

// Each as two letters, or a letter and a space.
constexpr std::string_view kUkAreas =
    "ABALB BABBBDBFBHBLBNBRBSBTBXCACBCFCHCMCOCRCTCVCWDADDDEDGDHDLDNDTDYE ECEHENEXFKFYG GLGUGYHAHDHGHPHRHSHUHX"
    "IGIMIPIVJEKAKTKWKYL LALDLELLLNLSLUM MEMKMLN NENGNNNPNRNWOLOXPAPEPHPLPOPRRGRHRMS SASESGSKSLSMSNSOSPSRSS"
    "STSWSYTATDTFTNTQTRTSTWUBW WAWCWDWFWNWRWSWVYOZE";

bool isDigit(char each) { return each >= '0' && each <= '9'; }
bool isLetter(char each) { return each >= 'A' && each <= 'Z'; }

// An area, a digit, and perhaps another digit or a letter.
bool isOutward(std::string_view text) {
  const size_t letters = text.size() > 1 && isLetter(text[1]) ? 2 : 1;
  if (text.size() <= letters || text.size() > letters + 2 || !isDigit(text[letters])) return false;
  if (!isDigit(text.back()) && !isLetter(text.back())) return false;
  for (size_t at = 0; at < kUkAreas.size(); at += 2) {
    if (kUkAreas[at] == text[0] && kUkAreas[at + 1] == (letters == 2 ? text[1] : ' ')) return true;
  }
  return false;
}

// A digit and two letters, or the start of that.
bool startsInward(std::string_view text) {
  return !text.empty() && text.size() <= 3 && isDigit(text[0]) &&
         std::all_of(text.begin() + 1, text.end(), isLetter);
}

// The bytes of a no-break or narrow space, or of a dash from U+2010 to U+2015, at the start; else zero.
size_t wideMarkAt(std::string_view text) {
  if (text.starts_with("\xc2\xa0")) return 2;
  const auto last = static_cast<uint8_t>(text.size() > 2 && text.starts_with("\xe2\x80") ? text[2] : 0);
  return (last >= 0x80 && last <= 0x8a) || (last >= 0x90 && last <= 0x95) || last == 0xaf ? 3 : 0;
}

bool isWideDash(std::string_view text) {
  return wideMarkAt(text) == 3 && static_cast<uint8_t>(text[2]) >> 4 == 9;
}

// Where a member is cut in two: at its dots, or else at its only dash.
struct Link {
  size_t at = kNone;
  size_t size = 0;
  bool isDots = false;
};

Link linkIn(std::string_view member) {
  if (const size_t at = member.find(".."); at != kNone)
    return {at, member.substr(at).starts_with("...") ? 3U : 2U, true};
  if (const size_t at = member.find("…"); at != kNone) return {at, 3, true};
  Link link;
  for (size_t at = 0; at < member.size(); ++at) {
    const size_t size = member[at] == '-' ? 1 : isWideDash(member.substr(at)) ? 3 : 0;
    if (size > 0 && link.at != kNone) return {};
    if (size > 0) link = {at, size, false};
  }
  return link;
}

std::string withoutStar(std::string text) {
  if (text.ends_with('*')) text.pop_back();
  return text;
}

// Visits the fewest blocks that cover the numbers from `low` through `high`, which have one width and start
// with the digits that `key` has past `stem`.
void cover(std::string& key, size_t stem, std::string_view low, std::string_view high, Visit visit) {
  const size_t done = key.size() - stem;
  const auto length = static_cast<uint32_t>(stem + low.size());
  const bool fromStart =
      key.compare(stem, done, low, 0, done) != 0 || low.find_first_not_of('0', done) == kNone;
  const bool toEnd =
      key.compare(stem, done, high, 0, done) != 0 || high.find_first_not_of('9', done) == kNone;
  // Outward codes come one by one, since each has a rule of its own.
  const bool isUk = isOutward(key + std::string(low.substr(done)));
  if (done == low.size() || (fromStart && toEnd && !isUk && !key.empty()))
    return visit({key, length, static_cast<uint8_t>(isUk ? length : 0)});
  for (char digit = fromStart ? '0' : low[done]; digit <= (toEnd ? '9' : high[done]); ++digit) {
    key.push_back(digit);
    cover(key, stem, low, high, visit);
    key.pop_back();
  }
}

// False, with no visit, unless the ends are the same stem and then ascending digits.
bool visitRange(const std::string& low, const std::string& high, bool isDots, Visit visit) {
  const size_t stem = low.find_last_not_of("0123456789") + 1;
  std::string key = low.substr(0, stem);
  const std::string_view from = std::string_view(low).substr(stem);
  const std::string_view to = std::string_view(high).substr(high.starts_with(key) ? stem : 0);
  if (!allDigits(from) || !allDigits(to) || to.size() > kWidestRange || key.find('*') != kNone) return false;
  if (from.size() == to.size() ? from > to : from.size() > to.size() || from[0] == '0' || to[0] == '0')
    return false;
  // 1-800 and 20-20 are telephone codes.
  if (!isDots && stem == 0 && (from.size() != to.size() || from == to)) return false;
  for (size_t width = from.size(); width <= to.size(); ++width) {
    const std::string first = width == from.size() ? std::string(from) : "1" + std::string(width - 1, '0');
    cover(key, stem, first, width == to.size() ? std::string(to) : std::string(width, '9'), visit);
  }
  return true;
}

bool visitMember(std::string_view member, Visit visit) {
  if (const Link link = linkIn(member); link.at != kNone) {
    if (visitRange(withoutStar(Dialled(member.substr(0, link.at)).text),
                   withoutStar(Dialled(member.substr(link.at + link.size)).text), link.isDots, visit))
      return true;
    if (link.isDots) return false;
  }
  const size_t star = member.find('*');
  const Dialled prefix(member.substr(0, star));
  if (prefix.text.empty() || (star != kNone && !Dialled(member.substr(star + 1)).text.empty())) return false;
  visit({prefix.text, static_cast<uint32_t>(prefix.text.size()), prefix.outward});
  return true;
}

// The least text after all that start with this.
Cut beyond(std::string text) {
  ++text.back();
  return Cut::below(Value::ofText(text));
}

}  // namespace

Dialled::Dialled(std::string_view written) : text(written) {
  size_t size = 0;
  size_t firstGap = 0;
  for (size_t at = 0; at < written.size(); ++at) {
    const char each = written[at];
    const size_t wide = (each & 0x80) != 0 ? wideMarkAt(written.substr(at)) : 0;
    if (wide > 0 || each == ' ' || each == '\t' || each == '-' || (each == '+' && size == 0)) {
      at += wide > 0 ? wide - 1 : 0;
      firstGap = firstGap == 0 ? size : firstGap;
    } else {
      text[size++] = each >= 'a' && each <= 'z' ? static_cast<char>(each - 'a' + 'A') : each;
    }
  }
  text.resize(size);
  if (size < 2 || !isLetter(text[0])) return;
  const std::string_view all = text;
  for (const size_t end : {size > 3 ? size - 3 : 0, firstGap, size}) {
    if (outward == 0 && isOutward(all.substr(0, end)) && (end == size || startsInward(all.substr(end))))
      outward = static_cast<uint8_t>(end);
  }
}

bool Prefix::takes(const Dialled& fact) const {
  if (length > key.size())
    return length <= fact.text.size() &&
           allDigits(std::string_view(fact.text).substr(key.size(), length - key.size()));
  if (outward == 0 || fact.outward == 0 || outward == fact.outward) return true;
  // SW1A is a part of SW1, but BT10 is no part of BT1.
  return outward == key.size() && outward < fact.outward && isLetter(fact.text[outward]);
}

std::string Prefix::first() const {
  std::string text(key);
  text.resize(length, '0');
  if (outward > 0 && outward < text.size()) text.insert(outward, 1, ' ');
  return text;
}

std::string Prefix::text() const {
  if (length == key.size()) return first();
  return first() + ".." + std::string(key) + std::string(length - key.size(), '9');
}

ValueSet Prefix::facts() const {
  const std::string start = first();
  const Cut end = beyond(length == key.size() ? start : std::string(key) + '9');
  ValueSet all = ValueSet::between(Cut::below(Value::ofText(start)), end, Collation::CodePoint);
  if (outward != key.size() || !isOutward(start + '0')) return all;
  const ValueSet longer =
      ValueSet::between(Cut::below(Value::ofText(start + '0')), beyond(start + '9'), Collation::CodePoint);
  return all.intersection(longer.complement());
}

bool forEachPrefix(std::string_view cell, FunctionRef<void(const Prefix&)> visit) {
  if (allDigits(cell)) {
    visit({cell, static_cast<uint32_t>(cell.size()), 0});
    return true;
  }
  bool any = false;
  for (size_t start = 0, end = 0; start < cell.size(); start = end + 1) {
    end = std::min(cell.find_first_of(",;|\r\n", start), cell.size());
    const std::string_view member = cell.substr(start, end - start);
    if (member.find_first_not_of(' ') == kNone) continue;
    if (!visitMember(member, visit)) return false;
    any = true;
  }
  return any;
}

}  // namespace ratebook
