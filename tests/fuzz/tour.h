#pragma once

#include "book/contents.h"
#include "fuzz/driver.h"

namespace ratebook::fuzz {

// Sends every kind of query and write to the book that `driver` has open, and gives how many of them the core
// could not decode. `book` is the same snapshot, read only to find arguments that fit it. `pick` varies them.
int tour(Driver& driver, const Contents& book, uint8_t pick);

}  // namespace ratebook::fuzz
