import { dayMs } from '../../runtime/values/zone.js';
import { type Feed, type FeedEvent, momentIn, readPeriod } from './event.js';
import { atLeastADay, type Clock, type Length, type Moment, midnightOf, sizeOf } from './values.js';

/** One stretch of time that a feed blocks. */
export interface Occurrence {
  /** Where the series put it before any move: a date, a floating time, or an instant in UTC. */
  originalStart: string;
  from: number;
  to: number;
  event: FeedEvent;
}

/** One start of a series. A date's `key` is its wall time, and any other's its instant. */
interface Start {
  key: number;
  wall: number;
  clock: Clock;
  length?: Length | undefined;
}

/** More than any difference between a wall time and its instant. */
const slackMs = dayMs;

const lengthOf = ({ length, start }: FeedEvent): Length =>
  length ?? { days: start.isDate ? 1 : 0, exactMs: 0 };

/** An event, its repeats, and the events that replace some of them. */
export class Series {
  constructor(
    private readonly master: FeedEvent,
    private readonly feed: Feed,
  ) {}

  /** The occurrences near the bounds, or all of them for an event with no rule. */
  occurrences(overrides: readonly FeedEvent[]): Occurrence[] {
    const replaced = new Map<number, FeedEvent>();
    for (const event of overrides) {
      const { key } = this.#startAt(event.replaces as Moment);
      if (event.sequence >= (replaced.get(key)?.sequence ?? -Infinity)) replaced.set(key, event);
    }
    const found = [...replaced].map(([key, event]) => {
      const length = event.length ?? (event.start.isDate ? lengthOf(event) : lengthOf(this.master));
      return this.#occurrence(key, event, event.start.wall, event.clock, length);
    });
    const shifts = [...replaced]
      .filter(([, event]) => event.andFuture)
      .map(([key, event]) => ({
        key,
        event,
        by: this.#wallOf(event) - this.#startAt(event.replaces as Moment).wall,
      }))
      .sort((left, right) => left.key - right.key);
    const reach = shifts.reduce(
      (most, { by, event }) => Math.max(most, Math.abs(by) + sizeOf(lengthOf(event))),
      0,
    );
    if (!this.master.blocks && shifts.length === 0) return found;

    for (const { key, wall, clock, length = lengthOf(this.master) } of this.#starts(reach)) {
      if (replaced.has(key)) continue;
      const { event = this.master, by = 0 } = shifts.findLast((shift) => shift.key < key) ?? {};
      const ownLength = event === this.master ? length : (event.length ?? length);
      const isAllDay = event !== this.master && event.start.isDate;
      found.push(
        this.#occurrence(key, event, wall + by, clock, isAllDay ? atLeastADay(ownLength) : ownLength),
      );
    }
    return found;
  }

  #occurrence(key: number, event: FeedEvent, wall: number, clock: Clock, length: Length): Occurrence {
    const from = clock.instantOf(wall);
    const to = (length.days === 0 ? from : clock.instantOf(wall + length.days * dayMs)) + length.exactMs;
    const { isDate, clock: ownClock } = this.master.start;
    const floats = !isDate && !ownClock;
    const text = new Date(floats ? key + this.feed.zone.offsetAt(key) : key).toISOString();
    return {
      originalStart: isDate ? text.slice(0, 10) : text.slice(0, 19) + (floats ? '' : 'Z'),
      from,
      to,
      event,
    };
  }

  /** DTSTART, RRULE and RDATE, less EXDATE and EXRULE. */
  #starts(reach: number): Start[] {
    const { master, feed } = this;
    const { component, clock } = master;
    const from = feed.from - sizeOf(lengthOf(master)) - reach - slackMs;
    const expand = (name: string) =>
      component
        .all(name)
        .filter(({ value }) => value !== '')
        .flatMap((rule) =>
          feed.recurrences.expand(rule, master.start, from, feed.to + reach + slackMs, (until) =>
            this.#lastWall(until),
          ),
        )
        .map((wall) => this.#startAt({ ...master.start, wall }));
    const listed = (name: string) =>
      component
        .all(name)
        .flatMap((property) => property.value.split(',').map((text) => [text, property] as const))
        .filter(([text]) => text.trim() !== '');

    const starts = new Map(
      [this.#startAt(master.start), ...expand('RRULE')].map((start) => [start.key, start]),
    );
    for (const [text, property] of listed('RDATE')) {
      const [moment, length] = readPeriod(text, property, clock, feed);
      const start = length ? this.#periodAt(moment, length) : this.#startAt(moment);
      starts.set(start.key, start);
    }
    for (const { key } of expand('EXRULE')) starts.delete(key);
    const excludedDays = new Set<number>();
    for (const [text, property] of listed('EXDATE')) {
      const moment = momentIn(text, property, feed);
      if (moment.isDate) excludedDays.add(moment.wall);
      else starts.delete(this.#startAt(moment).key);
    }
    return [...starts.values()].filter(({ wall }) => !excludedDays.has(midnightOf(wall)));
  }

  /** A moment as a start of this series, though it may be written in another zone or form. */
  #startAt(moment: Moment): Start {
    const { start, clock } = this.master;
    if (start.isDate) {
      const wall = this.#dayOf(moment);
      return { key: wall, wall, clock };
    }
    const wall = moment.isDate ? moment.wall + start.wall - midnightOf(start.wall) : moment.wall;
    if (!moment.clock || moment.clock === clock) return { key: clock.instantOf(wall), wall, clock };
    const key = moment.clock.instantOf(wall);
    const local = key + clock.offsetAt(key);
    // The second of two equal local times cannot be written in the series' own zone.
    return clock.instantOf(local) === key ? { key, wall: local, clock } : { key, wall, clock: moment.clock };
  }

  /** In an all-day series, a period with a time of day keeps that time. */
  #periodAt(moment: Moment, length: Length): Start {
    const { start, clock } = this.master;
    if (!start.isDate) return { ...this.#startAt(moment), length };
    if (this.#dayEdge(moment) === undefined)
      return { key: moment.wall, wall: moment.wall, clock: moment.clock ?? clock, length };
    return { ...this.#startAt(moment), length: atLeastADay(length) };
  }

  #wallOf({ start, clock }: FeedEvent): number {
    const instant = clock.instantOf(start.wall);
    return start.isDate ? start.wall : instant + this.master.clock.offsetAt(instant);
  }

  /** All-day series are often ended or changed by a UTC time: the start or last second of its owner's day. */
  #dayEdge({ wall, clock }: Moment): number | undefined {
    if (wall % dayMs === 0) return wall;
    if (!clock) return undefined;
    const instant = clock.instantOf(wall);
    return [clock, ...this.feed.zones.mentioned(), this.feed.zone]
      .map((zone) => instant + zone.offsetAt(instant))
      .find((local) => local % dayMs === 0 || (local + 1000) % dayMs === 0);
  }

  #dayOf(moment: Moment): number {
    return midnightOf(this.#dayEdge(moment) ?? moment.wall);
  }

  #lastWall(until: Moment): number {
    if (until.isDate || this.master.start.isDate) return this.#dayOf(until) + dayMs - 1;
    return until.clock ? until.wall + this.master.clock.offsetAt(until.wall) : until.wall;
  }
}
