import { RatebookError, show } from '../../runtime/errors.js';
import { instantOf, parseTime } from '../../runtime/values/time.js';
import { dayMs, Zone } from '../../runtime/values/zone.js';
import type { Report } from '../read/faults.js';
import type { Property } from './components.js';

/** A zone, as far as a feed needs one. */
export type Clock = Pick<Zone, 'instantOf' | 'offsetAt'>;

export const utc = new Zone('UTC');

/** A date or time in a feed. */
export interface Moment {
  /** Local time, counted as if it were UTC. */
  wall: number;
  isDate: boolean;
  /** Absent for a date or a floating time. */
  clock: Clock | undefined;
}

/** Whole days follow the calendar across a clock change; the rest is exact. */
export interface Length {
  days: number;
  exactMs: number;
}

/** A length in milliseconds, where no clock changes. */
export function sizeOf({ days, exactMs }: Length): number {
  return days * dayMs + exactMs;
}

/** An all-day event lasts its day, even if it is written to end on that day. */
export function atLeastADay(length: Length): Length {
  return sizeOf(length) <= dayMs ? { days: 1, exactMs: 0 } : length;
}

const durationForm = /^([+-])?P(?=.*\d)(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?$/i;
const longestMs = 10_000 * 366 * dayMs;

/** An error about one property. */
export function badProperty({ name, line }: Property, message: string, report: Report): Error {
  return report.invalid(message, { line, column: name });
}

/** What `read` gives, or else the error with which it refuses the feed. */
export function orFault<T>(read: () => T): T | RatebookError {
  try {
    return read();
  } catch (error) {
    if (error instanceof RatebookError && error.code === 'INVALID_INPUT') return error;
    throw error;
  }
}

/** Reads `20270301`, `20270301T140000` or `20270301T140000Z`. `clockOf` is asked only for a local time. */
export function readMoment(
  text: string,
  property: Property,
  clockOf: () => Clock | undefined,
  report: Report,
): Moment {
  const time = parseTime(
    text
      .trim()
      .toUpperCase()
      .replace(/^(\d{4})(\d\d)(\d\d)Z?$/, '$1-$2-$3'),
  );
  if (!time) {
    throw badProperty(
      property,
      `${show(text)} is not a date or time; write 20270301 or 20270301T140000`,
      report,
    );
  }
  if (
    time.clock === undefined ||
    (!time.clock && property.parameters.get('VALUE')?.toUpperCase() === 'DATE')
  ) {
    return { wall: time.day * dayMs, isDate: true, clock: undefined };
  }
  return { wall: instantOf(time, utc), isDate: false, clock: time.offset === undefined ? clockOf() : utc };
}

/** Reads a duration such as `P1DT2H`. */
export function readLength(text: string, property: Property, report: Report): Length {
  const [whole, sign, ...parts] = durationForm.exec(text.trim()) ?? [];
  const [weeks = 0, days = 0, hours = 0, minutes = 0, seconds = 0] = parts.map((part) => Number(part ?? 0));
  const length = { days: weeks * 7 + days, exactMs: ((hours * 60 + minutes) * 60 + seconds) * 1000 };
  const total = sizeOf(length);
  if (!whole || total > longestMs) {
    throw badProperty(property, `${show(text)} is not a duration; write it as PT1H30M or P2D`, report);
  }
  if (sign === '-' && total > 0) throw badProperty(property, 'the event ends before it starts', report);
  return length;
}

/** The midnight that starts the day of a wall time. */
export function midnightOf(wall: number): number {
  return Math.floor(wall / dayMs) * dayMs;
}
