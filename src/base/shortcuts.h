#pragma once

#include <cstdint>

namespace ratebook {

// Tests force every fast path off, then on, and expect the same answers.
enum class Shortcuts : uint8_t { WhenWorthIt, Never, Always };

inline Shortcuts shortcuts = Shortcuts::WhenWorthIt;

// Whether to take a fast path that is valid here, given the caller's estimate that it pays.
inline bool takeShortcut(bool worthIt) {
  return shortcuts == Shortcuts::WhenWorthIt ? worthIt : shortcuts == Shortcuts::Always;
}

}  // namespace ratebook
