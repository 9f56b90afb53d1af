import type { Report } from './faults.js';
import type { RowBatch } from './table-source.js';

/** The cell of a formula whose saved value is a stand-in. It is a fault in a row, but not in a title or total. */
export class Uncalculated {
  constructor(readonly message: string) {}

  toString(): string {
    return '0';
  }
}

/** Reports the rows that hold such a cell, and returns the others. */
export function withoutUncalculated(batch: RowBatch, report: Report): RowBatch {
  const { columns, rows, lines } = batch;
  if (!rows.some((row) => row.some((cell) => cell instanceof Uncalculated))) return batch;
  const kept = rows.map((row, index) => {
    const at = row.findIndex((cell) => cell instanceof Uncalculated);
    if (at >= 0) report.fault((row[at] as Uncalculated).message, lines[index] as number, columns[at]);
    return at < 0;
  });
  return { columns, rows: rows.filter((_, at) => kept[at]), lines: lines.filter((_, at) => kept[at]) };
}
