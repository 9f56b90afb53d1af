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
import { mostOf, searchedRows } from '../header.js';
import type { ReadOptions } from '../options.js';
import { findMatrixHeader, isBodyCell, usedPositions } from './find-header.js';
import { isDash } from './rows.js';

/** A size, zone or band: `60`, `Zone 2`, `2-3 DAYS`, but not a name such as `price_2` or `Option1 Name`. */
const isStep = (cell: unknown) =>
  isFigure(cell) || (isFilled(cell) && /(?:^|[^\p{L}\d_])\d/u.test(String(cell)));

/** Whether a column mostly holds what the body of a matrix does. */
function holdsAmounts(rows: readonly Row[], position: number): boolean {
  return mostOf(
    rows.filter((row) => isFilled(row[position])),
    (row) => isDash(row[position]) || isAmount(row[position]),
  );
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

/** The options that read these first rows as a matrix, if they could be one. */
export function guessMatrix({ rows, lines }: Grid): { options: ReadOptions; isSure: boolean } | undefined {
  const wide = rows.slice(0, searchedRows).filter((row) => !isLoneText(row));
  const body = wide.slice(wide.findIndex((row) => row.some(isBodyCell) && filledCount(row) > 2)).slice(0, 20);
  const used = usedPositions(body);
  // A short sample may be mostly header.
  const amounts = used
    .slice(1)
    .filter((position) => holdsAmounts(body, position) || holdsAmounts(body.slice(1), position));
  let start = amounts[0] ?? 0;
  const [first, last] = (amounts.length > 1 && findMatrixHeader(rows, start)) || [];
  if (first === undefined || last === undefined || last + 1 >= rows.length) return undefined;
  const header = rows.slice(first, last + 1);
  const headings = rows[last] as Row;
  const steps = used.filter((position) => position >= start && isStep(headings[position]));
  // Beside numbered columns, columns of numbers with other names are limits such as "from" and "to", or surcharges.
  const areNumbers = steps.length > 1 && steps.every((position) => isFigure(headings[position]));
  if (areNumbers) start = steps[0] as number;
  const values = used.filter(
    (position) => position >= start && header.some((row) => isFilled(row[position])),
  );
  if (
    values.length < 2 ||
    values.filter((position) => amounts.includes(position)).length * 4 < values.length * 3
  )
    return undefined;
  const nameIn = (position: number) =>
    header
      .map((row) => row[position])
      .filter(isFilled)
      .map(nameOfCell)
      .at(-1);
  const corner = used.filter((position) => position < start).map(nameIn);
  const names = values.map(nameIn);
  const options: ReadOptions = { grid: namesFor(corner, header.length) };
  if (first > 0 || lines[0] !== 1) options.headerRow = lines[first];
  const odd = names.filter((name) => !isStep(name)) as string[];
  if (areNumbers && header.length === 1 && odd.length > 0 && odd.length * 3 < names.length)
    options.skipColumns = odd;
  const isSure =
    steps.length * 2 > values.length ||
    corner.includes(undefined) ||
    (header.length > 1 && new Set(names).size < names.length - 1);
  return { options, isSure };
}
