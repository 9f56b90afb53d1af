import type { Report } from '../faults.js';
import { type Grid, isLoneText } from '../grid.js';
import { givenHeader, searchedRows, warnOfTitles } from '../header.js';
import type { GridOptions } from '../options.js';
import type { ReadJob } from '../read-job.js';
import { withoutColumns } from '../reshape.js';
import type { RowBatch } from '../table-source.js';
import { MatrixBody } from './body.js';
import { findMatrixHeader, usedPositions } from './find-header.js';
import { MatrixRows } from './rows.js';

/** The index of the first header row. */
function headerIndex(sample: Required<Grid>, grid: GridOptions, job: ReadJob, report: Report): number {
  const given = givenHeader(sample, job, report);
  if (given !== undefined) return given;
  const used = usedPositions(sample.rows.slice(0, searchedRows).filter((row) => !isLoneText(row)));
  const start = (used[grid.down.length - 1] ?? 0) + 1;
  const [index = 0] = findMatrixHeader(sample.rows, start, grid.across.length) ?? [];
  warnOfTitles(sample, index, report);
  return index;
}

const from = ({ rows, lines }: Grid, index: number, end?: number): Grid => ({
  rows: rows.slice(index, end),
  lines: lines.slice(index, end),
});

/** Turns a matrix into one row for each of its amounts. The first grid is a sample that holds the header. */
export async function* matrixTable(
  grids: AsyncIterable<Required<Grid>>,
  delimited: boolean,
  grid: GridOptions,
  job: ReadJob,
  report: Report,
): AsyncGenerator<RowBatch> {
  const height = grid.across.length;
  const made = new MatrixRows(grid);
  const skipped = job.skipped.among([...grid.down, ...grid.across]);
  let body: MatrixBody | undefined;
  let firstLine = 0;
  let waiting: Grid = { rows: [], lines: [] };
  /** Leaves `kept` rows waiting, since they may be the start of a header. */
  function* readWaiting(reader: MatrixBody, kept: number): Generator<RowBatch> {
    const advisor = { onColumns: () => undefined, onLine: (line: number) => reader.footnotes.adviceAt(line) };
    const take = () => withoutColumns({ ...made.take(), advisor }, skipped);
    let index = 0;
    while (index < waiting.rows.length - kept) {
      index += reader.read(waiting, index, made);
      if (made.isFull) yield take();
    }
    waiting = from(waiting, index);
    yield take();
  }
  for await (const next of grids) {
    waiting = { rows: waiting.rows.concat(next.rows), lines: waiting.lines.concat(next.lines) };
    if (!body) {
      const index = headerIndex(next, grid, job, report);
      firstLine = next.lines[index] as number;
      if (next.rows.length < index + height)
        throw report.invalid(
          `the grid has ${height} names across, but the file ends before as many header rows`,
          { line: firstLine },
        );
      waiting = from(next, index + height);
      body = new MatrixBody(from(next, index, index + height), waiting, delimited, grid, job, report);
    }
    body.footnotes.see(waiting);
    for (const { message, line, position } of next.broken)
      if (line > firstLine) report.fault(message, line, body.columnAt(position));
    yield* readWaiting(body, height - 1);
  }
  if (body) yield* readWaiting(body, 0);
}
