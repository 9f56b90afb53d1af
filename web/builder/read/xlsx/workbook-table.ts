import { show } from '../../../runtime/errors.js';
import { didYouMean } from '../../../runtime/suggest.js';
import { foldName } from '../../../runtime/values/folding.js';
import { allBytes } from '../blocks.js';
import { Report } from '../faults.js';
import { filledCount } from '../grid.js';
import { gridTable } from '../grid-table.js';
import { readLimits } from '../limits.js';
import type { ReadOptions } from '../options.js';
import type { RowBatch } from '../table-source.js';
import { FormulaSurvey, withoutUncalculated } from './formulas.js';
import { Merges } from './merges.js';
import { sheetGrids } from './sheet.js';
import { openWorkbook, type Sheet, type Workbook, workbookTooLarge } from './workbook.js';
import { xmlText } from './xml.js';
import { Zip } from './zip.js';

const glancedRows = 30;

function namedSheet({ sheets }: Workbook, wanted: string | number, report: Report): Sheet {
  const byName = sheets.find(({ name }) => typeof wanted === 'string' && foldName(name) === foldName(wanted));
  const sheet = byName ?? sheets[Number(wanted) - 1] ?? sheets.find(({ name }) => name === String(wanted));
  if (sheet) return sheet;
  const names = sheets.map(({ name }) => name);
  throw report.invalid(`the workbook has no sheet ${show(wanted)}. ${didYouMean(String(wanted), names)}`);
}

/** Whether a sheet's first rows look like a table, and the likely names of its columns. */
async function glanceAt(workbook: Workbook, sheet: Sheet, report: Report) {
  let rows: unknown[][] = [];
  for await (const grid of sheetGrids(workbook, sheet, new Report(report.file))) {
    rows = rows.concat(grid.rows).slice(0, glancedRows);
    if (rows.length === glancedRows) break;
  }
  const widths = rows.map(filledCount);
  const widest = rows[widths.indexOf(Math.max(...widths))] ?? [];
  const names = new Set(widest.filter((cell) => cell !== null).map((cell) => String(cell).toLowerCase()));
  return { sheet, names, isTable: widths.filter((width) => width > 1).length > 1 };
}

/** The first visible sheet that holds a table, unless another would build just as well. */
async function detectSheet(workbook: Workbook, report: Report): Promise<Sheet> {
  const visible = workbook.sheets.filter(({ hidden }) => !hidden);
  if (visible.length <= 1) return visible[0] ?? (workbook.sheets[0] as Sheet);
  const glances = [];
  for (const sheet of visible) glances.push(await glanceAt(workbook, sheet, report));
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

/** The table in one sheet of an xlsx workbook. */
export async function* workbookTable(
  blocks: AsyncIterable<Uint8Array>,
  options: ReadOptions,
  report: Report,
  percentages: boolean,
): AsyncGenerator<RowBatch> {
  const bytes = await allBytes(blocks, readLimits.workbookBytes);
  if (!bytes) throw workbookTooLarge(report);
  const workbook = await openWorkbook(new Zip(bytes, report), report);
  const sheet =
    options.sheet === undefined
      ? await detectSheet(workbook, report)
      : namedSheet(workbook, options.sheet, report);
  const formulas = new FormulaSurvey(workbook, sheet);
  const merges = await Merges.read(formulas.watch(xmlText(workbook.zip.read(sheet.part), report)));
  const calculated = await formulas.calculatedColumns(report);
  const grids = sheetGrids(workbook, sheet, report, merges, calculated, percentages);
  for await (const batch of gridTable(grids, 'sheet', options, report))
    yield calculated?.size === 0 ? withoutUncalculated(batch, report) : batch;
}
