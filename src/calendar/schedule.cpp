#include "calendar/schedule.h"

#include <algorithm>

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

}  // namespace

std::optional<uint8_t> parseWeekdays(std::string_view text) {
  uint8_t days = 0;
  for (std::string_view name; !(name = takeWord(text, "|")).empty();) {
    if (weekdayNamed(name) == kWeekdays.size()) return std::nullopt;
    days |= static_cast<uint8_t>(1 << weekdayNamed(name));
  }
  return days;
}

std::optional<WeeklyHours> WeeklyHours::parse(std::string_view text) {
  constexpr std::string_view kSpanForm = "09:00-17:00";
  WeeklyHours hours;
  size_t weekday = kWeekdays.size();
  for (std::string_view word; !(word = takeWord(text, "; ")).empty();) {
    if (word.size() != kSpanForm.size()) {
      weekday = weekdayNamed(word);
    } else {
      const int64_t opens = clockOf(word.substr(0, 5));
      const int64_t closes = clockOf(word.substr(6));
      if (word[5] != '-' || opens < 0 || closes < 0) return std::nullopt;
      hours.openings_.push_back({weekday, opens, closes < opens ? closes + kDayMs : closes});
    }
    if (weekday == kWeekdays.size()) return std::nullopt;
  }
  return hours;
}

std::vector<Period> WeeklyHours::openAround(Period period, const LocalTime& time) const {
  std::vector<Period> unsorted;
  for (Day day = time.dayOf(period.from) - 1, last = time.dayOf(period.to); day <= last; ++day) {
    for (const auto& [weekday, opens, closes] : openings_) {
      if (weekday == weekdayOf(day))
        unsorted.push_back({time.instantOf(day * kDayMs + opens), time.instantOf(day * kDayMs + closes)});
    }
  }
  std::vector<uint32_t> order = sequence(unsorted.size());
  sortBy(order, [&](uint32_t a, uint32_t b) { return unsorted[a].from < unsorted[b].from; });
  std::vector<Period> open;
  for (const uint32_t at : order) appendMerged(open, unsorted[at]);
  return open;
}

}  // namespace ratebook
