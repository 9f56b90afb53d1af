#pragma once

#include <cstdint>

// The stated limits (docs/limits.md). The runtime gets those that it needs from src/wire/boundary.cpp.
namespace ratebook::limits {

constexpr uint32_t kRows = 50'000'000;
constexpr uint32_t kFields = 1024;
constexpr uint32_t kConditions = 64;
constexpr uint32_t kLookups = 64;
constexpr uint32_t kAdjustments = 63;
constexpr uint32_t kBandsInList = 1000;
constexpr uint32_t kFilterDepth = 32;
// Each level of a `where` is a list, and an object in it.
constexpr uint32_t kWhereNesting = kFilterDepth * 2 + 1;
constexpr uint32_t kSortFields = 16;
constexpr int64_t kCalendarDays = 36'600;
// Seats and capacities beyond this count as this, so that sums cannot overflow.
constexpr int64_t kSeats = 1'000'000'000;
constexpr uint32_t kSlots = 100'000;
constexpr int64_t kStayWindowNights = 1100;
constexpr uint32_t kSnapshotBytes = 0x7fff'ffff;
constexpr uint32_t kReplyBytes = 400'000'000;

}  // namespace ratebook::limits
