#pragma once

#include <cstdint>
#include <string_view>

namespace ratebook {

// About how many bytes gzip would make of these. It is for choosing between two ways to write the same data,
// and is the same on every host.
uint64_t guessGzipSize(std::string_view bytes);

}  // namespace ratebook
