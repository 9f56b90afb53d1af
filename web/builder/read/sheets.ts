import { show } from '../../runtime/errors.js';
import { didYouMean } from '../../runtime/suggest.js';
import { foldName } from '../../runtime/values/folding.js';
import type { Report } from './faults.js';
import { filledCount, type Grid } from './grid.js';
import { gridTable } from './grid-table.js';
import type { ReadOptions } from './options.js';
import type { RowBatch } from './table-source.js';
import { withoutUncalculated } from './uncalculated.js';

/** A sheet of a workbook, in any format. */
export interface Sheet {
  name: string;
  hidden: boolean;
  /** Its first rows, cheaply: nothing is reported, and merged cells may be left unfilled. */
  glance(): AsyncIterable<Grid>;
  /** Its rows, with merged cells filled. A cell may be `Uncalculated`, or with `percentages` a `Percentage`. */
  grids(report: Report, percentages: boolean): AsyncIterable<Grid>;
}

const glancedRows = 30;

function namedSheet(sheets: Sheet[], wanted: string | number, report: Report): Sheet {
  const byName = sheets.find(({ name }) => typeof wanted === 'string' && foldName(name) === foldName(wanted));
  const sheet = byName ?? sheets[Number(wanted) - 1] ?? sheets.find(({ name }) => name === String(wanted));
  if (sheet) return sheet;
  const names = sheets.map(({ name }) => name);
  throw report.invalid(`the workbook has no sheet ${show(wanted)}. ${didYouMean(String(wanted), names)}`);
}

/** Whether a sheet's first rows look like a table, and the likely names of its columns. */
async function glanceAt(sheet: Sheet) {
  let rows: unknown[][] = [];
  for await (const grid of sheet.glance()) {
    rows = rows.concat(grid.rows).slice(0, glancedRows);
    if (rows.length === glancedRows) break;
  }
  const widths = rows.map(filledCount);
  const widest = rows[widths.indexOf(Math.max(...widths))] ?? [];
  const names = new Set(widest.filter((cell) => cell !== null).map((cell) => String(cell).toLowerCase()));
  return { sheet, names, isTable: widths.filter((width) => width > 1).length > 1 };
}

/** The first visible sheet that holds a table, unless another would build just as well. */
async function detectSheet(sheets: Sheet[], report: Report): Promise<Sheet> {
  const visible = sheets.filter(({ hidden }) => !hidden);
  if (visible.length <= 1) return visible[0] ?? (sheets[0] as Sheet);
  const glances = [];
  for (const sheet of visible) glances.push(await glanceAt(sheet));
  const tables = glances.filter(({ isTable }) => isTable);
  const [first, ...others] = tables.length > 0 ? tables : glances.filter(({ names }) => names.size > 0);
  if (!first) return visible[0] as Sheet;
  const list = (found: typeof others) => found.map(({ sheet }) => show(sheet.name)).join(', ');
  const twins = others.filter(
    ({ names }) => [...names].filter((name) => first.names.has(name)).length * 2 > first.names.size,
  );
  if (twins.length > 0) {
    throw report.invalid(
      `the sheets ${list([first, ...twins])} have like columns; choose one with the option sheet`,
    );
  }
  if (others.length > 0) {
    report.warn(`read the sheet ${list([first])}, not ${list(others)}; to choose another, set sheet`);
  }
  return first.sheet;
}

/** The table in one sheet of a workbook, which has at least one. */
export async function* workbookTable(
  sheets: Sheet[],
  options: ReadOptions,
  report: Report,
  percentages: boolean,
): AsyncGenerator<RowBatch> {
  const sheet =
    options.sheet === undefined
      ? await detectSheet(sheets, report)
      : namedSheet(sheets, options.sheet, report);
  for await (const batch of gridTable(sheet.grids(report, percentages), 'sheet', options, report))
    yield withoutUncalculated(batch, report);
}
