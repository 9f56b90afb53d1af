import type { InputFault } from '../../runtime/errors.js';
import type { BuildContext } from '../context.js';
import { located, type Origin } from './faults.js';

/** Knows the line of each row of a table, and so can warn of a row after its cells are let go. */
export class RowWarner {
  /** From each of these rows on, a row's line is its index plus the offset. */
  readonly #runs = { rows: [0], offsets: [1] };
  #offset = 1;

  constructor(
    readonly origin: Origin,
    readonly context: BuildContext,
  ) {}

  /** Rows must come in order. */
  addRow(row: number, line: number): void {
    if (line - row === this.#offset) return;
    this.#offset = line - row;
    this.#runs.rows.push(row);
    this.#runs.offsets.push(this.#offset);
  }

  lineOf(row: number): number {
    const { rows, offsets } = this.#runs;
    return row + (offsets[rows.findLastIndex((start) => start <= row)] as number);
  }

  warn(message: string, at?: { row: number; column: string }): void {
    const { file } = this.origin;
    const place: Omit<InputFault, 'message'> = at ? { line: this.lineOf(at.row), column: at.column } : {};
    if (file !== undefined) place.file = file;
    this.context.warn({ ...place, message: located(this.origin, { ...place, message }) }, message);
  }
}
