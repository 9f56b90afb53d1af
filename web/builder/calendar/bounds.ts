import { RatebookError } from '../../runtime/errors.js';
import { limits } from '../../runtime/limits.js';
import { storedScalar } from '../../runtime/values/cell.js';
import { dayMs, type Zone } from '../../runtime/values/zone.js';
import { badOption, readOption } from '../check-options.js';
import type { CalendarOptions } from '../types.js';

/** `[from, to)`, in milliseconds from 1970. */
export interface Bounds {
  from: number;
  to: number;
}

/** The bounds that the options give. */
export function givenBounds(options: CalendarOptions, zone: Zone): Partial<Bounds> {
  const bounds: Partial<Bounds> = {};
  for (const end of ['from', 'to'] as const) {
    if (options[end] === undefined) continue;
    bounds[end] = readOption(
      `calendar.${end}`,
      () => storedScalar(options[end], { type: 'datetime' }, zone) as number,
    );
  }
  return bounds;
}

/** How many nights the bounds hold, whatever the clock changes among them. */
export function nightsWithin({ from, to }: Bounds): number {
  return Math.round((to - from) / dayMs);
}

/** Refuses bounds that are missing, backward or too far apart. */
export function checkedBounds({ from, to }: Partial<Bounds>): Bounds {
  if (from === undefined || to === undefined) {
    throw badOption('calendar.days has no rows to take the bounds from. Set calendar.from and calendar.to.');
  }
  const span = `from ${new Date(from).toISOString()} to ${new Date(to).toISOString()}`;
  if (from >= to)
    throw badOption(`The calendar would run ${span}. Set calendar.to later than calendar.from.`);
  if (nightsWithin({ from, to }) > limits.calendarDays) {
    const problem = `The calendar would run ${span}, more than the limit of ${limits.calendarDays} days`;
    throw new RatebookError(
      'LIMIT_EXCEEDED',
      `${problem}. Set calendar.from and calendar.to closer together.`,
    );
  }
  return { from, to };
}
