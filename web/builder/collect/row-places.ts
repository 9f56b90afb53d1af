import type { Advisor, CellPlaces } from '../read/table-source.js';
import { Codes } from './codes.js';
import type { Origin } from './faults.js';

/** A file, a sheet or a list of objects that rows of a table come from. */
export interface Part extends Origin {
  advisor?: Advisor | undefined;
}

/** Knows where the user sees each row of a table. */
export class RowPlaces {
  /** From each of these rows on, a row's line is its index plus the offset. */
  readonly #runs = { rows: [0], offsets: [1] };
  #offset = 1;
  readonly #parts: { row: number; part: Part }[];
  #part: Part;
  /** For the rows that were made from a matrix, an index into `#cellPlaces`, from 1. */
  readonly #cellCodes = new Codes();
  readonly #cellPlaces = new Map<CellPlaces, number>();

  constructor(origin: Origin) {
    this.#part = origin;
    this.#parts = [{ row: 0, part: origin }];
  }

  /** Rows must come in order. */
  addRow(row: number, line: number, part: Part, cells: CellPlaces | undefined): void {
    if (part !== this.#part) this.#parts.push({ row, part });
    this.#part = part;
    if (cells) {
      if (!this.#cellPlaces.has(cells)) this.#cellPlaces.set(cells, this.#cellPlaces.size + 1);
      this.#cellCodes.set(row, this.#cellPlaces.get(cells) as number);
    }
    if (line - row === this.#offset) return;
    this.#offset = line - row;
    this.#runs.rows.push(row);
    this.#runs.offsets.push(this.#offset);
  }

  /** Where a row's cell in a column is, or with no column, the row. */
  of(row: number, column = ''): { part: Part; line: number; column: string } {
    const { rows, offsets } = this.#runs;
    const line = row + (offsets[rows.findLastIndex((start) => start <= row)] as number);
    const { part } = this.#parts.findLast((run) => run.row <= row) as { part: Part };
    const code = this.#cellPlaces.size > 0 ? (this.#cellCodes.view(row + 1)[row] as number) : 0;
    const cell = [...this.#cellPlaces.keys()][code - 1]?.get(column);
    return { part, line, column, ...cell };
  }
}
