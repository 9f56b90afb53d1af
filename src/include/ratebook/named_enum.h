#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

// Enums that know their members' names, so that no list of names is kept beside one:
//
//   RATEBOOK_ENUM(Operator, Eq, NotIn);
//   nameOf(Operator::NotIn)   // "notIn"
//   kEvery<Operator>          // {Operator::Eq, Operator::NotIn}
//
// Snapshots store members by their position, so a new one goes last.
#define RATEBOOK_ENUM(Name, ...) RATEBOOK_SPELT_ENUM(Name, CamelCase, __VA_ARGS__)

// NOLINTBEGIN(bugprone-macro-parentheses): declarations
#define RATEBOOK_SPELT_ENUM(Name, spelling, ...)                          \
  enum class Name : uint8_t;                                              \
  constexpr ::ratebook::detail::EnumSource sourceOf(Name) {               \
    return {#Name, #__VA_ARGS__, ::ratebook::detail::Spelling::spelling}; \
  }                                                                       \
  enum class Name : uint8_t { __VA_ARGS__ }
// NOLINTEND(bugprone-macro-parentheses)

namespace ratebook {

namespace detail {

// halfUp, half-up and HALF_UP.
enum class Spelling : uint8_t { CamelCase, Hyphens, Capitals };

struct EnumSource {
  std::string_view name;
  std::string_view members;  // As written: "Eq, NotIn".
  Spelling spelling;

  constexpr size_t count() const {
    size_t commas = 0;
    for (const char each : members) commas += each == ',' ? 1 : 0;
    return commas + 1;
  }

  // Gives `put` each letter of the members' names, and a comma after each name.
  template <typename Put>
  constexpr void spell(const Put& put) const {
    bool first = true;
    for (const char each : members) {
      if (each == ' ') continue;
      const bool startsWord = each >= 'A' && each <= 'Z';
      if (startsWord && !first && spelling != Spelling::CamelCase)
        put(spelling == Spelling::Hyphens ? '-' : '_');
      if (spelling == Spelling::Capitals) {
        put(each >= 'a' ? static_cast<char>(each - 'a' + 'A') : each);
      } else {
        const bool lowered = startsWord && (first || spelling == Spelling::Hyphens);
        put(lowered ? static_cast<char>(each - 'A' + 'a') : each);
      }
      first = each == ',';
    }
    put(',');
  }
};

template <typename Enum>
struct EnumNames {
  static constexpr EnumSource kSource = sourceOf(Enum{});

  std::array<char, kSource.members.size() * 2> letters{};
  std::array<uint16_t, kSource.count() + 1> starts{};

  constexpr EnumNames() {
    uint16_t size = 0;
    size_t member = 0;
    kSource.spell([&](char letter) {
      if (letter == ',') {
        starts[++member] = size;
      } else {
        letters[size++] = letter;
      }
    });
  }
};

template <typename Enum>
inline constexpr EnumNames<Enum> kEnumNames;

}  // namespace detail

template <typename Enum>
concept NamedEnum = requires(Enum member) {
  sourceOf(member);
};

// The members of an enum, in order.
template <NamedEnum Enum>
inline constexpr auto kEvery = [] {
  std::array<Enum, sourceOf(Enum{}).count()> members{};
  for (size_t at = 0; at < members.size(); ++at) members[at] = static_cast<Enum>(at);
  return members;
}();

// A member's name, as users of the JavaScript package see it.
template <NamedEnum Enum>
constexpr std::string_view nameOf(Enum member) {
  const auto& [letters, starts] = detail::kEnumNames<Enum>;
  const auto at = static_cast<size_t>(member);
  return {letters.data() + starts[at], static_cast<size_t>(starts[at + 1] - starts[at])};
}

template <NamedEnum Enum>
constexpr std::optional<Enum> memberNamed(std::string_view name) {
  for (const Enum member : kEvery<Enum>) {
    if (nameOf(member) == name) return member;
  }
  return std::nullopt;
}

}  // namespace ratebook
