import { show } from '../../runtime/errors.js';
import type { RawTable } from '../collect/raw-table.js';
import { isSet, textOf, warnOfSuspects, wordsOf } from './unread-columns.js';

/** Matches `guests`, `number of guests`, `guests booked` and `guest count`, but not `guest`. */
function counting(plurals: string, others: string): RegExp {
  const before = '(?:(?:n|no|nr|nb|num|number|total|booked|anzahl) ?(?:of )?)?';
  const after = '(?: ?(?:count|booked|reserved|taken|total))?';
  return new RegExp(`^${before}(?:(?:${plurals})(?:s| ?count| ?qty| quantity)|${others})${after}$`);
}

/** These can only count what a reservation takes. */
const takenName = counting(
  'seat|ticket|place|spot|space|unit',
  'quantity|qty|anzahl|menge|plae?tze|plazas|quantite|cantidad|aantal',
);
/** These may as well describe a home that is let whole, or the party in it. */
const partyName = counting(
  'guest|person|persona|personne|adult|attendee|participant|passenger|cover|room|bed|desk',
  'pax|people|head ?count|(?:party|group) ?size|personen|gae?ste|teilnehmer',
);

const cancelledWords =
  'cancell?ed|storniert|annulee?|cancelad[ao]|anulad[ao]|annullat[ao]|cancellat[ao]|geannuleerd';
const cancelledCell = new RegExp(`^(?:${cancelledWords})$`);
const cancelledStatus = new RegExp(
  `^(?!.*\\b(?:not|non|nicht|un|partially|partly) ).*\\b(?:${cancelledWords}|storno|cxl|declined|denied|rejected|abgelehnt|abgesagt|no ?show|expired|void(?:ed)?|deleted|refunded|inactive)\\b|^cancel(?:lation)?$`,
);
const statusName =
  /^(?!.*(?:pay|card|deposit|invoice|mail|zahlung)).*(?:status|\b(?:state|statut|etat|estado|stato)\b)/;
const cancelledName = new RegExp(
  `^(?:(?:is|was|date|booking) ?)?(?:${cancelledWords}|deleted|no ?show)(?: ?(?:at|on|am|date|time))?$|` +
    '^(?:cancel(?:l?ation)? ?(?:date|time)|storno ?datum)$',
);

const activeName = /^(?:is ?)?active$/;

const settled = (column: string) => `declare ${show(column)} in calendar.reservations.fields`;

/** Warns of columns that seem to count seats, where each reservation takes one. */
export function warnOfSeatColumns(
  table: RawTable,
  columns: readonly string[],
  capacityAt: (row: number) => number,
): void {
  for (const column of columns) {
    const name = wordsOf(column);
    const isTaken = takenName.test(name);
    if (!isTaken && !partyName.test(name)) continue;
    warnOfSuspects(table, {
      column,
      isSuspect: (cell) => Number(textOf(cell).replace(',', '.')) > 1,
      matters: isTaken ? undefined : (row) => capacityAt(row) > 1,
      message: (cell, rows) =>
        `${cell} looks like a number of seats, but each reservation takes one (${rows}). ` +
        `Set calendar.reservations.seats to ${show(column)}, or ${settled(column)} if one is right`,
    });
  }
}

/** Warns of rows that say they are cancelled, since they block like any other. */
export function warnOfCancelledRows(table: RawTable, columns: readonly string[]): void {
  for (const column of columns) {
    const name = wordsOf(column);
    const words = statusName.test(name) ? cancelledStatus : cancelledCell;
    // Free text has a different cell in most rows, so the cheap tests come first.
    const longest = words === cancelledCell ? 16 : 80;
    const saysSo = (cell: unknown) =>
      typeof cell === 'string' && cell.length <= longest && words.test(wordsOf(cell));
    const isOff = (cell: unknown) => /^(?:false|f|no|n|0)$/i.test(textOf(cell));
    warnOfSuspects(table, {
      column,
      isSuspect: cancelledName.test(name) ? isSet : activeName.test(name) ? isOff : saysSo,
      message: (cell, rows) =>
        `${cell} seems to mark a cancelled reservation, but it blocks like any other (${rows}). ` +
        `Leave such rows out of the source, or ${settled(column)} if they should block`,
    });
  }
}
