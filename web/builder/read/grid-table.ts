import { type Report, withAdvice } from './faults.js';
import { Footnotes } from './footnotes.js';
import { checkWidth, type Grid } from './grid.js';
import { findHeader, givenHeader, type Refusal, sameNames, warnOfTitles } from './header.js';
import { Layout } from './layout.js';
import { matrixTable } from './matrix/table.js';
import type { ReadJob } from './read-job.js';
import { filledDown, untilLine } from './reshape.js';
import { ShapeAdvisor } from './shape-advisor.js';
import type { RowBatch } from './table-source.js';
import { dropsAsTotal } from './total-row.js';

/** Where a grid's cells come from. */
export type GridKind = 'text' | 'sheet' | 'json';

const sampledRows = 200;

/** The index of the header in the sample; -1 when the options say that there is none. */
function headerIndex(
  sample: Required<Grid>,
  kind: GridKind,
  options: ReadJob,
  report: Report,
  refuse: Refusal,
): number {
  const given = givenHeader(sample, options, report);
  if (given !== undefined) return given;
  if (options.columns) return sameNames(sample.rows[0] ?? [], options.columns) ? 0 : -1;
  const index = findHeader(sample, kind === 'sheet', refuse);
  warnOfTitles(sample, index, report);
  return index;
}

/** Finds the header in the sample. Returns the layout and the sample's rows below the header. */
function openTable(sample: Required<Grid>, kind: GridKind, options: ReadJob, report: Report): [Layout, Grid] {
  const advisor = new ShapeAdvisor(sample);
  const refuse: Refusal = (message, place) =>
    report.invalid(withAdvice(message, advisor.onColumns()?.advice), place);
  const index = headerIndex(sample, kind, options, report, refuse);
  const rows = sample.rows.slice(index + 1);
  const cells = [...(options.columns ?? sample.rows[index] ?? [])];
  // A sheet stores no empty cells, so a last column with no name leaves no trace in its header.
  if (kind === 'sheet' && !options.columns) {
    for (const row of rows.slice(0, sampledRows)) while (cells.length < row.length) cells.push(null);
  }
  const line = sample.lines[index] ?? 1;
  const width = cells.findLastIndex((cell) => cell !== null) + 1;
  checkWidth(width, line, report);
  const broken = sample.broken.filter((fault) => index < 0 || fault.line > line);
  const body = { rows, lines: sample.lines.slice(index + 1), broken };
  advisor.footnotes = new Footnotes(width);
  advisor.footnotes.see(body);
  const heading = {
    cells,
    line,
    sample: rows.slice(0, sampledRows),
    lines: body.lines,
    delimited: kind === 'text',
  };
  return [new Layout(heading, options, report, advisor, refuse), body];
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

/** Finds the header, names the columns and checks each row. */
async function* plainTable(
  grids: AsyncIterable<Required<Grid>>,
  kind: GridKind,
  options: ReadJob,
  report: Report,
): AsyncGenerator<RowBatch> {
  let layout: Layout | undefined;
  // The newest row is held back, since the table's last may be a total.
  let held: { row: unknown[]; line: number } | undefined;
  for await (const next of grids) {
    let grid: Grid = next;
    if (layout) layout.advisor.footnotes?.see(grid);
    else [layout, grid] = openTable(next, kind, options, report);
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
    if (rows.length > 0) yield { columns: layout.columns, rows, lines, advisor: layout.advisor };
  }
  if (held && dropsAsTotal(held.row, held.line, 'the last row', options, report)) held = undefined;
  const { columns, advisor } = layout as Layout;
  yield { columns, rows: held ? [held.row] : [], lines: held ? [held.line] : [], advisor };
}

/** Turns rows of cells into a table, as the reader options ask. */
export function gridTable(
  grids: AsyncIterable<Grid>,
  kind: GridKind,
  job: ReadJob,
  report: Report,
): AsyncIterable<RowBatch> {
  const sampled = withSample(untilLine(grids, job.lastRow), job.headerRow ?? 1);
  if (job.grid) return matrixTable(sampled, kind === 'text', job.grid, job, report);
  return filledDown(plainTable(sampled, kind, job, report), job.filled);
}
