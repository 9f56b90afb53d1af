import { limits } from '../../../runtime/limits.js';

interface Merge {
  top: number;
  bottom: number;
  left: number;
  right: number;
  value?: unknown;
}

/** The position, from 0, of the column in a reference such as `AB12`. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++)
    column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}

/** Gives every cell of a merged range its value: left empty, a merged condition would mean *any*. */
export class Merges {
  /** Those not yet reached, the next one last. */
  readonly #ahead: Merge[];
  #open: Merge[] = [];

  constructor(merges: Merge[] = []) {
    this.#ahead = merges.toSorted((left, right) => right.top - left.top);
  }

  /** A sheet lists its merges after its cells, so they take a quick pass of their own. */
  static async read(sheet: AsyncIterable<string>): Promise<Merges> {
    const merges: Merge[] = [];
    let tail = '';
    for await (const piece of sheet) {
      const text = tail + piece;
      const end = text.lastIndexOf('>') + 1;
      tail = text.slice(end).slice(-200);
      if (!text.includes('mergeCell')) continue;
      const pattern = /<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)/g;
      for (const [, left = '', top, right = '', bottom] of text.slice(0, end).matchAll(pattern)) {
        const last = Math.min(columnOf(right), limits.fields - 1);
        merges.push({ top: Number(top), bottom: Number(bottom), left: columnOf(left), right: last });
      }
    }
    return new Merges(merges);
  }

  /** Rows must come in order. One with no cell of its own stays empty. */
  fill(row: unknown[], line: number): void {
    while ((this.#ahead.at(-1)?.top ?? Infinity) <= line) {
      const merge = this.#ahead.pop() as Merge;
      // Merges cannot overlap, so a sound sheet never has more open than it has columns.
      if (merge.top === line && (row[merge.left] ?? null) !== null && this.#open.length < limits.fields * 2) {
        this.#open.push({ ...merge, value: row[merge.left] });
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
