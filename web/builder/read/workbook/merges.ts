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
    if (this.#open.length > 0) this.#open = this.#open.filter(({ bottom }) => bottom >= line);
    let covered = this.#open.reduce((sum, { left, right }) => sum + right - left + 1, 0);
    while ((this.#ahead.at(-1)?.top ?? Infinity) <= line) {
      const { top, bottom, left, right: end } = this.#ahead.pop() as Merge;
      const [right, value] = [Math.min(end, limits.fields - 1), row[left] ?? null];
      // Merges cannot overlap, so those of a sound sheet never cover more cells than it has columns.
      if (top !== line || bottom < line || right < left || value === null || covered >= limits.fields)
        continue;
      this.#open.push({ top, bottom, left, right, value });
      covered += right - left + 1;
    }
    if (row.length === 0) return;
    for (const { left, right, value } of this.#open) {
      while (row.length <= right) row.push(null);
      row.fill(value, left, right + 1);
    }
  }
}
