import { show } from '../../runtime/errors.js';
import type { Report } from './faults.js';
import { checkWidth, type Grid, isFigure } from './grid.js';
import { findHeader, sameNames } from './header.js';
import { Layout } from './layout.js';
import type { ReadOptions } from './options.js';
import type { RowBatch } from './table-source.js';

/** Where a grid's cells come from. */
export type GridKind = 'text' | 'sheet' | 'json';

const sampledRows = 200;
const totalLabel = /^(?:(?:grand )?totals?|sum|summe|gesamt(?:summe)?|totale|totaal|somme|suma|summa) ?:?$/i;

function isTotalRow(row: readonly unknown[]): boolean {
  const label = row.find((cell) => cell !== null);
  if (typeof label !== 'string' || !totalLabel.test(label)) return false;
  const others = row.filter((cell) => cell !== null && cell !== label);
  return others.length > 0 && others.every(isFigure);
}

/** The index of the header in the sample; -1 when the options say that there is none. */
function headerIndex(sample: Grid, kind: GridKind, options: ReadOptions, report: Report): number {
  const { headerRow, columns } = options;
  if (headerRow !== undefined) {
    if (sample.lines[0] === headerRow) return 0;
    throw report.invalid('the option headerRow names this line, but no row starts on it', {
      line: headerRow,
    });
  }
  if (columns) return sameNames(sample.rows[0] ?? [], columns) ? 0 : -1;
  if (sample.rows.length === 0) throw report.invalid('the file is empty; it needs at least the column names');
  const index = findHeader(sample, kind === 'sheet', report);
  if (index > 0) {
    const message =
      'took the column names from here and skipped the rows above; if that is wrong, set headerRow';
    report.warn(message, { line: sample.lines[index] });
  }
  return index;
}

/** Finds the header in the sample. Returns the layout and the sample's rows below the header. */
function openTable(
  sample: Required<Grid>,
  kind: GridKind,
  options: ReadOptions,
  report: Report,
): [Layout, Grid] {
  const [firstBroken] = sample.broken;
  if (firstBroken && firstBroken.line < (sample.lines[1] ?? Infinity) && !options.columns) {
    if (firstBroken.line <= (options.headerRow ?? sample.lines[0] ?? Infinity)) {
      throw report.invalid(firstBroken.message, firstBroken);
    }
  }
  const index = headerIndex(sample, kind, options, report);
  const rows = sample.rows.slice(index + 1);
  const cells = [...(options.columns ?? sample.rows[index] ?? [])];
  // A sheet stores no empty cells, so a last column with no name leaves no trace in its header.
  if (kind === 'sheet' && !options.columns) {
    for (const row of rows.slice(0, sampledRows)) while (cells.length < row.length) cells.push(null);
  }
  const line = sample.lines[index] ?? 1;
  checkWidth(cells.findLastIndex((cell) => cell !== null) + 1, line, report);
  const heading = { cells, line, sample: rows.slice(0, sampledRows), delimited: kind === 'text' };
  const broken = sample.broken.filter((fault) => index < 0 || fault.line > line);
  return [new Layout(heading, options, report), { rows, lines: sample.lines.slice(index + 1), broken }];
}

/** The first grid holds enough rows to find the header in, and none above `firstLine`. */
async function* withSample(grids: AsyncIterable<Grid>, firstLine: number): AsyncGenerator<Required<Grid>> {
  let sample: Required<Grid> | undefined = { rows: [], lines: [], broken: [] };
  for await (const { rows, lines, broken = [] } of grids) {
    if (!sample) {
      yield { rows, lines, broken };
      continue;
    }
    const skipped = lines.filter((line) => line < firstLine).length;
    sample.rows = sample.rows.concat(rows.slice(skipped));
    sample.lines = sample.lines.concat(lines.slice(skipped));
    sample.broken = sample.broken.concat(broken.filter(({ line }) => line >= firstLine));
    if (sample.rows.length + sample.broken.length < sampledRows) continue;
    yield sample;
    sample = undefined;
  }
  if (sample) yield sample;
}

/** Turns rows of cells into a table: finds the header, names the columns and checks each row. */
export async function* gridTable(
  grids: AsyncIterable<Grid>,
  kind: GridKind,
  options: ReadOptions,
  report: Report,
): AsyncGenerator<RowBatch> {
  let layout: Layout | undefined;
  // The newest row is held back, since the table's last may be a total.
  let held: { row: unknown[]; line: number } | undefined;
  for await (const next of withSample(grids, options.headerRow ?? 1)) {
    let grid: Grid = next;
    if (!layout) [layout, grid] = openTable(next, kind, options, report);
    const [rows, lines] = held ? [[held.row], [held.line]] : [[], []];
    const broken = (grid.broken ?? []).toReversed();
    const reportBrokenBefore = (line: number) => {
      for (let fault = broken.at(-1); fault && fault.line < line; fault = broken.at(-1)) {
        report.fault(fault.message, fault.line, layout?.columnAt(fault.position));
        broken.pop();
      }
    };
    for (const [index, line] of grid.lines.entries()) {
      if (broken.length > 0) reportBrokenBefore(line);
      const row = layout.fit(grid.rows[index] as unknown[], line);
      if (!row) continue;
      rows.push(row);
      lines.push(line);
    }
    reportBrokenBefore(Infinity);
    if (rows.length > 0) held = { row: rows.pop() as unknown[], line: lines.pop() as number };
    if (rows.length > 0) yield { columns: layout.columns, rows, lines };
  }
  if (held && options.totalRow !== 'keep' && isTotalRow(held.row)) {
    const label = show(held.row.find((cell) => cell !== null));
    const message = `the last row, ${label}, looks like a sum; set the option totalRow to "skip" or "keep"`;
    if (options.totalRow !== 'skip') report.fault(message, held.line);
    held = undefined;
  }
  yield { columns: layout?.columns ?? [], rows: held ? [held.row] : [], lines: held ? [held.line] : [] };
}
