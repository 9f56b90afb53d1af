#pragma once

#include "book/shelf/split.h"

namespace ratebook {

// What a book of some parts must know of the whole. It changes with almost any row, so it is kept in the
// shelf's index and not in a part.
struct ShelfHead {
  // How many prices have a value that bears on look-ups in which they take no part. A list with a second
  // currency anywhere, for one, no longer lets a purchase leave the currency out.
  struct Sample {
    FieldValue cell;
    uint32_t rows = 0;
  };
  struct Whole {
    uint32_t rows = 0;
    std::string origin;
    std::vector<Sample> samples;
  };

  static ShelfHead of(const Contents& book, const Split& split);
  // Rejects `in` unless the head fits the tables of the shelf's common part.
  static ShelfHead read(Reader& in, const Contents& common);
  void write(Buffer& out) const;

  Split split;
  uint64_t calendarId = 0;
  std::vector<Whole> tables;  // In the order of the book's.
};

}  // namespace ratebook
