#pragma once

#include <string>
#include <vector>

#include "table/base_table.h"

// A dictionary of texts in a snapshot, less what a reader can find elsewhere. A text is either borrowed
// whole, or shares its start with the one before (front coding): after "Paris Est", "Paris Nord" is 6 and
// "Nord".
//
// The lender is an earlier dictionary, as when prices and reservations both name the resources. Or it is a
// pattern, which makes a text of each row's other cells.
namespace ratebook {

// Makes `days:room-1:2027-07-02` of the pieces {"days:", resource} and {":", from}.
struct TextPattern {
  struct Piece {
    std::string before;
    FieldIndex field;  // Text stands as it is, and a datetime as its date.
  };

  std::vector<Piece> pieces;
  int64_t shift = 0;  // Is added to a datetime before its date is taken.
};

// What the texts of one column can borrow from.
struct Lenders {
  const std::vector<SortedValues>& earlier;  // The dictionaries of text that come before it in the snapshot.
  const BaseTable& table;                    // While it is being read, a column with no codes is yet to come.
};

// For each of the table's ids in order: the row, counted from 1, of which the pattern makes it, or 0.
// Empty if that is too few to pay.
std::vector<uint32_t> idsMadeBy(const TextPattern& pattern, const BaseTable& table);

// A dictionary, and how its texts can be shortened. Its arguments must outlive it.
class ShortTexts {
 public:
  ShortTexts(const SortedValues& values, const std::vector<SortedValues>& earlier);
  // `made` is what idsMadeBy gave.
  ShortTexts(const SortedValues& values, const TextPattern& pattern, std::vector<uint32_t> made);

  bool borrows() const { return !borrowed_.empty(); }
  // Shortened texts take memory twice, as stored and as unpacked, so a long dictionary must gain more.
  bool isWorthIt() const;
  // Gives the Room that `read` will take.
  uint64_t write(Buffer& out) const;

  // Reads `count` texts, and gives them end to end. `starts` gets where each starts, and last their size.
  static std::string_view read(Reader& in, uint32_t count, const Lenders& lenders, Room& room,
                               Packed& starts);

 private:
  void shorten();

  const SortedValues& values_;
  Buffer lender_;
  std::vector<uint32_t> borrowed_;  // For each text: which of the lender's it is, counted from 1, or 0.
  std::vector<uint32_t> starts_;
  std::vector<uint32_t> shared_;
  Buffer rests_;
};

}  // namespace ratebook
