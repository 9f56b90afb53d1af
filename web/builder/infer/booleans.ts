import { show, ValueFault } from '../../runtime/errors.js';
import type { Reading } from './reading.js';

// Spreadsheets write booleans in their user's language.
const truths = new Set(['true', 't', 'yes', 'y', '1', 'wahr', 'ja', 'vrai', 'oui', 'verdadero', 'sí', 'si']);
export const untruths = new Set(['false', 'f', 'no', 'n', '0', 'falsch', 'nein', 'faux', 'non', 'falso']);

/** Reads a column that is known to hold booleans. */
export const booleanReading: Reading = {
  type: 'boolean',
  plain(cell) {
    const word = typeof cell === 'object' ? '' : String(cell).trim().toLowerCase();
    if (truths.has(word) || untruths.has(word)) return truths.has(word);
    throw new ValueFault(`${show(cell)} is not a boolean; write true or false, t or f, yes or no, 1 or 0`);
  },
};

/** Whether cells can only be booleans. `NO` may be Norway, and a lone `F` a cabin class. */
export function areBooleans(cells: readonly unknown[]): boolean {
  const isBoolean = (cell: unknown) =>
    typeof cell === 'boolean' ||
    cell === 't' ||
    cell === 'f' ||
    (typeof cell === 'string' && /^(true|false)$/i.test(cell));
  return (
    cells.every(isBoolean) ||
    (cells.includes('T') && cells.includes('F') && cells.every((cell) => cell === 'T' || cell === 'F'))
  );
}
