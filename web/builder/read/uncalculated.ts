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
  const { columns, rows, lines, places } = batch;
  if (!rows.some((row) => row.some((cell) => cell instanceof Uncalculated))) return batch;
  const kept = rows.map((row, index) => {
    const at = row.findIndex((cell) => cell instanceof Uncalculated);
    if (at < 0) return true;
    const name = columns[at] as string;
    const { line = lines[index] as number, column = name } = places?.[index]?.get(name) ?? {};
    report.fault((row[at] as Uncalculated).message, line, column);
    return false;
  });
  const keep = <Item>(items: Item[]) => items.filter((_, at) => kept[at]);
  return { ...batch, rows: keep(rows), lines: keep(lines), ...(places && { places: keep(places) }) };
}
