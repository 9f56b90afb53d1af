import { show } from '../../runtime/errors.js';
import type { Report } from './faults.js';
import { filledCount, type Grid, isFigure } from './grid.js';

/** How far down the header may be, and how many rows below a candidate speak for or against it. */
const searchedRows = 50;
const witnessRows = 20;

type Row = readonly unknown[];

const mostOf = (rows: readonly Row[], holds: (row: Row) => boolean) =>
  rows.filter(holds).length * 2 > rows.length;
const isAllText = (row: Row) => !row.some(isFigure);
const isFilled = (cell: unknown) => cell !== null && cell !== undefined;
const showRow = (row: Row) => show(row.filter(isFilled).join(', '));

/** Whether a row has a name above a column of numbers or dates: the surest sign of a header. */
function namesFigures(row: Row, below: readonly Row[]): boolean {
  return row.some((cell, at) => {
    if (cell === null || isFigure(cell)) return false;
    const filled = below.filter((other) => isFilled(other[at]));
    return mostOf(filled, (other) => isFigure(other[at]));
  });
}

/** Whether most rows have cells in columns for which `row` has no name. */
function isTooNarrow(row: Row, below: readonly Row[]): boolean {
  return mostOf(below, (other) => other.some((cell, at) => cell !== null && !isFilled(row[at])));
}

/** Whether a later row makes a better header than an earlier one, which is then a title. */
function displaces(later: Row, earlier: Row, below: readonly Row[], afterGap: boolean): boolean {
  const [laterNames, earlierNames] = [filledCount(later), filledCount(earlier)];
  if (laterNames <= earlierNames || !isAllText(later)) return false;
  if (below.length === 0) return earlierNames === 1 && laterNames > 2;
  if (!isTooNarrow(earlier, below) && !(earlierNames * 2 <= laterNames && namesFigures(later, below)))
    return false;
  return afterGap || earlierNames * 2 <= laterNames || namesFigures(later, below);
}

/** A merged title or group name fills several cells, but names one at most. */
function withoutRepeats(row: Row): Row {
  return row.map((cell, at) => (at > 0 && cell === row[at - 1] ? null : cell));
}

/** Whether two rows hold the same names, in any letter case. */
export function sameNames(left: Row, right: Row): boolean {
  const fold = (row: Row) => JSON.stringify(row.filter(isFilled).map((cell) => String(cell).toLowerCase()));
  return fold(left) === fold(right);
}

/**
 * The index of the header among the first rows of a table. Rows above it are titles: narrower than the
 * table and unlike its data. Throws when the file has no header, or more than one row could be it.
 */
export function findHeader({ rows, lines }: Grid, merged: boolean, report: Report): number {
  const rowAt = (index: number) => (merged ? withoutRepeats(rows[index] as Row) : (rows[index] as Row));
  const below = (index: number) => rows.slice(index + 1, index + 1 + witnessRows);
  const followsGap = (index: number) => (lines[index] ?? 0) > (lines[index - 1] as number) + 1;
  const twoHeaders = (first: number, second: number) =>
    report.invalid(
      `the column names may be here (${showRow(rowAt(first))}) or on line ${lines[second]} ` +
        `(${showRow(rowAt(second))}); set the option headerRow, and keep to one table a file`,
      { line: lines[first] },
    );

  let header = 0;
  for (let index = 1; index < Math.min(rows.length, searchedRows); index++) {
    const [row, current] = [rowAt(index), rowAt(header)];
    // A gap means little in a file with an empty line after every row.
    const afterGap = followsGap(index) && !followsGap(index + 1);
    if (displaces(row, current, below(index), afterGap)) {
      const skipsData = rows
        .slice(header + 1, index)
        .some((other) => filledCount(other) > 2 && !isAllText(other));
      if (skipsData) throw twoHeaders(header, index);
      header = index;
    } else if (afterGap && filledCount(current) <= 2 && filledCount(row) >= filledCount(current)) {
      // Lines such as "Exported,2027-01-04" above a table of two columns are as wide as the table.
      const opensTable = isAllText(row) && namesFigures(row, below(index)) && !sameNames(row, current);
      if (opensTable) throw twoHeaders(header, index);
    }
  }

  const [row, line] = [rowAt(header), lines[header]];
  const data = below(header);
  const repeatsFigures = row.some(
    (cell, at) => isFigure(cell) && mostOf(data, (other) => isFigure(other[at])),
  );
  if ((repeatsFigures || (data.length === 0 && !isAllText(row))) && !namesFigures(row, data)) {
    const fix = `name the columns with the option columns, or set headerRow to ${line} if these are the names`;
    throw report.invalid(`${showRow(row)} looks like data, not column names; ${fix}`, { line });
  }
  if (mostOf(data, (other) => filledCount(other) > 2 * filledCount(row))) {
    const fix = 'set the option headerRow to the line with the column names, or set columns or delimiter';
    throw report.invalid(`${showRow(row)} names too few of the columns below it; ${fix}`, { line });
  }
  return header;
}
