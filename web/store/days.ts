// Documents follow UTC days, not the book's: their keys stay right when a newer snapshot has another time zone.
import type { ReservationRecord } from '../runtime/store-bridge.js';
import { dayMs } from '../runtime/values/zone.js';
import type { DayDocument } from './store.js';

const departuresKept = 32;
const suffixesKept = 4096;

/** Milliseconds from 1970, `[from, to)`. */
export interface Interval {
  from: number;
  to: number;
}

/** One resource over an interval. */
export interface Span extends Interval {
  resource: string;
}

/** Where a reservation is. */
export function spanOf({ row }: ReservationRecord): Span {
  return { resource: row.resource, from: Date.parse(row.from), to: Date.parse(row.to) };
}

/** The part of a span inside an interval. It may be empty. */
export function clipped<T extends Interval>(span: T, bounds: Interval): T {
  return { ...span, from: Math.max(span.from, bounds.from), to: Math.min(span.to, bounds.to) };
}

/** The whole days that a span touches. */
export function wholeDays(span: Span): Span {
  if (span.from >= span.to) return span;
  return { ...span, from: Math.floor(span.from / dayMs) * dayMs, to: Math.ceil(span.to / dayMs) * dayMs };
}

/** How many days a span touches. */
export function dayCount(span: Span): number {
  const { from, to } = wholeDays(span);
  return Math.max(to - from, 0) / dayMs;
}

// A load asks for the same days of every resource, and formatting a date is the slow part of a key.
const suffixes = new Map<number, string>();

function suffixOf(start: number): string {
  let suffix = suffixes.get(start);
  if (suffix === undefined) {
    if (suffixes.size >= suffixesKept) suffixes.clear();
    suffix = new Date(start).toISOString().replace(/(.+)-(\d\d)-(\d\d)T.+/, '_$1_$2_$3');
    suffixes.set(start, suffix);
  }
  return suffix;
}

/** The keys of the days that a span touches. The date ends the key, so no two resources share one. */
export function dayKeys(span: Span): string[] {
  const keys: string[] = [];
  const { resource, from, to } = wholeDays(span);
  for (let start = from; start < to; start += dayMs) keys.push(resource + suffixOf(start));
  return keys;
}

/** The resource and the day that a key names. A key that is not a day's gives no resource. */
export function dayOfKey(key: string): Span {
  const [, resource = '', year, month, day] = /^(.*)_([^_]+)_(\d\d)_(\d\d)$/s.exec(key) ?? [];
  const from = Date.parse(`${year}-${month}-${day}T00:00Z`);
  return { resource, from, to: from + dayMs };
}

/** Whether a reservation left a day, or the day has seen too many leave to say that it did not. */
export function mayHaveLeft({ departed }: DayDocument, id: string): boolean {
  return departed.length >= departuresKept || departed.includes(id);
}

/** The next version of a day, given whether a reservation was on it and whether it now is. */
export function nextDay(
  key: string,
  stored: DayDocument | undefined,
  { id, was, is }: { id: string; was: boolean; is: boolean },
): DayDocument {
  const ids = (stored?.ids ?? []).filter((other) => other !== id);
  let departed = stored?.departed ?? [];
  if (was || is) departed = departed.filter((other) => other !== id);
  if (is) ids.push(id);
  else if (was) departed = [...departed, id].slice(-departuresKept);
  return { key, version: (stored?.version ?? 0) + 1, ids, departed };
}
