import type { Request } from '../core/request.js';
import { instantOf, readTime } from '../values/time.js';
import type { Zone } from '../values/zone.js';
import { type Given, invalid, isGiven, reading, wholeNumber } from './arguments.js';

/** Milliseconds from 1970 for a time as users write it. */
export function instant(time: unknown, name: string, zone: Zone): number {
  if (!isGiven(time)) throw invalid(`"${name}" is missing. Pass a date or time, such as 2027-03-01.`);
  return reading(`"${name}"`, () => instantOf(readTime(time), zone));
}

export function seatCount(seats: unknown): number {
  if (!isGiven(seats)) return 1;
  return wholeNumber(typeof seats === 'string' && /^\d+$/.test(seats) ? Number(seats) : seats, 'seats', 1);
}

/** `from`, `to` and `seats`. */
export function writeAsk(request: Request, { from, to, seats }: Given, zone: Zone): void {
  request
    .f64(instant(from, 'from', zone))
    .f64(instant(to, 'to', zone))
    .f64(seatCount(seats));
}
