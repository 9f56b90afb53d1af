import { RatebookError, show } from '../../runtime/errors.js';
import { dateText } from '../../runtime/values/time.js';
import type { ReadPlan } from '../collect/collector.js';
import type { RawTable } from '../collect/raw-table.js';
import type { TypedColumn } from '../infer/cell-column.js';
import { typeColumn } from '../infer/type-columns.js';
import type { CalendarRules, DaysOptions } from '../types.js';
import { type Bounds, nightsWithin } from './bounds.js';
import type { ReservationList } from './reservation-list.js';
import type { ResourceIndex } from './resource-index.js';
import { stayLimitColumns, warnOfStayLimits } from './stay-limits.js';

const defaultNames = {
  resource: ['resource', 'listing_id'],
  date: ['date'],
  available: ['available'],
} as const;
const roles = ['resource', 'date', 'available'] as const;
const mostGridCells = 2 ** 31 - 1;
const [unlisted, closed, open] = [0, 1, 2];

/** Of a source that feeds only `days`, three columns are enough, and those that may need a warning. */
export function daysPlan(options: DaysOptions, rules: CalendarRules): ReadPlan {
  const read = roles.flatMap((role) => options[role] ?? defaultNames[role]);
  return { table: 'days', only: [...read, ...stayLimitColumns(rules)] };
}

/** Which of the listed days each resource is open on. */
export class DayGrid {
  /** The days that any row lists, ascending. */
  readonly #days: number[];
  /** A byte for each resource and listed day. */
  readonly #states: Uint8Array;
  readonly #date: TypedColumn;
  readonly #available: TypedColumn;

  constructor(
    readonly table: RawTable,
    options: DaysOptions,
    resources: ResourceIndex,
  ) {
    const types = { resource: 'string', date: 'date', available: 'boolean' } as const;
    const [resource, date, available] = roles.map((role) => {
      const name = table.requireOr(options[role], `calendar.days.${role}`, defaultNames[role]);
      const ifEmpty = 'the cell is empty; a day needs a resource, a date and whether it is available';
      return typeColumn(table, { name, type: types[role], ids: role === 'resource', ifEmpty });
    }) as [TypedColumn, TypedColumn, TypedColumn];
    this.#date = date;
    this.#available = available;
    const indexes = resources.indexesOf(resource);
    this.#days = [...new Set(date.values as (number | null)[])]
      .filter((day) => day !== null)
      .sort((left, right) => left - right);
    if (resources.ids.length * this.#days.length > mostGridCells) {
      const problem = `${resources.ids.length} resources on ${this.#days.length} dates are more than the limit of ${mostGridCells} days`;
      throw new RatebookError('LIMIT_EXCEEDED', `${table.origin.label}: ${problem}. Split the calendar up.`);
    }
    this.#states = new Uint8Array(resources.ids.length * this.#days.length);
    this.#fill(resource, date, available, indexes, resources);
    table.faults.throwIfAny();
  }

  /** From the first listed day to the end of the last. */
  bounds(): Partial<Bounds> {
    const [first, last, { zone }] = [this.#days[0], this.#days.at(-1), this.table.context];
    return first === undefined || last === undefined
      ? {}
      : { from: zone.startOfDay(first), to: zone.startOfDay(last + 1) };
  }

  /** Adds a reservation for each run of days within the bounds on which a resource is not open. */
  async addRuns(list: ReservationList, bounds: Bounds): Promise<void> {
    const { context } = this.table;
    const [firstDay, endDay] = this.#daysOf(bounds);
    const edges = Array.from({ length: endDay - firstDay + 1 }, (_, offset) => {
      const instant = context.zone.startOfDay(firstDay + offset);
      return { text: dateText(firstDay + offset), instant, code: list.timeCode(instant) };
    });
    const [days, states] = [this.#days, this.#states];
    for (const [resource, id] of list.resources.ids.entries()) {
      if (resource % 1024 === 0) await context.pause();
      const block = (from: number, to: number) => {
        const [start, end] = [edges[from - firstDay], edges[to - firstDay]];
        if (!start || !end || start.instant >= end.instant) return;
        list.add(`days:${id}:${start.text}/${end.text}`, resource, start.code, end.code, 'whole');
      };
      let closedFrom = firstDay;
      for (let slot = 0, cell = resource * days.length; slot < days.length; slot++, cell++) {
        const day = days[slot] as number;
        // A resource that was named after the grid was made lies past its end, and is never open.
        if (states[cell] !== open || day < firstDay || day >= endDay) continue;
        if (closedFrom < day) block(closedFrom, day);
        closedFrom = day + 1;
      }
      block(closedFrom, endDay);
    }
  }

  /** Warns if no day within the bounds is open, and of limits on the stays of those that are. */
  warnOfDoubts(bounds: Bounds, rules: CalendarRules): void {
    const [{ table }, date, available] = [this, this.#date, this.#available];
    const [firstDay, endDay] = this.#daysOf(bounds);
    const inBounds = (date.values as (number | null)[]).map(
      (day) => day !== null && day >= firstDay && day < endDay,
    );
    const isOpen = (row: number) =>
      Boolean(available.values[available.codes[row] as number]) &&
      inBounds[date.codes[row] as number] === true;
    let row = 0;
    while (row < table.rows && !isOpen(row)) row++;
    if (row < table.rows) {
      warnOfStayLimits(table, rules, { of: 'days', nights: nightsWithin(bounds), matters: isOpen });
      return;
    }
    const problem = `no day from ${dateText(firstDay)} to ${dateText(endDay - 1)} is open, so nothing can be reserved`;
    table.warn(
      inBounds.includes(true)
        ? `${problem}. Check that calendar.days.available (${show(available.name)}) is true on open days, and that those are listed too`
        : `${problem}. The source lists none of these days: check it, and calendar.from and calendar.to`,
    );
  }

  /** The first day that the bounds touch, and the day after the last. */
  #daysOf({ from, to }: Bounds): [first: number, end: number] {
    const { zone } = this.table.context;
    return [zone.dayOf(from), zone.dayOf(to - 1) + 1];
  }

  #fill(
    resource: TypedColumn,
    date: TypedColumn,
    available: TypedColumn,
    indexes: Int32Array,
    resources: ResourceIndex,
  ): void {
    const { table } = this;
    const [width, states] = [this.#days.length, this.#states];
    const slotOfDay = new Map(this.#days.map((day, slot) => [day, slot]));
    const slots = Int32Array.from(date.values, (day) => slotOfDay.get(day as number) ?? -1);
    const stateOfCode = Uint8Array.from(available.values, (value) =>
      value === null ? unlisted : value ? open : closed,
    );
    const cellOf = (row: number) => {
      const index = indexes[resource.codes[row] as number] as number;
      const slot = slots[date.codes[row] as number] as number;
      return index < 0 || slot < 0 ? -1 : index * width + slot;
    };
    const unknown = [...indexes.keys()].filter(
      (code) => indexes[code] === -1 && resource.values[code] !== null,
    );
    const unreported = new Set(unknown);
    if (unreported.size > 0) {
      table.faultRows(resource.name, (row) => {
        const code = resource.codes[row] as number;
        return unreported.delete(code) ? resources.lacks(resource.values[code]) : undefined;
      });
    }
    table.faultRows(available.name, (row) => {
      const cell = cellOf(row);
      const state = stateOfCode[available.codes[row] as number] as number;
      if (cell < 0 || state === unlisted) return undefined;
      if (states[cell] === unlisted) states[cell] = state;
      if (states[cell] === state) return undefined;
      let first = 0;
      while (cellOf(first) !== cell) first++;
      const day = `${show(resource.values[resource.codes[row] as number])} on ${dateText(this.#days[cell % width] as number)}`;
      return `${table.place(first)} says the opposite of ${day}; remove one of the two rows`;
    });
  }
}
