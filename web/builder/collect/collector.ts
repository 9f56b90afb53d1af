import { foldName } from '../../runtime/values/folding.js';
import type { BuildContext } from '../context.js';
import { JoinedColumns } from '../read/joined-columns.js';
import type { BuildProgress } from '../types.js';
import { fileAndSheet, located, type Origin } from './faults.js';
import { IdColumn, RawColumn } from './raw-column.js';
import { RawTable } from './raw-table.js';
import type { Part } from './row-places.js';

/** What the build will want of a source, so that reading keeps no more than that. */
export interface ReadPlan {
  table: BuildProgress['table'];
  /** What messages call rows that come from no file; default `table`. */
  title?: string | undefined;
  /** Whether it matters which of a workbook's numbers are shown as percentages. */
  percentages?: boolean | undefined;
  /** Whether rows that only head a section are expected. */
  headings?: boolean | undefined;
  /** The column that is expected to hold ids. */
  id?: string | undefined;
  /** The only columns to keep; default all. */
  only?: readonly string[] | undefined;
}

export type Sink = RawColumn | IdColumn | undefined;

/** A table that is being read from one source, or from several in turn. */
export class Collector {
  readonly table: RawTable;
  readonly #joined = new JoinedColumns();
  readonly #sinks: Sink[] = [];

  constructor(
    origin: Origin,
    readonly plan: ReadPlan,
    readonly context: BuildContext,
  ) {
    this.table = new RawTable(origin, context);
  }

  /** Starts the next file, sheet or list of objects. */
  addPart(origin: Origin): Part {
    const part = { ...origin, order: this.table.parts.length };
    this.table.parts.push(part);
    return part;
  }

  /** Where the cells of a source's columns go. `idColumn` is the one that holds its ids. */
  sinksOf(columns: readonly string[], idColumn: string | undefined): Sink[] {
    return this.#joined.positionsOf(columns).map((position, at) => {
      const name = columns[at] as string;
      if (position === this.#sinks.length) this.#addColumn(name, name === idColumn);
      return this.#sinks[position];
    });
  }

  /** Ends a source. */
  endSource(origin: Origin): void {
    const doubt = this.#joined.endPart();
    if (doubt) this.warn(origin, doubt);
  }

  warn(origin: Origin, message: string): void {
    this.context.warn({ ...fileAndSheet(origin), message: located(origin, { message }) }, message);
  }

  #addColumn(name: string, holdsIds: boolean): void {
    const wanted = this.plan.only?.some((kept) => foldName(kept) === foldName(name)) ?? true;
    const sink = holdsIds ? new IdColumn() : wanted ? new RawColumn() : undefined;
    this.table.addColumn(name, sink);
    this.#sinks.push(sink);
  }
}
