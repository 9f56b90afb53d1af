import { show } from '../../runtime/errors.js';
import type { RawTable } from '../collect/raw-table.js';
import type { TypedColumn } from '../infer/cell-column.js';
import { columnData } from '../infer/type-columns.js';

/** Adds a fault for each row whose range ends before it starts, and returns the rows where both ends are equal. */
export function checkRanges(table: RawTable, start: TypedColumn, end: TypedColumn): number[] {
  const { reversed, empty } = table.context.core.checkRanges(columnData(start), columnData(end), table.rows);
  if (reversed.length === 0) return empty;
  const faulty = new Set(reversed);
  const written = ({ name, codes }: TypedColumn, row: number) =>
    show(table.column(name).cells[codes[row] as number]);
  table.faultRows(end.name, (row) =>
    faulty.has(row)
      ? `the range ends at ${written(end, row)}, before it starts at ${written(start, row)} (${show(start.name)}); correct or swap them`
      : undefined,
  );
  return empty;
}

/** `this row` or `this row and 2 more`, for a warning that names the first of some rows. */
export function theseRows(count: number): string {
  return count === 1 ? 'this row' : `this row and ${count - 1} more`;
}
