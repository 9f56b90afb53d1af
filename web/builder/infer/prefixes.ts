import { show } from '../../runtime/errors.js';
import type { RawTable } from '../collect/raw-table.js';
import type { ColumnRequest } from './cell-column.js';
import { cellText } from './text.js';

/** What a column of prefixes asks of its cells. They stay text, and the core reads that. An array is a list. */
export const prefixRequest: Partial<ColumnRequest> = {
  type: 'string',
  ofRole: true,
  condition: 'equals',
  cellRole: 'prefixes',
  prepare(cell) {
    const text = Array.isArray(cell) ? cell.map(cellText).join(', ') : cellText(cell);
    return ['', '*'].includes(text.trim()) ? null : text;
  },
};

/** A workbook makes the number 8 of `008`, and as a prefix that takes quite other codes. */
export function warnOfLostZeros(table: RawTable, name: string): void {
  const { cells, codes } = table.column(name);
  const padded = cells.flatMap((cell) => (typeof cell === 'string' && /^0\d+/.exec(cell)?.[0]) || []);
  const shortest = padded.reduce((best, text) => (text.length < best.length ? text : best), padded[0] ?? '');
  const code = cells.findIndex((cell) => typeof cell === 'number' && String(cell).length < shortest.length);
  if (code < 0) return;
  const digits = String(cells[code]);
  table.warn(
    `the number ${digits} is read as the prefix ${show(digits)}, though ${show(shortest)} has leading zeros; write it as the text ${show(digits.padStart(shortest.length, '0'))} if it has lost its own, or else as the text ${show(digits)}`,
    { row: codes.indexOf(code), column: name },
  );
}
