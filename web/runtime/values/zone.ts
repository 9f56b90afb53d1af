import { show, ValueFault } from '../errors.js';

export const minuteMs = 60_000;
export const hourMs = 3_600_000;
export const dayMs = 86_400_000;

/** A zone's UTC offsets over a span: `offsets[i]` holds from `starts[i]`, the last one until `end`. */
export interface OffsetTable {
  starts: number[];
  offsets: number[];
  end: number;
}

const cachedDays = 4096;

/**
 * Converts between instants and local time in one IANA zone, never the machine's.
 * A *wall* time is local time counted as if it were UTC; a *day* counts local days from 1970-01-01.
 */
export class Zone {
  #format: Intl.DateTimeFormat | undefined;
  readonly #offsetAtUtcMidnight = new Map<number, number>();
  readonly #known: OffsetTable | undefined;

  /** `known` comes from a snapshot and wins over the host's zone data, so both sides of the book agree. */
  constructor(
    readonly name: string,
    known?: OffsetTable,
  ) {
    this.#known = known;
  }

  /** Throws a ValueFault when the host does not know the zone. */
  offsetAt(instant: number): number {
    if (this.name === 'UTC') return 0;
    const known = this.#known;
    if (known && instant >= (known.starts[0] as number) && instant < known.end) {
      return known.offsets[known.starts.findLastIndex((start) => start <= instant)] as number;
    }
    const utcDay = Math.floor(instant / dayMs);
    const before = this.#offsetOnDay(utcDay);
    return before === this.#offsetOnDay(utcDay + 1) ? before : this.#askHost(instant);
  }

  /** A skipped local time moves forward; a repeated one takes the first. */
  instantOf(wall: number): number {
    const before = this.offsetAt(wall - dayMs);
    if (this.offsetAt(wall - before) === before) return wall - before;
    const after = this.offsetAt(wall + dayMs);
    return this.offsetAt(wall - after) === after ? wall - after : wall - before;
  }

  dayOf(instant: number): number {
    return Math.floor((instant + this.offsetAt(instant)) / dayMs);
  }

  startOfDay(day: number): number {
    return this.instantOf(day * dayMs);
  }

  offsetTable(from: number, to: number): OffsetTable {
    const table = { starts: [from], offsets: [this.offsetAt(from)], end: to };
    for (let probe = from; probe < to; probe += dayMs) {
      let [low, high] = [probe, Math.min(probe + dayMs, to)];
      const offset = this.offsetAt(high);
      if (offset === table.offsets.at(-1)) continue;
      while (high - low > 1) {
        const middle = Math.floor((low + high) / 2);
        if (this.offsetAt(middle) === offset) high = middle;
        else low = middle;
      }
      table.starts.push(high);
      table.offsets.push(offset);
    }
    return table;
  }

  #offsetOnDay(utcDay: number): number {
    let offset = this.#offsetAtUtcMidnight.get(utcDay);
    if (offset === undefined) {
      if (this.#offsetAtUtcMidnight.size >= cachedDays) this.#offsetAtUtcMidnight.clear();
      offset = this.#askHost(utcDay * dayMs);
      this.#offsetAtUtcMidnight.set(utcDay, offset);
    }
    return offset;
  }

  #askHost(instant: number): number {
    try {
      this.#format ??= new Intl.DateTimeFormat('en-US', { timeZone: this.name, timeZoneName: 'longOffset' });
    } catch {
      throw new ValueFault(`${show(this.name)} is not a time zone; use an IANA name such as "Europe/Berlin"`);
    }
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+−-])(\d+):(\d+)(?::(\d+))?/.exec(this.#format.format(instant)) ?? [];
    const size = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
    return sign === '+' || size === 0 ? size : -size;
  }
}
