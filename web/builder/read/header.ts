import { show } from '../../runtime/errors.js';
import type { Place, Report } from './faults.js';
import { filledCount, type Grid, isFigure, isFilled, type Row, withoutRepeats } from './grid.js';
import type { ReadOptions } from './options.js';

/** How far down the header may be, and how many rows below a candidate speak for or against it. */
export const searchedRows = 50;
const witnessRows = 20;

/** Makes the error for a header that cannot be used. */
export type Refusal = (message: string, place: Place) => Error;

const mostOf = (rows: readonly Row[], holds: (row: Row) => boolean) =>
  rows.filter(holds).length * 2 > rows.length;
export const isAllText = (row: Row) => !row.some(isFigure);
const showRow = (row: Row) => show(row.filter(isFilled).join(', '));

/** Whether a row has a name above a column of numbers or dates: the surest sign of a header. */
export function namesFigures(row: Row, below: readonly Row[]): boolean {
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

/** Whether two rows hold the same names, in any letter case. */
export function sameNames(left: Row, right: Row): boolean {
  const fold = (row: Row) => JSON.stringify(row.filter(isFilled).map((cell) => String(cell).toLowerCase()));
  return fold(left) === fold(right);
}

/**
 * The index of the header among the first rows of a table. Rows above it are titles: narrower than the
 * table and unlike its data. Throws when the file has no header, or more than one row could be it.
 */
export function findHeader({ rows, lines }: Grid, merged: boolean, refuse: Refusal): number {
  const rowAt = (index: number) => (merged ? withoutRepeats(rows[index] as Row) : (rows[index] as Row));
  const below = (index: number) => rows.slice(index + 1, index + 1 + witnessRows);
  const followsGap = (index: number) => (lines[index] ?? 0) > (lines[index - 1] as number) + 1;
  const twoHeaders = (first: number, second: number) =>
    refuse(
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
      const isTitle = filledCount(row) === 1 && isTooNarrow(row, below(index));
      if (opensTable && !isTitle) throw twoHeaders(header, index);
    }
  }

  const [row, line] = [rowAt(header), lines[header]];
  const data = below(header);
  const repeatsFigures = row.some(
    (cell, at) => isFigure(cell) && mostOf(data, (other) => isFigure(other[at])),
  );
  if ((repeatsFigures || (data.length === 0 && !isAllText(row))) && !namesFigures(row, data)) {
    const fix = `name the columns with the option columns, or set headerRow to ${line} if these are the names`;
    throw refuse(`${showRow(row)} looks like data, not column names; ${fix}`, { line });
  }
  if (mostOf(data, (other) => filledCount(other) > 2 * filledCount(row))) {
    const fix = 'set the option headerRow to the line with the column names, or set columns or delimiter';
    throw refuse(`${showRow(row)} names too few of the columns below it; ${fix}`, { line });
  }
  return header;
}

/** The index of the header where `headerRow` gives it. Throws when there is none, or its row is broken. */
export function givenHeader(
  sample: Required<Grid>,
  { headerRow, columns }: ReadOptions,
  report: Report,
): 0 | undefined {
  const [firstBroken] = sample.broken;
  if (firstBroken && firstBroken.line < (sample.lines[1] ?? Infinity) && !columns) {
    if (firstBroken.line <= (headerRow ?? sample.lines[0] ?? Infinity)) {
      throw report.invalid(firstBroken.message, firstBroken);
    }
  }
  if (headerRow !== undefined) {
    if (sample.lines[0] === headerRow) return 0;
    throw report.invalid('the option headerRow names this line, but no row starts on it', {
      line: headerRow,
    });
  }
  if (sample.rows.length > 0 || columns) return undefined;
  throw report.invalid('the file is empty; it needs at least the column names');
}

/** Says so when the header that was found is not the first row. */
export function warnOfTitles({ lines }: Grid, header: number, report: Report): void {
  const message =
    'took the column names from here and skipped the rows above; if that is wrong, set headerRow';
  if (header > 0) report.warn(message, { line: lines[header] });
}
