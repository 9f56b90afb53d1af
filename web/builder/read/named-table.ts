import { show } from '../../runtime/errors.js';
import { didYouMean } from '../../runtime/suggest.js';
import { matchingNames } from '../names.js';
import type { Report } from './faults.js';
import { MatrixRows, type ValueColumn, valueColumn } from './matrix/rows.js';
import type { GridOptions } from './options.js';
import type { ReadJob } from './read-job.js';
import { filledDown, withoutColumns } from './reshape.js';
import type { RowBatch } from './table-source.js';

async function* keptColumns(batches: AsyncIterable<RowBatch>, job: ReadJob): AsyncGenerator<RowBatch> {
  for await (const batch of batches) yield withoutColumns(batch, job.skipped.among(batch.columns));
}

/** Keys have no order to rely on, so `down` finds its columns by name. */
function valueColumnsOf(columns: readonly string[], grid: GridOptions, report: Report): ValueColumn[] {
  const labels = grid.down.map((name) => {
    const [column] = matchingNames(name, columns);
    if (column !== undefined) return { position: columns.indexOf(column), name: column };
    throw report.invalid(
      `the grid goes down ${show(name)}, which is not a column. ${didYouMean(name, columns)}`,
    );
  });
  return columns
    .map((name, position) => valueColumn(grid, position, labels, [name]))
    .filter(({ position }) => !labels.some((label) => label.position === position));
}

/** Applies the reader options to rows that come with their names, as JSON's objects and Parquet's rows do. */
export async function* namedTable(
  batches: AsyncIterable<RowBatch>,
  job: ReadJob,
  report: Report,
): AsyncGenerator<RowBatch> {
  const table = filledDown(keptColumns(batches, job), job.filled);
  const { grid } = job;
  if (!grid) return yield* table;
  if (grid.across.length > 1)
    throw report.invalid('this file has one row of names, so a grid has one name across');
  const made = new MatrixRows(grid);
  let values: ValueColumn[] = [];
  let width = 0;
  for await (const { columns, rows, lines } of table) {
    if (rows.length > 0 && columns.length > width)
      [values, width] = [valueColumnsOf(columns, grid, report), columns.length];
    for (const [index, row] of rows.entries()) {
      made.add(row, lines[index] as number, values);
      if (made.isFull) yield made.take();
    }
    yield made.take();
  }
}
