import { show } from '../../runtime/errors.js';
import { didYouMean } from '../../runtime/suggest.js';
import { foldName } from '../../runtime/values/folding.js';
import type { Report } from './faults.js';
import { filledCount, type Grid, isAmount, isFilled, type Row } from './grid.js';
import { gridTable } from './grid-table.js';
import { joinedSheets, type SheetTable } from './joined-sheets.js';
import { optionHint } from './option-hint.js';
import type { ReadJob } from './read-job.js';
import { untilLine } from './reshape.js';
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

const listOf = (found: readonly Glance[]) => found.map(({ sheet }) => show(sheet.name)).join(', ');

function namedSheet(sheets: Sheet[], wanted: string | number, report: Report): Sheet {
  const byName = sheets.find(({ name }) => typeof wanted === 'string' && foldName(name) === foldName(wanted));
  const sheet = byName ?? sheets[Number(wanted) - 1] ?? sheets.find(({ name }) => name === String(wanted));
  if (sheet) return sheet;
  const names = sheets.map(({ name }) => name);
  throw report.invalid(`the workbook has no sheet ${show(wanted)}. ${didYouMean(String(wanted), names)}`);
}

/** What a sheet's first rows show. */
interface Glance {
  sheet: Sheet;
  /** The likely names of its columns. */
  names: Set<string>;
  isTable: boolean;
  /** The most amounts that a row has beside its first cell. */
  amounts: number;
}

async function glanceAt(sheet: Sheet, { headerRow = 1, lastRow = Infinity }: ReadJob): Promise<Glance> {
  let rows: Row[] = [];
  for await (const grid of untilLine(sheet.glance(), lastRow)) {
    rows = rows
      .concat(grid.rows.filter((_, at) => (grid.lines[at] as number) >= headerRow))
      .slice(0, glancedRows);
    if (rows.length === glancedRows) break;
  }
  const widths = rows.map(filledCount);
  const widest = rows[widths.indexOf(Math.max(...widths))] ?? [];
  const names = new Set(widest.filter(isFilled).map((cell) => String(cell).toLowerCase()));
  const amounts = Math.max(0, ...rows.map((row) => row.filter(isFilled).slice(1).filter(isAmount).length));
  return { sheet, names, amounts, isTable: widths.filter((width) => width > 1).length > 1 };
}

/** Those that pass, or all if none does. */
function preferring(glances: Glance[], passes: (glance: Glance) => boolean): Glance[] {
  return glances.some(passes) ? glances.filter(passes) : glances;
}

/** The visible sheets that hold a table, or failing that anything. */
async function tablesOf(visible: Sheet[], job: ReadJob): Promise<Glance[]> {
  const glances = [];
  for (const sheet of visible) glances.push(await glanceAt(sheet, job));
  return preferring(
    glances.filter(({ names }) => names.size > 0),
    ({ isTable }) => isTable,
  );
}

/** The first table, unless another would build just as well. */
function oneOf([first, ...others]: Glance[], report: Report): Glance[] {
  if (!first) return [];
  const all = `to read them all, with each name in a column, use ${optionHint({ sheetColumn: 'sheet' })}`;
  const twins = others.filter(
    ({ names }) => [...names].filter((name) => first.names.has(name)).length * 2 > first.names.size,
  );
  if (twins.length > 0) {
    const problem = `the sheets ${listOf([first, ...twins])} have like columns`;
    throw report.invalid(`${problem}; choose one with the option sheet, or ${all}`);
  }
  if (others.length > 0) {
    report.warn(
      `read the sheet ${listOf([first])}, not ${listOf(others)}; to choose another, set sheet, or ${all}`,
    );
  }
  return [first];
}

/** The tables but those that are rather notes: they share no name with the others, which have amounts. */
function allOf(tables: Glance[], job: ReadJob, report: Report): Glance[] {
  const priced = preferring(
    preferring(tables, ({ amounts }) => amounts > 0),
    ({ amounts }) => !job.grid || amounts > 1,
  );
  const isLike = (others: Glance[]) => (one: Glance) =>
    others.some((other) => other !== one && [...one.names].some((name) => other.names.has(name)));
  // Grids may differ in every heading.
  const sure = job.grid ? priced : preferring(priced, isLike(tables));
  const kept = tables.filter((one) => sure.includes(one) || isLike(sure)(one));
  const others = tables.filter((one) => !kept.includes(one));
  if (others.length > 0) {
    const fix = 'to choose, set sheet to a list of those to read';
    report.warn(
      `left out ${listOf(others)}, which is unlike the sheets that were read, ${listOf(kept)}; ${fix}`,
    );
  }
  return kept;
}

async function chooseSheets(sheets: Sheet[], job: ReadJob, report: Report): Promise<Sheet[]> {
  if (job.sheet !== undefined)
    return [...new Set([job.sheet].flat().map((one) => namedSheet(sheets, one, report)))];
  const visible = sheets.filter(({ hidden }) => !hidden);
  const tables = visible.length > 1 ? await tablesOf(visible, job) : [];
  const chosen = job.sheetColumn === undefined ? oneOf(tables, report) : allOf(tables, job, report);
  return chosen.length > 0 ? chosen.map(({ sheet }) => sheet) : [visible[0] ?? (sheets[0] as Sheet)];
}

/** The table in a workbook, which has at least one sheet. */
export async function* workbookTable(
  sheets: Sheet[],
  job: ReadJob,
  fileReport: Report,
): AsyncGenerator<RowBatch> {
  const tables = (await chooseSheets(sheets, job, fileReport)).map((sheet) => ({
    name: sheet.name,
    async *read(report: Report) {
      for await (const batch of gridTable(sheet.grids(report, job.percentages), 'sheet', job, report))
        yield withoutUncalculated(batch, report);
    },
  }));
  if (job.sheetColumn !== undefined) return yield* joinedSheets(tables, job.sheetColumn, fileReport);
  const { name, read } = tables[0] as SheetTable;
  if (!job.namesSheet) return yield* read(fileReport);
  for await (const batch of read(fileReport.ofSheet(name))) yield { ...batch, sheet: name };
}
