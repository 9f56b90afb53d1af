// A stored reservation may have been written under a snapshot with other columns than this book's.
import { RatebookError } from '../runtime/errors.js';
import type { ReservationRecord, StoreBridge } from '../runtime/store-bridge.js';

/** The columns that every snapshot has. */
export function placeOf({ row: { id, resource, from, to, seats } }: ReservationRecord) {
  return { id, resource, from, to, seats };
}

/** Whether the book's copy says what `record` does, in every column that the book has. */
export function agrees(copy: ReservationRecord | undefined, record: ReservationRecord | undefined): boolean {
  if (!copy || !record) return copy === record;
  const cellOf = (column: string) => (Object.hasOwn(record.row, column) ? record.row[column] : null);
  return (
    copy.whole === record.whole && Object.entries(copy.row).every(([column, cell]) => cell === cellOf(column))
  );
}

function fits(bridge: StoreBridge, records: ReservationRecord[], removedIds: string[] = []): boolean {
  try {
    bridge.overwrite(records, removedIds);
    return true;
  } catch (error) {
    if (error instanceof RatebookError && error.code === 'INVALID_INPUT') return false;
    throw error;
  }
}

/** Puts records into the book. A cell that its column's type cannot hold reads as empty; the seats still count. */
export function hold(bridge: StoreBridge, records: ReservationRecord[], removedIds: string[] = []): void {
  if (records.length + removedIds.length === 0 || fits(bridge, records, removedIds)) return;
  const bare = (record: ReservationRecord): ReservationRecord => ({ ...record, row: placeOf(record) });
  bridge.overwrite(records.map(bare), removedIds);
  for (const record of records) {
    if (fits(bridge, [record])) continue;
    let held = bare(record);
    for (const [column, cell] of Object.entries(record.row)) {
      const wider = { ...held, row: { ...held.row, [column]: cell } };
      if (fits(bridge, [wider])) held = wider;
    }
  }
}
