// Values that go round: a time of day as its seconds, and a day of the year as that day in 2000, a leap year.

import { show, ValueFault } from '../errors.js';
import { isDate } from './kinds.js';
import { dateText, dayNumber, instantOf, parseTime, readTime } from './time.js';
import { dayMs, type Zone } from './zone.js';

const timeOfDay = /^(\d\d?):([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?$/;
const monthAndDay = /^(?:--)?(\d\d)-(\d\d)$/;

/** A time of day, or the local time of a datetime. With `through`, a whole minute covers all its seconds. */
export function readTimeOfDay(value: unknown, zone: Zone, through = false): number {
  const [, hours, minutes, seconds] = (typeof value === 'string' && timeOfDay.exec(value)) || [];
  const clock = (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds ?? 0);
  if (clock * 1000 <= dayMs) return clock + (through && clock % 60 === 0 && clock * 1000 < dayMs ? 59 : 0);
  const time = isDate(value) ? readTime(value) : typeof value === 'string' ? parseTime(value) : undefined;
  if (time?.clock === undefined)
    throw new ValueFault(`${show(value)} is not a time of day; write it as 22:00`);
  const instant = instantOf(time, zone);
  const wall = instant + zone.offsetAt(instant);
  return Math.floor((wall - Math.floor(wall / dayMs) * dayMs) / 1000);
}

/** `10-01`, or a date. With `keepsYear`, a date stays itself, since a weekday may follow from it. */
export function readMonthDay(value: unknown, zone: Zone, keepsYear = false): number {
  const [, month, dayOfMonth] = (typeof value === 'string' && monthAndDay.exec(value)) || [];
  const written = month === undefined ? undefined : dayNumber(2000, Number(month), Number(dayOfMonth));
  if (written !== undefined) return written;
  if (!isDate(value) && !(typeof value === 'string' && parseTime(value)))
    throw new ValueFault(`${show(value)} is not a day of the year; write it as 10-01 for 1 October`);
  const day = zone.dayOf(instantOf(readTime(value), zone));
  return keepsYear ? day : readMonthDay(dateText(day).slice(5), zone);
}
