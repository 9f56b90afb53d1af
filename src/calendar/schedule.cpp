#include "calendar/schedule.h"

#include <algorithm>

#include "base/json.h"
#include "base/sort.h"
#include "table/value.h"

namespace ratebook {

namespace {

std::string_view takeWord(std::string_view& text, std::string_view separators) {
  text.remove_prefix(std::min(text.find_first_not_of(separators), text.size()));
  const std::string_view word = text.substr(0, text.find_first_of(separators));
  text.remove_prefix(word.size());
  return word;
}

size_t weekdayNamed(std::string_view name) {
  return static_cast<size_t>(std::find(kWeekdays.begin(), kWeekdays.end(), name) - kWeekdays.begin());
}

// Negative unless it is 00:00 to 24:00.
int64_t clockOf(std::string_view text) {
  if (text[2] != ':' || !allDigits(text.substr(0, 2)) || !allDigits(text.substr(3)) || text[3] > '5' ||
      text > "24:00")
    return -1;
  const auto twoDigits = [&](size_t at) { return (text[at] - '0') * 10 + (text[at + 1] - '0'); };
  return (twoDigits(0) * 60 + twoDigits(3)) * kMinuteMs;
}

constexpr std::string_view kSpanForm = "09:00-17:00";

// Milliseconds from midnight. A span that ends before it starts runs into the next day.
std::optional<Period> spanOf(std::string_view text) {
  if (text.size() != kSpanForm.size() || text[5] != '-') return std::nullopt;
  const int64_t opens = clockOf(text.substr(0, 5));
  const int64_t closes = clockOf(text.substr(6));
  if (opens < 0 || closes < 0) return std::nullopt;
  return Period{opens, closes < opens ? closes + kDayMs : closes};
}

Result<std::string_view> normalWeekday(std::string_view word) {
  if (const auto weekday = weekdayStartingWith(word)) return kWeekdays[*weekday];
  return fail(ErrorCode::InvalidInput, {notAWeekday(shown(word))});
}

// `9:00–17:00` becomes `09:00-17:00`.
Result<std::string> normalSpan(std::string_view word) {
  constexpr std::string_view kEnDash = "–";
  std::string text(word);
  if (const size_t at = text.find(kEnDash); at != std::string::npos) text.replace(at, kEnDash.size(), "-");
  if (text.find(':') == 1) text.insert(0, "0");
  if (text.rfind(':') == 7) text.insert(6, "0");
  const std::optional<Period> span = spanOf(text);
  if (span && span->from < kDayMs && span->from != span->to) return text;
  return fail(ErrorCode::InvalidInput, {shown(word), " is not a span of opening hours; write ", kSpanForm});
}

}  // namespace

Result<std::string> normalWeekdays(std::string_view text) {
  std::string normal;
  for (std::string_view rest = text, word; !(word = takeWord(rest, "|,; \t\r\n")).empty();) {
    RB_LET(weekday, normalWeekday(word));
    normal += joined({normal.empty() ? "" : "|", weekday});
  }
  if (!normal.empty()) return normal;
  return fail(ErrorCode::InvalidInput, {shown(text), " names no check-in day; write sat|sun"});
}

Result<std::string> normalHours(std::string_view text) {
  constexpr std::string_view kBetweenWords = ", \t\r";
  std::string normal;
  for (std::string_view rest = text, day; !(day = takeWord(rest, ";\n")).empty();) {
    std::string_view word = takeWord(day, kBetweenWords);
    if (word.empty()) continue;
    RB_LET(weekday, normalWeekday(word));
    normal += joined({normal.empty() ? "" : "; ", weekday});
    while (!(word = takeWord(day, kBetweenWords)).empty()) {
      RB_LET(span, normalSpan(word));
      normal += " " + span;
    }
  }
  if (!normal.empty()) return normal;
  return fail(ErrorCode::InvalidInput, {shown(text), " names no opening hours; write mon ", kSpanForm});
}

std::optional<uint8_t> parseWeekdays(std::string_view text) {
  uint8_t days = 0;
  for (std::string_view name; !(name = takeWord(text, "|")).empty();) {
    if (weekdayNamed(name) == kWeekdays.size()) return std::nullopt;
    days |= static_cast<uint8_t>(1 << weekdayNamed(name));
  }
  return days;
}

std::optional<WeeklyHours> WeeklyHours::parse(std::string_view text) {
  WeeklyHours hours;
  size_t weekday = kWeekdays.size();
  for (std::string_view word; !(word = takeWord(text, "; ")).empty();) {
    if (const std::optional<Period> span = spanOf(word)) {
      hours.openings_.push_back({weekday, span->from, span->to});
    } else {
      weekday = weekdayNamed(word);
    }
    if (weekday == kWeekdays.size()) return std::nullopt;
  }
  return hours;
}

std::vector<Period> WeeklyHours::openAround(Period period, const LocalTime& time) const {
  std::vector<Keyed> spans;
  for (Day day = time.dayOf(period.from) - 1, last = time.dayOf(period.to); day <= last; ++day) {
    for (const auto& [weekday, opens, closes] : openings_) {
      if (weekday == weekdayOf(day))
        spans.push_back({time.instantOf(day * kDayMs + opens), time.instantOf(day * kDayMs + closes)});
    }
  }
  sortKeyed(spans);
  std::vector<Period> open;
  for (const auto& [from, to] : spans) appendMerged(open, {from, to});
  return open;
}

bool WeeklyHours::isOpenThroughout(Period period, const LocalTime& time) const {
  const std::vector<Period> open = openAround(period, time);
  return std::any_of(open.begin(), open.end(),
                     [&](const Period& span) { return span.from <= period.from && period.to <= span.to; });
}

}  // namespace ratebook
