import { show, ValueFault } from '../errors.js';
import { isDate } from './kinds.js';
import { dayMs, minuteMs, type Zone } from './zone.js';

/** A time as it was written: a bare date, a local time, or an instant when `offset` is there. */
export interface WrittenTime {
  /** Days from 1970-01-01. */
  day: number;
  /** Milliseconds into the day; absent for a bare date. */
  clock?: number;
  /** Milliseconds ahead of UTC. */
  offset?: number;
}

// West of UTC, 9999-12-31 ends in the year +010000, and what a book returns must be accepted back.
const extendedForm =
  /^(\d{4}|\+010000(?=-01-01T)|-000001(?=-12-31T))([-.])(\d\d)\2(\d\d)(?:[Tt ](\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?)? ?([Zz]|[+-]\d\d(?::?\d\d)?)?)?$/;
const basicForm = /^(\d{4})()(\d\d)(\d\d)T(\d\d)(\d\d)(?:(\d\d)(?:[.,](\d{1,9}))?)?(Z|[+-]\d\d(?:\d\d)?)?$/;
const firstInstant = -62_167_219_200_000;
const endOfTime = 253_402_300_800_000;

/** Days from 1970-01-01, or undefined when the calendar has no such date. */
export function dayNumber(year: number, month: number, dayOfMonth: number): number | undefined {
  // Date.UTC reads years below 100 as 19xx; the calendar repeats every 400 years.
  const shifted = Date.UTC(year + 400, month - 1, dayOfMonth);
  const exists = month >= 1 && month <= 12 && dayOfMonth >= 1 && shifted < Date.UTC(year + 400, month, 1);
  return exists ? shifted / dayMs - 146_097 : undefined;
}

/** `2027-03-01` for a day number. */
export function dateText(day: number): string {
  return new Date(day * dayMs).toISOString().slice(0, 10);
}

function offsetOf(text: string): number | undefined {
  if (text.length === 1) return 0;
  const [hours, minutes] = [Number(text.slice(1, 3)), text.length > 3 ? Number(text.slice(-2)) : 0];
  return hours > 23 || minutes > 59
    ? undefined
    : (text[0] === '-' ? -1 : 1) * (hours * 60 + minutes) * minuteMs;
}

/** Reads ISO 8601 and `2027.03.01 14:30`; undefined for anything else. */
export function parseTime(text: string): WrittenTime | undefined {
  const parts = extendedForm.exec(text) ?? basicForm.exec(text);
  if (!parts) return undefined;
  const [, year, , month, dayOfMonth, hours, minutes = '0', seconds = '0', fraction = '', zone] = parts;
  const day = dayNumber(Number(year), Number(month), Number(dayOfMonth));
  if (day === undefined) return undefined;
  if (hours === undefined) return { day };
  const milliseconds = Number(fraction.padEnd(3, '0').slice(0, 3));
  const clock = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 + milliseconds;
  if (Number(minutes) > 59 || Number(seconds) > 59 || clock > dayMs) return undefined;
  if (zone === undefined) return { day, clock };
  const offset = offsetOf(zone);
  return offset === undefined ? undefined : { day, clock, offset };
}

/** The instant that a written time means in a zone. A bare date means its midnight. */
export function instantOf(time: WrittenTime, zone: Zone): number {
  const wall = time.day * dayMs + (time.clock ?? 0);
  return time.offset === undefined ? zone.instantOf(wall) : wall - time.offset;
}

/** Reads a date, a time or a `Date`. Throws a ValueFault. */
export function readTime(value: unknown): WrittenTime {
  if (isDate(value)) {
    const instant = value.getTime();
    if (instant >= firstInstant && instant < endOfTime) {
      const day = Math.floor(instant / dayMs);
      return { day, clock: instant - day * dayMs, offset: 0 };
    }
  }
  const time = typeof value === 'string' ? parseTime(value) : undefined;
  if (time) return time;
  throw new ValueFault(`${show(value)} is not a date or time; write it as 2027-03-01 or 2027-03-01T14:30`);
}
