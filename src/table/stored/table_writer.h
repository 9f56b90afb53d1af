#pragma once

#include <vector>

#include "table/stored/texts.h"

namespace ratebook {

// Writes the tables of one snapshot, each column in its smallest form. They must outlive it.
class TableWriter {
 public:
  // `ids` is a pattern that may have made some of the table's ids.
  void write(const BaseTable& table, const TextPattern& ids, Buffer& out);
  // What reading the tables so far will take.
  uint64_t room() const { return room_; }

 private:
  void writeCodes(const BaseTable& table, std::span<const FieldIndex> written, const BaseColumn& column,
                  Buffer& out);

  uint64_t room_ = 0;
  std::vector<SortedValues> earlier_;
};

// What comes before a table's columns.
void writeTableHead(Row rows, size_t fields, FieldIndex idField, const std::vector<FieldIndex>& sortFields,
                    Buffer& out);

// The table as format 1 stored it, indexes and all. No snapshot is written so, but a calendar's id is a
// checksum of these bytes, and stores rest on that id.
void writeInFormatOne(const BaseTable& table, Buffer& out);

}  // namespace ratebook
