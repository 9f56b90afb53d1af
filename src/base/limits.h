#pragma once

#include <cstdint>

// The stated limits (docs/limits.md). web/runtime/limits.ts holds those that arguments are checked against.
namespace ratebook::limits {

constexpr uint32_t kRows = 50'000'000;
constexpr uint32_t kFields = 1024;
constexpr uint32_t kConditions = 64;
constexpr uint32_t kFilterDepth = 32;
constexpr uint32_t kSortFields = 16;
constexpr int64_t kCalendarDays = 36'600;
constexpr uint32_t kSlots = 100'000;
constexpr int64_t kStayWindowNights = 1100;
constexpr uint32_t kSnapshotBytes = 0x7fff'ffff;
constexpr uint32_t kReplyBytes = 400'000'000;

}  // namespace ratebook::limits
