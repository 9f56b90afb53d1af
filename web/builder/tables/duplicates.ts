import { show } from '../../runtime/errors.js';
import { shownFaults } from '../collect/faults.js';
import type { RawTable } from '../collect/raw-table.js';
import type { DuplicateId, TextList } from '../core-builder.js';

const mostRowsScanned = 4_000_000;

/** The core finds duplicates, but a table with other faults never reaches it. */
function scanForDuplicates(ids: TextList): DuplicateId[] {
  const firstRows = new Map<string, number>();
  const found: DuplicateId[] = [];
  for (let row = 0; row < Math.min(ids.length, mostRowsScanned) && found.length <= shownFaults; row++) {
    const id = ids.at(row);
    const first = firstRows.get(id);
    if (first === undefined) firstRows.set(id, row);
    else if (id !== '') found.push({ first, second: row });
  }
  return found;
}

/** Adds a fault for each pair of rows, naming both. */
export function faultDuplicates(
  table: RawTable,
  column: string,
  ids: TextList,
  duplicates: readonly DuplicateId[],
): void {
  for (const { first, second } of duplicates) {
    const message = `duplicate id ${show(ids.at(second))}, first used on ${table.place(first)}; give each row its own id`;
    table.fault(second, column, message);
  }
}

/** Throws the table's faults, if it has any, together with its duplicate ids. */
export function refuseFaults(table: RawTable, column: string, ids: TextList): void {
  if (!table.faults.any) return;
  faultDuplicates(table, column, ids, scanForDuplicates(ids));
  table.faults.throwIfAny();
}
