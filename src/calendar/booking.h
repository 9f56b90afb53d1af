#pragma once

#include <optional>

#include "calendar/calendar.h"

// Deciding on reservations. Nothing here writes; the caller stores what was accepted.
namespace ratebook {

// Fails with UnknownResource.
Result<Row> resourceRow(const Table& resources, const Value& id);

// Whether a stored row has these cells in its visible fields.
bool sameCells(const Table& table, Row row, const Cells& cells);

// Whether the rules accept a reservation, as if the one in row `replaced` were not there.
Status decide(const Calendar& calendar, const Table& resources, const Cells& cells, Row replaced = kNoRow);

// The same for a new id. Gives the stored row if this reservation is there already, else kNoRow.
Result<Row> decideNew(const Calendar& calendar, const Table& resources, const Cells& cells);

// A reservation's cells after a move; the null cells of `changes` stay as they are.
Result<Cells> decideMove(const Calendar& calendar, const Table& resources, const Cells& changes);

// The block that keeps a resource unavailable over the whole calendar.
Cells blockOf(const Calendar& calendar, const Table& resources, Row resource);

}  // namespace ratebook
