import { RatebookError } from '../../runtime/errors.js';
import { limits } from '../../runtime/limits.js';
import { Codes, widen } from '../collect/codes.js';
import { type CalendarData, type ColumnData, TextList } from '../core-builder.js';
import type { TypedColumn } from '../infer/cell-column.js';
import { checkColumnNames } from '../tables/table-columns.js';
import type { ResourceIndex } from './resource-index.js';

/** The columns that every reservation has. */
export const ownColumns = ['id', 'resource', 'from', 'to', 'seats'];

/** The reservations of all sources, as columns. Times are given as codes, from `timeCode`. */
export class ReservationList {
  readonly ids = new TextList();
  readonly #times: number[] = [];
  readonly #seats: number[] = [];
  readonly #seatsCodes = new Map<number, number>();
  readonly #codes = {
    resource: new Codes(),
    from: new Codes(),
    to: new Codes(),
    seats: new Codes(),
    whole: new Codes(),
  };
  readonly #extras: TypedColumn[] = [];

  constructor(
    readonly resources: ResourceIndex,
    readonly capacityOf: (resource: number) => number,
  ) {}

  timeCode(instant: number): number {
    return this.#times.push(instant) - 1;
  }

  add(id: string, resource: number, from: number, to: number, seats: number | 'whole'): void {
    const row = this.ids.length;
    if (row === limits.rows) {
      throw new RatebookError(
        'LIMIT_EXCEEDED',
        `The calendar has more than the limit of ${limits.rows} reservations.`,
      );
    }
    const codes = this.#codes;
    this.ids.push(id);
    codes.resource.set(row, resource);
    codes.from.set(row, from);
    codes.to.set(row, to);
    codes.seats.set(row, this.#seatsCode(seats === 'whole' ? this.capacityOf(resource) : seats));
    if (seats === 'whole') codes.whole.set(row, 1);
  }

  /** Adds a column that has codes for the first reservations only. Code 0 must be the empty cell. */
  addExtra(column: TypedColumn): void {
    this.#extras.push(column);
  }

  data(): Pick<CalendarData, 'reservations' | 'whole'> {
    const rows = this.ids.length;
    const codes = (name: 'resource' | 'from' | 'to' | 'seats') => widen(this.#codes[name].view(rows));
    const columns: ColumnData[] = [
      { name: 'id', type: 'string', ids: true, values: this.ids },
      { name: 'resource', type: 'string', ids: true, values: this.resources.ids, codes: codes('resource') },
      { name: 'from', type: 'datetime', values: this.#times, codes: codes('from') },
      { name: 'to', type: 'datetime', values: this.#times, codes: codes('to') },
      { name: 'seats', type: 'integer', values: this.#seats, codes: codes('seats') },
    ];
    for (const extra of this.#extras) {
      const padded = new Uint32Array(rows);
      padded.set(extra.codes);
      columns.push({ ...extra, codes: padded });
    }
    checkColumnNames(
      columns.map(({ name }) => name),
      'reservations',
    );
    return { reservations: { rows, columns, id: 'id' }, whole: this.#codes.whole.view(rows) as Uint8Array };
  }

  #seatsCode(seats: number): number {
    let code = this.#seatsCodes.get(seats);
    if (code === undefined) {
      code = this.#seats.push(seats) - 1;
      this.#seatsCodes.set(seats, code);
    }
    return code;
  }
}
