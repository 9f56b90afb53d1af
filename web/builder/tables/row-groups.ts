import type { CodeArray } from '../collect/codes.js';

/** A doubt that the first million rows do not show is not worth the memory. */
const mostRows = 1_000_000;

/** For each of a table's first rows, the first row that has the same cells in all these columns. */
export function firstAlike(columns: readonly CodeArray[], rows: number): Uint32Array {
  const firsts = new Uint32Array(Math.min(rows, mostRows));
  for (const codes of columns) {
    const known = new Map<number, number>();
    for (let row = 0; row < firsts.length; row++) {
      const key = (codes[row] as number) * mostRows + (firsts[row] as number);
      if (!known.has(key)) known.set(key, row);
      firsts[row] = known.get(key) as number;
    }
  }
  return firsts;
}

/** Whether no two rows have the same cells in all these columns. */
export function tellRowsApart(columns: readonly CodeArray[], rows: number): boolean {
  return firstAlike(columns, rows).every((first, row) => first === row);
}
