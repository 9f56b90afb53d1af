import { show } from '../../runtime/errors.js';
import { foldAccents } from '../../runtime/values/folding.js';
import type { RawTable } from '../collect/raw-table.js';
import { untruths } from '../infer/booleans.js';
import { ExactNumber } from '../read/table-source.js';
import { theseRows } from '../tables/ranges.js';

/** A name or a cell as lower-case words with one space between them: `numGuests` is `num guests`. */
export function wordsOf(text: string): string {
  return foldAccents(text.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2'))
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();
}

/** A cell's text, whatever its type. */
export function textOf(cell: unknown): string {
  if (cell instanceof ExactNumber) return cell.text;
  return typeof cell === 'object' ? show(cell) : String(cell).trim();
}

const nothing = /^(?:null|none|nil|nan|nat|na|n a|[0 ]*)$/;

/** Whether a cell holds anything but a way to write "no" or "nothing". */
export function isSet(cell: unknown): boolean {
  const text = textOf(cell);
  const words = wordsOf(text);
  return !untruths.has(words) && !nothing.test(words) && text !== '\\N';
}

/** A column that is not read, though some of its cells would change what is free. */
export interface Suspicion {
  column: string;
  /** Asked once for each different cell. */
  isSuspect: (cell: unknown) => boolean;
  /** Whether a suspect cell matters in this row; by default it does. */
  matters?: ((row: number) => boolean) | undefined;
  /** `rows` is "this row" or "this row and 2 more". */
  message: (cell: string, rows: string) => string;
}

/** Warns once, at the first suspect cell. */
export function warnOfSuspects(table: RawTable, { column, isSuspect, matters, message }: Suspicion): void {
  const { cells, codes } = table.column(column);
  const suspect = cells.map((cell) => cell !== null && isSuspect(cell));
  if (!suspect.includes(true)) return;
  let [first, count] = [-1, 0];
  for (let row = 0; row < table.rows; row++) {
    if (!suspect[codes[row] as number] || matters?.(row) === false) continue;
    if (count++ === 0) first = row;
  }
  if (count === 0) return;
  const cell = cells[codes[first] as number];
  const rows = theseRows(count);
  table.warn(message(show(cell instanceof ExactNumber ? cell.text : cell), rows), { row: first, column });
}
