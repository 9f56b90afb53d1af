import { limits } from '../../../runtime/limits.js';

export interface Merge {
  top: number;
  bottom: number;
  left: number;
  right: number;
  value?: unknown;
}

/** Gives every cell of a merged range its value: left empty, a merged condition would mean *any*. */
export class Merges {
  /** Those not yet reached, the next one last. */
  readonly #ahead: Merge[];
  #open: Merge[] = [];

  constructor(merges: Merge[] = []) {
    this.#ahead = merges.toSorted((left, right) => right.top - left.top);
  }

  /** Adds a range that starts in the row that is filled next. */
  add(merge: Merge): void {
    this.#ahead.push(merge);
  }

  /** Rows must come in order. One with no cell of its own stays empty. */
  fill(row: unknown[], line: number): void {
    while ((this.#ahead.at(-1)?.top ?? Infinity) <= line) {
      const merge = this.#ahead.pop() as Merge;
      // Merges cannot overlap, so a sound sheet never has more open than it has columns.
      if (merge.top === line && (row[merge.left] ?? null) !== null && this.#open.length < limits.fields * 2) {
        this.#open.push({
          ...merge,
          right: Math.min(merge.right, limits.fields - 1),
          value: row[merge.left],
        });
      }
    }
    if (this.#open.length === 0) return;
    this.#open = this.#open.filter(({ bottom }) => bottom >= line);
    if (row.length === 0) return;
    for (const { left, right, value } of this.#open) {
      while (row.length <= right) row.push(null);
      row.fill(value, left, right + 1);
    }
  }
}
