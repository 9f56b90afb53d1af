// The reader options that mean the same in every format.

import { type Grid, isFilled } from './grid.js';
import type { ColumnPicks } from './read-job.js';
import type { RowBatch } from './table-source.js';

/** The rows that start on `lastRow` or above. Reading stops there. */
export async function* untilLine<Rows extends Grid>(
  stretches: AsyncIterable<Rows>,
  lastRow = Infinity,
): AsyncGenerator<Rows> {
  for await (const stretch of stretches) {
    const { rows, lines, broken } = stretch;
    if (Math.max(lines.at(-1) ?? 0, broken?.at(-1)?.line ?? 0) < lastRow) {
      yield stretch;
      continue;
    }
    const kept = lines.filter((line) => line <= lastRow);
    const keptBroken = broken?.filter(({ line }) => line <= lastRow);
    yield {
      ...stretch,
      rows: rows.slice(0, kept.length),
      lines: kept,
      ...(broken && { broken: keptBroken }),
    };
    return;
  }
}

/** A batch without these columns. */
export function withoutColumns(batch: RowBatch, skipped: ReadonlySet<string>): RowBatch {
  if (skipped.size === 0) return batch;
  const kept = batch.columns.flatMap((name, at) => (skipped.has(name) ? [] : [at]));
  const columns = kept.map((at) => batch.columns[at] as string);
  return { ...batch, columns, rows: batch.rows.map((row) => kept.map((at) => row[at] ?? null)) };
}

/** Gives each blank cell of the picked columns the value above it. */
export async function* filledDown(
  batches: AsyncIterable<RowBatch>,
  picks: ColumnPicks,
): AsyncGenerator<RowBatch> {
  const above = new Map<string, unknown>();
  for await (const batch of batches) {
    for (const name of picks.among(batch.columns)) {
      const at = batch.columns.indexOf(name);
      let value: unknown = above.get(name) ?? null;
      for (const row of batch.rows) {
        if (isFilled(row[at])) value = row[at];
        else row[at] = value;
      }
      above.set(name, value);
    }
    yield batch;
  }
}
