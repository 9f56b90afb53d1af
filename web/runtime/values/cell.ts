import { show, ValueFault } from '../errors.js';
import { limits } from '../limits.js';
import type { FieldType } from '../types.js';
import { readMonthDay, readTimeOfDay } from './cycle.js';
import { decimalText } from './decimal.js';
import { isDate } from './kinds.js';
import { dateText, instantOf, parseTime, readTime } from './time.js';
import type { Zone } from './zone.js';

/**
 * A value as the core takes it. Text for a string; plain decimal text for a decimal; a number for an
 * integer, a boolean (0, 1), a date (days from 1970), a datetime (milliseconds from 1970), and those of cycle.ts.
 */
export type Scalar = string | number;

/** What reading a value needs to know of its field. */
export interface ValueKind {
  type: FieldType;
  /** Holds ids: takes whole numbers as their digits, and is ordered as ids are. */
  ids?: boolean;
  /** The inclusive end of a range: a bare date covers its whole day. */
  through?: boolean;
  /** Of a condition whose type no cell showed: any fact is read as text, and in a range a time as its day. */
  guess?: 'column' | 'range' | undefined;
  /** Of the condition that `stays` fills with weekdays. */
  weekday?: boolean;
  /** Of a condition, whose values are facts. */
  isFact?: boolean;
  /** The long decimals in the snapshot, with no zeros at the end. They mean themselves, even if they look like noise. */
  held?: ReadonlySet<string> | undefined;
}

const beyondLatin = /[\u0300-\uffff]/;

/** The text itself. Throws a ValueFault if it is too long for a cell. */
export function withinCell(text: string): string {
  if (text.length <= limits.cellLength) return text;
  throw new ValueFault(`${show(text)} is longer than the limit of ${limits.cellLength} characters`, true);
}

/** Text in Unicode NFC. Throws a ValueFault for text that cannot be stored. */
export function normalText(text: string): string {
  if (!beyondLatin.test(withinCell(text))) return text;
  if (/\p{Surrogate}/u.test(text)) throw new ValueFault(`${show(text)} holds half of a Unicode character`);
  // A few characters grow in NFC, and what is stored must be accepted when it comes back.
  return withinCell(text.normalize('NFC'));
}

function readText(value: unknown, kind: ValueKind): string {
  if (typeof value === 'string') return normalText(value);
  if (kind.ids && (Number.isSafeInteger(value) || typeof value === 'bigint')) return String(value);
  throw new ValueFault(`${show(value)} is not text; pass a string`);
}

function readDecimal(value: unknown, held?: ValueKind['held']): string {
  if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'bigint')
    throw new ValueFault(`${show(value)} is not a number`);
  return decimalText(value, held);
}

function readInteger(value: unknown): number {
  if (Number.isSafeInteger(value)) return value as number;
  const text = readDecimal(value);
  if (/\.\d*[1-9]/.test(text)) throw new ValueFault(`${show(value)} is not a whole number`);
  if (!Number.isSafeInteger(Number(text)))
    throw new ValueFault(`${show(value)} is past 2^53 - 1; use text for it`);
  return Number(text);
}

function readBoolean(value: unknown): number {
  if (value === true || value === 'true') return 1;
  if (value === false || value === 'false') return 0;
  throw new ValueFault(`${show(value)} is not true or false`);
}

/** A day number; a time inside a day lies halfway to the next. A `Date` stands for its whole day. */
function readDay(value: unknown, zone: Zone): number {
  const time = readTime(value);
  if (time.clock === undefined) return time.day;
  const instant = instantOf(time, zone);
  const day = zone.dayOf(instant);
  return isDate(value) || instant === zone.startOfDay(day) ? day : day + 0.5;
}

/** The number of the day on which a date or time falls in a zone. Throws a ValueFault. */
function dayOf(value: unknown, zone: Zone): number {
  return Math.floor(readDay(value, zone));
}

/** Reads a value that is to be stored in a field. Throws a ValueFault. */
export function storedScalar(value: unknown, kind: ValueKind, zone: Zone): Scalar {
  switch (kind.type) {
    case 'string':
      return readText(value, kind);
    case 'integer':
      return readInteger(value);
    case 'decimal':
      return readDecimal(value, kind.held);
    case 'boolean':
      return readBoolean(value);
    case 'date': {
      const day = readDay(value, zone);
      if (!Number.isInteger(day))
        throw new ValueFault(`${show(value)} has a time of day, but the field holds dates`);
      return day;
    }
    case 'datetime': {
      const time = readTime(value);
      return kind.through && time.clock === undefined
        ? zone.startOfDay(time.day + 1) - 1
        : instantOf(time, zone);
    }
    case 'time':
      return readTimeOfDay(value, zone, kind.through);
    case 'monthDay':
      return readMonthDay(value, zone);
  }
}

/** A fact of any type as text, for a condition whose type no cell showed. */
function guessedText(value: unknown, kind: ValueKind, zone: Zone): unknown {
  if (isDate(value) || (kind.guess === 'range' && typeof value === 'string' && parseTime(value)))
    return dateText(dayOf(value, zone));
  return Number.isFinite(value) || typeof value === 'bigint' || typeof value === 'boolean'
    ? String(value)
    : value;
}

/** Any value at all, in a form in which the core can say whether it is a weekday, and show it if not. */
function weekdayFact(value: unknown): Scalar {
  if (typeof value === 'string') return (value.trim() || value).slice(0, limits.cellLength);
  return Number.isSafeInteger(value) ? (value as number) : show(value);
}

/** Reads a fact or filter value, which may fall between two values of the field. Throws a ValueFault. */
export function comparedScalar(value: unknown, kind: ValueKind, zone: Zone): Scalar {
  switch (kind.type) {
    case 'integer':
    case 'decimal':
      if (Number.isSafeInteger(value)) return value as number;
      return readDecimal(value, kind.held);
    case 'date': {
      const day = readDay(value, zone);
      return Number.isInteger(day) ? day : String(day);
    }
    case 'datetime':
      return instantOf(readTime(value), zone);
    case 'string':
      if (kind.weekday) return weekdayFact(value);
      return readText(kind.guess ? guessedText(value, kind, zone) : value, kind);
    case 'time':
      return readTimeOfDay(value, zone);
    case 'monthDay':
      return readMonthDay(value, zone, kind.isFact);
    default:
      return storedScalar(value, kind, zone);
  }
}
