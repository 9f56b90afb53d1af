import type { BuildContext } from '../context.js';
import { fileAndSheet, located, type Origin } from './faults.js';
import type { RowPlaces } from './row-places.js';

/** Can warn of a row of a table after its cells are let go. */
export class RowWarner {
  constructor(
    readonly origin: Origin,
    readonly places: RowPlaces,
    readonly context: BuildContext,
  ) {}

  warn(message: string, at?: { row: number; column: string }): void {
    const { part, ...cell } = at ? this.places.of(at.row, at.column) : { part: this.origin };
    const place = { ...cell, ...fileAndSheet(part) };
    this.context.warn({ ...place, message: located(part, { ...place, message }) }, message);
  }
}
