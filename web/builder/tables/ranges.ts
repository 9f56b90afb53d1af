import { show } from '../../runtime/errors.js';
import type { RawTable } from '../collect/raw-table.js';
import type { TypedColumn } from '../infer/cell-column.js';
import { columnData } from '../infer/type-columns.js';

/** Adds a fault for each row whose range ends before it starts, and returns the rows where both ends are equal. */
export function checkRanges(
  table: RawTable,
  start: TypedColumn,
  end: TypedColumn,
  fixOf: (start: unknown, end: unknown) => string = () => 'correct or swap them',
): number[] {
  const { reversed, empty } = table.context.core.checkRanges(columnData(start), columnData(end), table.rows);
  if (reversed.length === 0) return empty;
  const faulty = new Set(reversed);
  table.faultRows(end.name, (row) => {
    if (!faulty.has(row)) return undefined;
    const [first, last] = [start, end].map(
      ({ name, codes }) => table.column(name).cells[codes[row] as number],
    );
    return `the range ends at ${show(last)}, before it starts at ${show(first)} (${show(start.name)}); ${fixOf(first, last)}`;
  });
  return empty;
}

/** `this row` or `this row and 2 more`, for a warning that names the first of some rows. */
export function theseRows(count: number): string {
  return count === 1 ? 'this row' : `this row and ${count - 1} more`;
}
