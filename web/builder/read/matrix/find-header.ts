// The header of a matrix may be all numbers, so it cannot be told from data by its cells. It is found by its shape:
//
//   Car hire 2027                          a title: it heads no column of amounts
//             Low             High         groups: blanks or repeats above names
//   class     1 day  2+ days  1 day        the first row that names most of the columns
//   Mini      30     25       45

import { filledCount, isFigure, isFilled, isLoneText, type Row, withoutRepeats } from '../grid.js';
import { searchedRows } from '../header.js';
import { isDash } from './rows.js';

const witnessRows = 10;
const mostGuessedRows = 3;

/** Whether a cell is what the body of a matrix mostly holds. */
export const isBodyCell = (cell: unknown) => isFigure(cell) || isDash(cell);

/** How many different things a row says, from a position on. */
export const namesIn = (row: Row, start: number) => filledCount(withoutRepeats(row.slice(start)));

/** The positions at which some row has a cell, in order. */
export function usedPositions(rows: readonly Row[]): number[] {
  const used = new Set<number>();
  for (const row of rows) for (const [at, cell] of row.entries()) if (isFilled(cell)) used.add(at);
  return [...used].sort((left, right) => left - right);
}

/** Whether `lower` goes on with the header of which `upper` is a row. */
function continuesHeader(upper: Row, lower: Row, start: number): boolean {
  if (namesIn(lower, start) === 0 || isLoneText(lower)) return false;
  const [above, below] = [upper.slice(start), lower.slice(start)];
  const hasGroups = withoutRepeats(above).some((cell, at) => cell === null && isFilled(below[at]));
  const lacksLabel = lower.slice(0, start).every((cell, at) => cell === null || cell === upper[at]);
  const namesAlone = !below.some(isBodyCell) && namesIn(lower, start) > 1;
  return hasGroups || lacksLabel || namesAlone || filledCount(below) > filledCount(above);
}

/**
 * The indexes of the first and last header rows, where the amounts begin at the position `start`. With no `height`,
 * that is guessed too.
 */
export function findMatrixHeader(
  rows: readonly Row[],
  start: number,
  height?: number,
): [number, number] | undefined {
  const widthOf = (row: Row) => (isLoneText(row) ? 0 : filledCount(row.slice(start)));
  const isTitle = (row: Row) => isLoneText(row) && row.slice(0, start).some(isFilled);
  const naming = rows.slice(0, searchedRows).findIndex((row, index) => {
    const widths = rows.slice(index + 1, index + 1 + searchedRows).map(widthOf);
    // Further down, a wide row may be a footnote.
    const usual = widths.toSorted((left, right) => left - right)[widths.length >> 1] ?? 0;
    return !isTitle(row) && namesIn(row, start) * 2 > Math.max(usual, ...widths.slice(0, witnessRows));
  });
  if (naming < 0) return undefined;
  let [first, last] = [naming, naming];
  const isOpen = () => last - first + 1 < (height ?? mostGuessedRows);
  const rise = (leastNames: number) => {
    const isGroups = (row: Row) => !isTitle(row) && namesIn(row, start) >= leastNames;
    while (isOpen() && isGroups(rows[first - 1] ?? [])) first--;
  };
  const next = rows[naming + 1] ?? [];
  // Groups above are a surer sign than a row below that may be data.
  if (next.slice(0, start).some(isFilled) && next.slice(start).some(isBodyCell)) rise(2);
  while (isOpen() && continuesHeader(rows[last] as Row, rows[last + 1] ?? [], start)) last++;
  // One name above all the columns is a caption, unless the options count it.
  rise(height === undefined ? 2 : 1);
  return [first, height === undefined ? last : first + height - 1];
}
