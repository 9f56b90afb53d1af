#pragma once

#include <span>
#include <vector>

#include "base/json_value.h"
#include "ratebook/book.h"

// Writes values and rows as JSON, in the shapes that users get.
namespace ratebook::wire {

using Fields = std::vector<FieldIndex>;

constexpr int kChangeSetFormat = 1;

// An interval as a filter object.
void writeBand(Json& out, const Interval& band, Format format);
// The same, but a single value stands bare.
void writeChoice(Json& out, const Interval& choice, Format format);
// The members `from` and `to`.
Json& writePeriod(Json& out, Period period);
void writeTexts(Json& out, std::span<const std::string> texts);

void writeCell(Json& out, const Cell& cell);
void writeRow(Json& out, const Record& row, const Fields& fields);
void writeRows(Json& out, std::span<const Record> rows, const Fields& fields);
void writeIds(Json& out, std::span<const Record> rows);
void writeChanges(Json& out, const Book& book);

void writeReservation(Json& out, const Schema& reservations, const Reservation& reservation);
void writeClashes(Json& out, std::span<const Clash> clashes);
void writeStay(Json& out, const Stay& stay, const Fields& fields);

// A Relay connection.
template <typename Item, typename WriteNode>
void writeConnection(Json& out, const Paged<Item>& page, const WriteNode& writeNode) {
  const size_t size = page.items.size();
  out.beginObject().key("edges").beginArray();
  for (size_t at = 0; at < size && !out.isOverfull(); ++at) {
    out.beginObject().key("cursor").string(page.cursorOf(at)).key("node");
    writeNode(page.items[at]);
    out.endObject();
  }
  out.endArray().key("pageInfo").beginObject();
  out.key("hasNextPage").boolean(page.hasNext).key("hasPreviousPage").boolean(page.hasPrevious);
  size == 0 ? out.key("startCursor").null() : out.key("startCursor").string(page.cursorOf(0));
  size == 0 ? out.key("endCursor").null() : out.key("endCursor").string(page.cursorOf(size - 1));
  out.endObject().endObject();
}

}  // namespace ratebook::wire
