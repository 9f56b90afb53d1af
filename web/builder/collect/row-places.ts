import type { Advisor, CellPlaces } from '../read/table-source.js';
import { Codes } from './codes.js';
import type { Origin } from './faults.js';

/** A file, a sheet or a list of objects that rows of a table come from. */
export interface Part extends Origin {
  advisor?: Advisor | undefined;
}

/** A value for each row, kept only where it changes. */
class Runs<Value> {
  readonly #starts = [0];
  readonly #values: Value[];

  constructor(private last: Value) {
    this.#values = [last];
  }

  /** Rows must come in order. */
  set(row: number, value: Value): void {
    if (value === this.last) return;
    this.last = value;
    this.#starts.push(row);
    this.#values.push(value);
  }

  at(row: number): Value {
    let [low, high] = [0, this.#starts.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if ((this.#starts[middle] as number) <= row) low = middle;
      else high = middle;
    }
    return this.#values[low] as Value;
  }
}

/** Knows where the user sees each row of a table. */
export class RowPlaces {
  /** A row's line less its index. */
  readonly #offsets = new Runs(1);
  /** The line of a row that was made from a matrix. Many share one. */
  readonly #matrixLines = new Runs(0);
  readonly #parts: Runs<Part>;
  /** For the rows of a matrix, an index into `#cellPlaces`. */
  readonly #cellCodes = new Codes();
  readonly #cellPlaces: (CellPlaces | undefined)[] = [undefined];
  readonly #codesOfPlaces = new Map<CellPlaces, number>();

  /** Where the table is some rows of another: that one's places, and those rows. */
  #whole: { places: RowPlaces; rows: Uint32Array } | undefined;

  constructor(origin: Origin) {
    this.#parts = new Runs(origin);
  }

  get holdsMatrix(): boolean {
    return this.#whole?.places.holdsMatrix ?? this.#cellPlaces.length > 1;
  }

  /** Rows must come in order. */
  addRow(row: number, line: number, part: Part, cells: CellPlaces | undefined): void {
    this.#parts.set(row, part);
    if (!cells) {
      this.#offsets.set(row, line - row);
      return;
    }
    if (!this.#codesOfPlaces.has(cells)) this.#codesOfPlaces.set(cells, this.#cellPlaces.push(cells) - 1);
    this.#cellCodes.set(row, this.#codesOfPlaces.get(cells) as number);
    this.#matrixLines.set(row, line);
  }

  borrow(places: RowPlaces, rows: Uint32Array): void {
    this.#whole = { places, rows };
  }

  /** Where a row's cell in a column is, or with no column, the row. */
  of(row: number, column = ''): { part: Part; line: number; column: string } {
    if (this.#whole) return this.#whole.places.of(this.#whole.rows[row] as number, column);
    const cells = this.holdsMatrix
      ? this.#cellPlaces[this.#cellCodes.view(row + 1)[row] as number]
      : undefined;
    const line = cells ? this.#matrixLines.at(row) : row + this.#offsets.at(row);
    return { part: this.#parts.at(row), line, column, ...cells?.get(column) };
  }
}
