// Rows whose amount is no number: blanks, the headings of sections, and words such as POA.
import { show, ValueFault } from '../../runtime/errors.js';
import { noteField } from '../../runtime/values/column-names.js';
import { badOption } from '../check-options.js';
import type { RawTable } from '../collect/raw-table.js';
import type { ColumnData } from '../core-builder.js';
import type { ColumnRequest } from '../infer/cell-column.js';
import { parseDecimal } from '../infer/known-number.js';
import { columnData, typeColumn } from '../infer/type-columns.js';
import { tableHint } from './hints.js';
import type { PriceTable } from './price-table.js';
import type { Roles } from './roles.js';

const shownCells = 3;

const isNoNumber = (cell: unknown) => cell === null || (typeof cell === 'string' && !parseDecimal(cell));
/** A dash says no more than a blank. */
const isWord = (cell: unknown) => typeof cell === 'string' && /[\p{L}\p{N}]/u.test(cell) && isNoNumber(cell);

/** Tells a heading that is merged across the sheet, and so stands in the amount's cell too. */
function headingTest(table: RawTable, amount: string): (row: number) => boolean {
  const columns = table.names.map((name) => table.column(name));
  const { cells, codes } = table.column(amount);
  return (row) => {
    const word = cells[codes[row] as number];
    const filled = columns
      .map(({ cells, codes }) => cells[codes[row] as number])
      .filter((cell) => cell !== null);
    return filled.length > 1 && filled.every((cell) => cell === word);
  };
}

/** The table without the rows that `noPrice` leaves out. It says how many those are. */
export function withoutUnpriced(table: RawTable, { path, options }: PriceTable, amount: string): RawTable {
  if (options.noPrice === undefined) return table;
  const { cells, codes } = table.column(amount);
  const [lacksNumber, keeps] = [
    cells.map(isNoNumber),
    cells.map((cell) => options.noPrice === 'keep' && isWord(cell)),
  ];
  const isHeading = headingTest(table, amount);
  const isLeftOut = (row: number) => {
    const code = codes[row] as number;
    return lacksNumber[code] === true && (!keeps[code] || isHeading(row));
  };
  const rows = Uint32Array.from(codes.keys());
  const leftOut = rows.filter(isLeftOut);
  const [first] = leftOut;
  if (first === undefined) return table;
  if (leftOut.length === table.rows) {
    table.faults.throwIfAny();
    throw badOption(
      `${table.origin.label}: no row has a number in ${show(amount)}, so none would be left. Name the column of amounts in ${path}.amount.`,
    );
  }
  const held = [...new Set(Array.from(leftOut, (row) => cells[codes[row] as number]))];
  const examples = held.slice(0, shownCells).map((cell) => (cell === null ? 'empty' : show(cell)));
  const count =
    leftOut.length === 1 ? '1 row has no price and is' : `${leftOut.length} rows have no price and are`;
  table.warner.inform(
    `${count} left out, starting here (${examples.join(', ')}${held.length > shownCells ? ', …' : ''})`,
    { row: first, column: amount },
  );
  return table.only(rows.filter((row) => !isLeftOut(row)));
}

/** What the amount's column does with a cell that is no number. */
export function noPriceRequest(roles: Roles): Pick<ColumnRequest, 'isEmpty' | 'ifEmpty'> {
  if (roles.options.noPrice === 'keep') return { isEmpty: isWord };
  const [skip, keep] = (['skip', 'keep'] as const).map((noPrice) => tableHint(roles, { noPrice }));
  const leaveOut = `leave out rows with no price, such as headings, with ${skip}`;
  const isEmpty = (cell: unknown) => {
    // What starts like a number is rather a slip.
    if (typeof cell !== 'string' || /^\P{L}{0,3}\d/u.test(cell) || !isNoNumber(cell)) return false;
    const fix = isWord(cell) ? `keep prices on request with ${keep}, or ${leaveOut}` : `or ${leaveOut}`;
    throw new ValueFault(`${show(cell)} is not a number; correct it, ${fix}`);
  };
  return { isEmpty, ifEmpty: `the amount is empty; fill it in or remove the row, or ${leaveOut}` };
}

/** The column of notes, where the table keeps them. */
export function noteColumns({ path, options, columns: { table }, amount }: Roles): ColumnData[] {
  if (options.noPrice !== 'keep') return [];
  if (table.names.includes(noteField))
    throw badOption(
      `${table.origin.label} has a column ${show(noteField)}, which ${path}.noPrice needs for itself. Rename it, or put it in the reader option skipColumns.`,
    );
  const notes = typeColumn(table, {
    name: amount as string,
    type: 'string',
    isEmpty: (cell) => !isWord(cell),
  });
  return [{ ...columnData(notes), name: noteField }];
}
