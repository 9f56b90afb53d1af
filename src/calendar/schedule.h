#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "base/result.h"
#include "calendar/local_time.h"

// The two rules that are written as text. What people write is put in one normal form before it is stored,
// and only that form is parsed.
namespace ratebook {

// `Sat, Sunday` gives `sat|sun`.
Result<std::string> normalWeekdays(std::string_view text);
// `Monday 9:00–12:00, 13:00-17:00` gives `mon 09:00-12:00 13:00-17:00`. A `;` or a line break ends a day.
Result<std::string> normalHours(std::string_view text);

// `sat|sun`, as a bit for each of kWeekdays.
std::optional<uint8_t> parseWeekdays(std::string_view text);

class WeeklyHours {
 public:
  // `mon 09:00-12:00 13:00-17:00; tue 22:00-02:00`
  static std::optional<WeeklyHours> parse(std::string_view text);

  // The open times, in order and joined where they touch. It has all that overlap `period`, and may have
  // more.
  std::vector<Period> openAround(Period period, const LocalTime& time) const;
  bool isOpenThroughout(Period period, const LocalTime& time) const;

 private:
  struct Opening {
    size_t weekday;
    int64_t opens;  // Milliseconds from that day's midnight.
    int64_t closes;
  };

  std::vector<Opening> openings_;
};

}  // namespace ratebook
