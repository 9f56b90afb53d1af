import type { BuildContext } from '../context.js';
import type { BuildWarning } from '../types.js';
import { fileAndSheet, located, type Origin } from './faults.js';
import type { RowPlaces } from './row-places.js';

type At = { row: number; column: string };

/** Can warn of a row of a table after its cells are let go. */
export class RowWarner {
  constructor(
    readonly origin: Origin,
    readonly places: RowPlaces,
    readonly context: BuildContext,
  ) {}

  warn(message: string, at?: At): void {
    this.context.warn(this.#warning(message, at), message);
  }

  /** Tells what an option did. Even a strict build goes on. */
  inform(message: string, at: At): void {
    this.context.inform(this.#warning(message, at));
  }

  #warning(message: string, at: At | undefined): BuildWarning {
    const { part, ...cell } = at ? this.places.of(at.row, at.column) : { part: this.origin };
    const place = { ...cell, ...fileAndSheet(part) };
    return { ...place, message: located(part, { ...place, message }) };
  }
}
