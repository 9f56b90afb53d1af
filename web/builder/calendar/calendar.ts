import { show } from '../../runtime/errors.js';
import type { CalendarRuleName } from '../../runtime/types.js';
import { minuteMs } from '../../runtime/values/zone.js';
import { badOption } from '../check-options.js';
import type { RawTable } from '../collect/raw-table.js';
import type { Sources } from '../collect/sources.js';
import type { BuildContext } from '../context.js';
import type { CalendarData, CoreBuilder } from '../core-builder.js';
import type { ListedResources } from '../tables/resources.js';
import type { CalendarOptions } from '../types.js';
import { type Bounds, checkedBounds, givenBounds, nightsWithin } from './bounds.js';
import { DayGrid, daysPlan } from './days.js';
import { importFeeds } from './feeds.js';
import { ReservationList } from './reservation-list.js';
import { importReservations } from './reservations.js';
import { ResourceIndex } from './resource-index.js';
import { commonRules } from './rules.js';
import { warnOfStayLimits } from './stay-limits.js';

/** A calendar whose options are checked and whose sources are announced, but not yet read. */
export class PlannedCalendar {
  readonly #context: BuildContext;
  readonly #bounds: Partial<Bounds>;
  #rules: CalendarData['rules'] = {};
  readonly #readReservations: (() => Promise<RawTable>) | undefined;
  readonly #readDays: (() => Promise<RawTable>) | undefined;

  constructor(
    readonly options: CalendarOptions,
    sources: Sources,
  ) {
    const { reservations, days, rules = {} } = options;
    this.#context = sources.context;
    this.#bounds = givenBounds(options, this.#context.zone);
    if (options.from !== undefined && options.to !== undefined) checkedBounds(this.#bounds);
    if (reservations && reservations.source === undefined && !reservations.fields) {
      throw badOption('calendar.reservations.source is missing. Add it, or leave reservations out.');
    }
    this.#readReservations =
      reservations &&
      sources.plan(reservations.source ?? [], { table: 'reservations', id: reservations.id ?? 'id' });
    this.#readDays = days && sources.plan(days.source, daysPlan(days, rules));
  }

  /** Reads the rules that hold for all resources. It takes the core, and comes before any source is read. */
  readRules(hasResources: boolean): void {
    this.#rules = commonRules(this.options.rules ?? {}, hasResources, this.#context.core);
  }

  /**
   * Reads every source of reservations and hands them to the core, after the resources if those are implied.
   * Gives the resources' ids.
   */
  async addTo(core: CoreBuilder, listed: ListedResources | undefined): Promise<readonly string[]> {
    const { reservations, days, ical = [], rules: given = {} } = this.options;
    const resources = new ResourceIndex(listed);
    const list = new ReservationList(resources, this.#capacities(listed));
    const imported = await this.#readReservations?.();
    const refuseDuplicates = imported && reservations && importReservations(imported, reservations, list);
    const listedDays = await this.#readDays?.();
    const grid = listedDays && days && new DayGrid(listedDays, days, resources);
    const bounds = checkedBounds({ ...grid?.bounds(), ...this.#bounds });
    const margin = this.#longestBuffer(listed) * minuteMs;
    await importFeeds(ical, { bounds, margin }, list, this.#context);
    await grid?.addRuns(list, bounds);
    grid?.warnOfDoubts(bounds, given);
    if (listed)
      warnOfStayLimits(listed.rules.table, given, { of: 'resources', nights: nightsWithin(bounds) });

    await this.#context.report({ phase: 'index', table: 'reservations', rows: list.ids.length });
    if (!listed) {
      const values = resources.ids;
      core.addResources({
        rows: values.length,
        id: 'id',
        columns: [{ name: 'id', type: 'string', ids: true, values }],
      });
    }
    const rules = { ...this.#rules };
    for (const [rule, { name }] of Object.entries(listed?.rules.columns ?? {}))
      rules[rule as CalendarRuleName] = { field: name };
    const duplicates = core.addCalendar({
      ...bounds,
      rules,
      listedDaysOnly: grid !== undefined,
      ...list.data(),
    });
    refuseDuplicates?.(duplicates);
    if (!duplicates[0]) return resources.ids;
    const id = show(list.ids.at(duplicates[0].second));
    throw badOption(
      `The reservation id ${id} is also the id of a block from days or ical. Give the reservation another.`,
    );
  }

  #capacities(listed: ListedResources | undefined): (resource: number) => number {
    const column = listed?.rules.columns.capacity;
    if (column) return (resource) => (column.values[column.codes[resource] as number] as number | null) ?? 1;
    const capacity = (this.#rules.capacity as number | undefined) ?? 1;
    return () => capacity;
  }

  /** An event that far outside the bounds still reaches into them. */
  #longestBuffer(listed: ListedResources | undefined): number {
    const buffers: readonly unknown[] = listed?.rules.columns.bufferMinutes?.values ?? [
      this.#rules.bufferMinutes,
    ];
    return buffers.reduce((longest: number, minutes) => Math.max(longest, Number(minutes ?? 0)), 0);
  }
}
