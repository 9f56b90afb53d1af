#include "base/civil.h"

#include <algorithm>

namespace ratebook {

namespace {

constexpr std::array<std::string_view, 7> kWeekdayNames = {"monday", "tuesday",  "wednesday", "thursday",
                                                           "friday", "saturday", "sunday"};

void writePadded(Buffer& out, int64_t value, size_t width, char after) {
  char* digits = out.extend(width);
  for (; width > 0; value /= 10) digits[--width] = static_cast<char>('0' + value % 10);
  if (after != '\0') out.append(after);
}

// Counted from 1 March 2000, the leap day is the last day of every period that has one.
constexpr Day kMarch2000 = 11'017;

struct YearFromMarch {
  int64_t year;  // That of the last 1 March.
  int64_t fromMarch;
};

YearFromMarch yearOf(Day day) {
  int64_t rest = floorModulo(day - kMarch2000, 146'097);
  int64_t year = 2000 + 400 * floorDivide(day - kMarch2000, 146'097);
  const auto takePeriods = [&](int64_t days, int64_t years, int64_t most) {
    const int64_t periods = std::min(rest / days, most);
    rest -= periods * days;
    year += periods * years;
  };
  takePeriods(36'524, 100, 3);
  takePeriods(1461, 4, 24);
  takePeriods(365, 1, 3);
  return {year, rest};
}

}  // namespace

std::optional<size_t> weekdayStartingWith(std::string_view letters) {
  const auto same = [](char given, char lowerCase) { return (given | 0x20) == lowerCase; };
  for (size_t weekday = 0; weekday < kWeekdayNames.size(); ++weekday) {
    const std::string_view start = kWeekdayNames[weekday].substr(0, std::max<size_t>(letters.size(), 3));
    if (std::equal(letters.begin(), letters.end(), start.begin(), start.end(), same)) return weekday;
  }
  return std::nullopt;
}

std::optional<size_t> weekdayCalled(std::string_view name) {
  const std::optional<size_t> weekday = weekdayStartingWith(name);
  return weekday && (name.size() == 3 || name.size() == kWeekdayNames[*weekday].size()) ? weekday
                                                                                        : std::nullopt;
}

std::string notAWeekday(std::string_view shown) {
  return std::string(shown) + " is not a weekday; write mon, tue, wed, thu, fri, sat or sun";
}

Day monthDayOf(Day day) {
  const int64_t fromMarch = yearOf(day).fromMarch;
  return kMarch2000 + (fromMarch < kYearCycle.end - kMarch2000 ? fromMarch : fromMarch - 366);
}

void writeMonthDay(Buffer& out, Day day) {
  constexpr std::array<uint8_t, 12> kDaysFromMarch = {31, 30, 31, 30, 31, 31, 30, 31, 30, 31, 31, 29};
  int64_t rest = yearOf(day).fromMarch;
  size_t month = 0;
  for (; rest >= kDaysFromMarch[month]; ++month) rest -= kDaysFromMarch[month];
  writePadded(out, static_cast<int64_t>((month + 2) % 12 + 1), 2, '-');
  writePadded(out, rest + 1, 2, '\0');
}

void writeDate(Buffer& out, Day day) {
  const auto [ofMarch, fromMarch] = yearOf(day);
  const int64_t year = ofMarch + (fromMarch < kYearCycle.end - kMarch2000 ? 0 : 1);
  const bool expanded = year < 0 || year > 9999;
  if (expanded) out.append(year < 0 ? '-' : '+');
  writePadded(out, year < 0 ? -year : year, expanded ? 6 : 4, '-');
  writeMonthDay(out, day);
}

void writeTime(Buffer& out, int64_t seconds) {
  writePadded(out, seconds / 3600, 2, ':');
  writePadded(out, seconds / 60 % 60, 2, seconds % 60 == 0 ? '\0' : ':');
  if (seconds % 60 != 0) writePadded(out, seconds % 60, 2, '\0');
}

void writeInstant(Buffer& out, Instant instant) {
  const int64_t clock = floorModulo(instant, kDayMs);
  writeDate(out, floorDivide(instant, kDayMs));
  out.append('T');
  writePadded(out, clock / 3'600'000, 2, ':');
  writePadded(out, clock / kMinuteMs % 60, 2, ':');
  writePadded(out, clock / 1000 % 60, 2, '.');
  writePadded(out, clock % 1000, 3, 'Z');
}

std::string instantText(Instant instant) {
  Buffer text;
  writeInstant(text, instant);
  return std::string(text.view());
}

}  // namespace ratebook
