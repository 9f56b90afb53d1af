import {
  filledCount,
  type Grid,
  isAmount,
  isFigure,
  isFilled,
  isLoneText,
  nameOfCell,
  type Row,
} from '../grid.js';
import { searchedRows } from '../header.js';
import type { ReadOptions } from '../options.js';
import { findMatrixHeader, isBodyCell, usedPositions } from './find-header.js';
import { isDash } from './rows.js';

/** A size, zone or band: `60`, `Zone 2`, `2-3 DAYS`, but not a name such as `price_2` or `Option1 Name`. */
const isStep = (cell: unknown) =>
  isFigure(cell) || (isFilled(cell) && /(?:^|[^\p{L}\d_])\d/u.test(String(cell)));

const mostAreFigures = (cells: Row) => cells.filter(isFigure).length * 2 > cells.length;

/** Whether a column holds what the body of a matrix does, between headings and words such as `POA`. */
function holdsAmounts(rows: readonly Row[], position: number): boolean {
  const cells = rows.map((row) => row[position]).filter(isFilled);
  return cells.filter((cell) => isDash(cell) || isAmount(cell)).length * 4 >= cells.length;
}

/** Names for the leading columns and the header rows. A corner such as `Drop \ Width` has both. */
function namesFor(corner: readonly (string | undefined)[], height: number) {
  const [side, top] = corner.at(-1)?.split(/\s*[\\/]\s*/) ?? [];
  const down = [...corner.slice(0, -1), top ? side : corner.at(-1)].map((name) => name || 'row');
  const across = [...Array<string>(height - 1).fill('group'), top || 'column'];
  const names = [...down, ...across].map((name, at, all) =>
    all.indexOf(name) < at || /^amount$/i.test(name) ? `${name}_${at + 1}` : name,
  );
  return { down: names.slice(0, down.length), across: names.slice(down.length) };
}

/** The positions of the amounts, given those of the columns that hold numbers. Labels may be numbers too. */
function withoutLabels(rows: readonly Row[], numbers: number[]): number[] {
  const [first, ...others] = numbers as [number, ...number[]];
  const [naming = 0] = findMatrixHeader(rows, first, 1) ?? [];
  const [top = 0] = findMatrixHeader(rows, first) ?? [];
  const headings = rows[naming] ?? [];
  const areSteps =
    others.every((at) => isStep(headings[at])) || mostAreFigures(others.map((at) => headings[at]));
  const isLabel = !isFilled(rows[top]?.[first]) || (areSteps && !isStep(headings[first]));
  return isLabel && others.length > 1 ? withoutLabels(rows, others) : numbers;
}

/** The options that read these first rows as a matrix, if they could be one. */
export function guessMatrix({ rows, lines }: Grid): { options: ReadOptions; isSure: boolean } | undefined {
  const wide = rows.slice(0, searchedRows).filter((row) => !isLoneText(row));
  const body = wide.slice(wide.findIndex((row) => row.some(isBodyCell) && filledCount(row) > 2)).slice(0, 20);
  const used = usedPositions(body);
  const numbers = used.slice(1).filter((position) => holdsAmounts(body, position));
  if (numbers.length < 2) return undefined;
  const amounts = withoutLabels(rows, numbers);
  const start = amounts[0] as number;
  const [first = 0, last = rows.length] = findMatrixHeader(rows, start) ?? [];
  const header = rows.slice(first, last + 1);
  const nameIn = (position: number) =>
    header
      .map((row) => row[position])
      .filter(isFilled)
      .map(nameOfCell)
      .at(-1);
  const names = used.flatMap((position) => (position < start ? [] : (nameIn(position) ?? [])));
  if (last + 1 >= rows.length || names.length < 2 || amounts.length * 3 < names.length * 2) return undefined;
  const corner = used.filter((position) => position < start).map(nameIn);
  const options: ReadOptions = { grid: namesFor(corner, header.length) };
  if (lines[first] !== 1) options.headerRow = lines[first];
  // A word among numbered columns heads something else, such as a surcharge.
  const words = names.filter((name) => !isStep(name));
  if (header.length === 1 && words.length > 0 && mostAreFigures(names)) options.skipColumns = words;
  const repeatsNames = header.length > 1 && new Set(names).size < names.length - 1;
  return { options, isSure: words.length * 2 < names.length || corner.includes(undefined) || repeatsNames };
}
