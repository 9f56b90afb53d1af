import { show } from '../../runtime/errors.js';
import type { Scalar } from '../../runtime/values/cell.js';
import type { RawTable } from '../collect/raw-table.js';
import type { TypedColumn } from '../infer/cell-column.js';
import { orderKey } from '../infer/order.js';

/** Adds a fault for each row whose range ends before it starts, and returns the rows where both ends are equal. */
export function checkRanges(table: RawTable, start: TypedColumn, end: TypedColumn): number[] {
  const keysOf = ({ values, type }: TypedColumn) =>
    values.map((value) => (value === null ? null : orderKey(value as Scalar, type)));
  const [starts, ends] = [keysOf(start), keysOf(end)];
  const written = ({ name, codes }: TypedColumn, row: number) =>
    show(table.column(name).cells[codes[row] as number]);
  const equal: number[] = [];
  table.faultRows(end.name, (row) => {
    const low = starts[start.codes[row] as number] ?? null;
    const high = ends[end.codes[row] as number] ?? null;
    if (low === null || high === null || low < high) return undefined;
    if (low > high) {
      return `the range ends at ${written(end, row)}, before it starts at ${written(start, row)} (${show(start.name)}); correct or swap them`;
    }
    equal.push(row);
    return undefined;
  });
  return equal;
}

/** `this row` or `this row and 2 more`, for a warning that names the first of some rows. */
export function theseRows(count: number): string {
  return count === 1 ? 'this row' : `this row and ${count - 1} more`;
}
