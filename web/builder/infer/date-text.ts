import { parseTime } from '../../runtime/values/time.js';
import { monthNamed } from './month-names.js';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** Text in the form of a date, which need not exist. */
export interface WrittenDate {
  /** The ISO text under each order of day, month and year; undefined where there is no such date. */
  iso: Record<DateOrder, string | undefined>;
  hasTime: boolean;
  /** For a date of digits that does not start with a full year: what separates them. */
  separator?: string;
  /** Whether it could as well be a code or a version, unless the column is known to hold dates. */
  codeLike?: boolean;
}

const longestDate = 80;
const weekdayPrefix = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const digitsDate = /^(\d{4}|\d\d?)([-./]) ?(\d\d?)\2 ?(\d{4}|\d\d?)(?!\d)(.*)$/;
const dayThenMonth =
  /^(\d\d?)(?:st|nd|rd|th|er|\.)?(?: de | of |[-/ ])?(\p{L}+)\.?(?: de |, |[-/ ])?(\d{4}|\d\d)(?![\d:])(.*)$/u;
const monthThenDay = /^(\p{L}+)\.?[-/ ](\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d{4}|\d\d)(?![\d:])(.*)$/u;
const clockForm =
  /^(?:T|,? (?:at )?)(\d\d?)(?:[:h.](\d\d)(?:[:.](\d\d)([.,]\d{1,9})?)?)? ?(?:([ap])\.? ?m\.?|Uhr)? ?(Z|UTC|GMT)?([+-]\d\d(?::?\d\d)?)?$/i;

/** What follows a date as ISO text: '' for nothing, undefined for what is no time of day. */
function isoClock(rest: string): string | undefined {
  if (rest === '') return '';
  const parts = clockForm.exec(rest);
  if (!parts) return undefined;
  const [, hourText, minutes = '00', seconds = '00', fraction = '', half, utc, offset] = parts;
  let hours = Number(hourText);
  if (half && hours > 12) return undefined;
  if (half) hours = (hours % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  return `T${String(hours).padStart(2, '0')}:${minutes}:${seconds}${fraction}${offset ?? (utc ? 'Z' : '')}`;
}

function isoDate(year: string, month: string, day: string, clock: string): string | undefined {
  // Two-digit years are 1969 to 2068, as in POSIX.
  const fullYear = year.length === 2 ? `${year < '69' ? 20 : 19}${year}` : year;
  const text = `${fullYear}-${month.padStart(2, '0')}-${day.padStart(2, '0')}${clock}`;
  return parseTime(text) ? text : undefined;
}

function inAnyOrder(text: string | undefined, hasTime: boolean): WrittenDate {
  return { iso: { dmy: text, mdy: text, ymd: text }, hasTime };
}

function parseDigits(parts: RegExpExecArray): WrittenDate | undefined {
  const [, first = '', separator = '', second = '', third = '', rest = ''] = parts;
  const clock = isoClock(rest);
  if (clock === undefined) return undefined;
  const hasTime = clock !== '';
  const unpadded = first.length === 1 || second.length === 1 || third.length === 1;
  if (first.length === 4) {
    if (third.length === 4) return undefined;
    return {
      ...inAnyOrder(isoDate(first, second, third, clock), hasTime),
      codeLike: separator === '.' && unpadded,
    };
  }
  if (third.length === 1) return undefined;
  const iso = {
    dmy: isoDate(third, second, first, clock),
    mdy: isoDate(third, first, second, clock),
    ymd: isoDate(first, second, third, clock),
  };
  const shortYear = third.length === 2;
  const impossible = !(iso.dmy ?? iso.mdy ?? iso.ymd);
  const codeLike =
    shortYear && !hasTime && (impossible || separator === '-' || (separator === '.' && unpadded));
  return { iso, hasTime, separator, codeLike };
}

function parseNamed(day = '', name = '', year = '', rest = ''): WrittenDate | undefined {
  const [month, clock] = [monthNamed(name), isoClock(rest)];
  if (month === undefined || clock === undefined) return undefined;
  return inAnyOrder(isoDate(year, String(month), day, clock), clock !== '');
}

/** Reads ISO, `2027.03.01 14`, `31/12/2027`, `1/2/2027 3:04 PM`, `1 Mar 2027` and the like; undefined for no date. */
export function parseDate(text: string): WrittenDate | undefined {
  const time = parseTime(text);
  if (time) return inAnyOrder(text, time.clock !== undefined);
  if (text.length > longestDate) return undefined;
  const tidy = text.trim().replace(/\s+/g, ' ').replace(weekdayPrefix, '');
  const compact = /^(\d{4})(\d\d)(\d\d)$/.exec(tidy);
  if (compact)
    return {
      ...inAnyOrder(isoDate(compact[1] ?? '', compact[2] ?? '', compact[3] ?? '', ''), false),
      codeLike: true,
    };
  const digits = digitsDate.exec(tidy);
  if (digits) return parseDigits(digits);
  const dayFirst = dayThenMonth.exec(tidy);
  if (dayFirst) {
    const date = parseNamed(dayFirst[1], dayFirst[2], dayFirst[3], dayFirst[4]);
    return date && { ...date, codeLike: !/[-/ ]/.test(tidy) };
  }
  const monthFirst = monthThenDay.exec(tidy);
  return monthFirst ? parseNamed(monthFirst[2], monthFirst[1], monthFirst[3], monthFirst[4]) : undefined;
}
