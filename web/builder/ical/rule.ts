import { show } from '../../runtime/errors.js';
import { dayMs, hourMs, minuteMs } from '../../runtime/values/zone.js';
import type { Report } from '../read/faults.js';
import type { Property } from './components.js';
import { badProperty, type Moment } from './values.js';

// The library that expands rules passes over what it does not know, and misreads some mixes of parts.
// So a rule reaches it only if it is of a form that it applies whole.

/** A recurrence rule's values by the names of its parts, in upper case. */
export type RuleParts = Map<string, string>;

type Check = (value: string) => boolean;

/** The longest that one period of each frequency lasts, in any calendar. */
const periodMs = new Map([
  ['SECONDLY', 1000],
  ['MINUTELY', minuteMs],
  ['HOURLY', hourMs],
  ['DAILY', dayMs],
  ['WEEKLY', 7 * dayMs],
  ['MONTHLY', 31 * dayMs],
  ['YEARLY', 385 * dayMs],
]);
const timeParts = ['BYHOUR', 'BYMINUTE', 'BYSECOND'];
export const yearParts = ['BYYEARDAY', 'BYWEEKNO'];
const dateParts = ['BYMONTH', 'BYMONTHDAY', ...yearParts];
const otherCalendars = ['CHINESE', 'HEBREW', 'INDIAN'];
/** The calendars whose months and days are the Gregorian ones. */
const gregorianNames = ['GREGORY', 'ISO8601', 'BUDDHIST', 'JAPANESE', 'ROC'];

/** The mixes of parts that the library applies whole in another calendar. The names are in the order of `mixOrder`. */
const mixOrder = [...dateParts, 'BYDAY', 'BYSETPOS'];
const mixesInOtherCalendars = new Map([
  ['DAILY', /^(?:BYMONTH,)?BYMONTHDAY,(?:BYDAY,)?$/],
  ['WEEKLY', /^BYMONTH,(?:BYDAY,)?$/],
  ['MONTHLY', /^(?:BYMONTH,)?(?:BYMONTHDAY,|BYDAY,)?(?:BYSETPOS,)?$/],
  ['YEARLY', /^(?:BYMONTH,(?:BYMONTHDAY,|BYDAY,)?(?:BYSETPOS,)?|(?:BYMONTH,)?BYYEARDAY,)?$/],
]);

const matching =
  (form: RegExp): Check =>
  (value) =>
    form.test(value);
const within =
  (low: number, high: number): Check =>
  (value) =>
    /^[+-]?\d+$/.test(value) && +value >= low && +value <= high && (+value !== 0 || low === 0);
const listOf =
  (check: Check): Check =>
  (value) =>
    value.split(',').every(check);

const checks = new Map<string, Check>([
  ['FREQ', (value) => periodMs.has(value)],
  ['UNTIL', (value) => value !== ''],
  ['COUNT', within(1, 2 ** 53)],
  ['INTERVAL', within(1, 2 ** 31)],
  // Second 60 is valid but never comes, and the library takes a list of nothing else for no list.
  ['BYSECOND', (value) => listOf(within(0, 60))(value) && !listOf(within(60, 60))(value)],
  ['BYMINUTE', listOf(within(0, 59))],
  ['BYHOUR', listOf(within(0, 23))],
  ['BYDAY', listOf(matching(/^(?:[+-]?(?:0?[1-9]|[1-4]\d|5[0-3]))?(?:MO|TU|WE|TH|FR|SA|SU)$/))],
  ['BYMONTHDAY', listOf(within(-31, 31))],
  ['BYYEARDAY', listOf(within(-366, 366))],
  ['BYWEEKNO', listOf(within(-53, 53))],
  ['BYMONTH', listOf(within(1, 12))],
  ['BYSETPOS', listOf(within(-366, 366))],
  ['WKST', matching(/^(?:MO|TU|WE|TH|FR|SA|SU)$/)],
  ['RSCALE', matching(/^[A-Z][A-Z\d-]*$/)],
  ['SKIP', matching(/^(?:OMIT|BACKWARD|FORWARD)$/)],
]);

/** A rule's parts as they are written, but for empty ones and vendors' own. */
export function writtenParts({ value }: Property): [name: string, value: string][] {
  return value
    .toUpperCase()
    .replace(/\s/g, '')
    .split(';')
    .filter((part) => !/^(?:[^=]*=|X-.*)?$/.test(part))
    .map((part) => {
      const [name = '', ...values] = part.split('=');
      return [name, values.join('=').split(',').filter(Boolean).join(',')];
    });
}

const countsMonths = (parts: RuleParts) => /^(?:MONTHLY|YEARLY)$/.test(parts.get('FREQ') ?? '');
const stepMs = (parts: RuleParts) =>
  (periodMs.get(parts.get('FREQ') ?? '') ?? Number.NaN) * Number(parts.get('INTERVAL') ?? 1);

/** The days of the month that a monthly or yearly rule names, itself or through its start. */
export function monthDaysOf(parts: RuleParts, start: number): number[] {
  const named = parts.get('BYMONTHDAY')?.split(',').map(Number);
  if (named) return named;
  return ['BYDAY', ...yearParts].some((name) => parts.has(name)) ? [] : [new Date(start).getUTCDate()];
}

/** Whether a weekly or monthly rule names weeks or days of the year, which RFC 5545 does not allow. */
export function isLimitedByYearParts(parts: RuleParts): boolean {
  return /^(?:WEEKLY|MONTHLY)$/.test(parts.get('FREQ') ?? '') && yearParts.some((name) => parts.has(name));
}

/** How long after its start a rule's COUNT has surely run out. Infinite where its parts can leave long gaps. */
export function longestRun(parts: RuleParts, start: number): number {
  const isDailyOrWeekly = /^(?:DAILY|WEEKLY)$/.test(parts.get('FREQ') ?? '');
  const leavesGaps = (name: string) =>
    name.startsWith('BY') && !(isDailyOrWeekly && (name === 'BYDAY' || timeParts.includes(name)));
  // A weekday comes round within 7 steps, and February 29 within 8.
  const missesMonths = countsMonths(parts) && (parts.has('RSCALE') || new Date(start).getUTCDate() > 28);
  const steps = missesMonths || (parts.has('BYDAY') && parts.get('FREQ') === 'DAILY') ? 8 : 1;
  const run = Number(parts.get('COUNT')) * steps * stepMs(parts);
  return run > 0 && ![...parts.keys()].some(leavesGaps) ? run : Infinity;
}

/** Whether SKIP may have a day to move. */
function movesDays(parts: RuleParts, start: number): boolean {
  const skips = (parts.get('SKIP') ?? 'OMIT') !== 'OMIT';
  return skips && countsMonths(parts) && monthDaysOf(parts, start).some((day) => Math.abs(day) > 28);
}

/** Takes out RSCALE and SKIP where they change nothing. */
function dropIdleScale(parts: RuleParts, start: number): void {
  if (gregorianNames.includes(parts.get('RSCALE') as string)) parts.set('RSCALE', 'GREGORIAN');
  const isIdle =
    parts.get('RSCALE') === 'GREGORIAN'
      ? !movesDays(parts, start)
      : !countsMonths(parts) && !dateParts.some((name) => parts.has(name));
  if (!isIdle || !parts.has('RSCALE')) return;
  parts.delete('RSCALE');
  parts.delete('SKIP');
}

/** Why parts that are each valid cannot be applied together. */
function conflictOf(parts: RuleParts, start: number): string | undefined {
  const [frequency, scale] = [parts.get('FREQ') as string, parts.get('RSCALE')];
  const given = (names: string[]) => names.filter((name) => parts.has(name));
  if (parts.has('BYSETPOS') && isLimitedByYearParts(parts))
    return `BYSETPOS is not supported with FREQ=${frequency} and ${given(yearParts)[0]}`;
  if (parts.has('BYWEEKNO') && frequency !== 'YEARLY' && (parts.get('WKST') ?? 'MO') !== 'MO')
    return `BYWEEKNO is not supported with FREQ=${frequency} and weeks that do not start on Monday`;
  if (!scale) return parts.has('SKIP') ? 'SKIP has no meaning without RSCALE' : undefined;

  if (movesDays(parts, start)) {
    const countsBack = monthDaysOf(parts, start).some((day) => day < -28);
    const part = countsBack ? 'a BYMONTHDAY below -28' : given(['BYDAY', ...yearParts, 'BYSETPOS'])[0];
    if (part) return `SKIP is not supported with ${part}`;
  }
  if (scale === 'GREGORIAN') return undefined;
  if (!otherCalendars.includes(scale)) return `${show(`RSCALE=${scale}`)} is not a supported calendar`;
  const mix = given(parts.has('BYSETPOS') ? [...mixOrder, ...timeParts] : mixOrder);
  if (mixesInOtherCalendars.get(frequency)?.test(mix.map((name) => `${name},`).join(''))) return undefined;
  return `RSCALE=${scale} is not supported with ${[`FREQ=${frequency}`, ...mix].join(' and ')}`;
}

/** How a rule is read whose parts RFC 5545 gives no meaning together, where its author may mean something else. */
export function doubtOf(parts: RuleParts, start: Moment): string | undefined {
  const frequency = parts.get('FREQ');
  if (hasIdleDayNumbers(parts)) {
    const other = countsMonths(parts) ? 'BYWEEKNO' : `FREQ=${frequency}`;
    return `a number in BYDAY has no meaning with ${other}, so it is passed over; take it out, or use FREQ=MONTHLY`;
  }
  const positions = parts.get('BYSETPOS')?.split(',');
  const hasChoice = ['BYDAY', ...dateParts, ...timeParts].some((name) => parts.has(name));
  if (!hasChoice && positions?.every((place) => Math.abs(+place) > 1))
    return 'BYSETPOS has nothing to choose from, so the rule gives no repeats; add a part such as BYDAY';
  if (start.isDate && parts.has('COUNT') && stepMs(parts) < dayMs)
    return `COUNT counts ${frequency} repeats, not the days of this all-day event; use FREQ=DAILY`;
  return undefined;
}

/** Whether BYDAY numbers its weekdays, as in 2MO, where there is no month or year to count them in. */
export function hasIdleDayNumbers(parts: RuleParts): boolean {
  return /\d/.test(parts.get('BYDAY') ?? '') && (!countsMonths(parts) || parts.has('BYWEEKNO'));
}

/** The parts that apply to a series with this start. Throws for a rule that cannot be applied whole. */
export function readRule(rule: Property, start: Moment, report: Report): RuleParts {
  const refusal = (problem: string, fix = 'correct the rule, or list its dates in RDATE') =>
    badProperty(rule, `${problem}; ${fix}`, report);
  const parts: RuleParts = new Map();
  for (const [name, value] of writtenParts(rule)) {
    // RFC 5545, 3.3.10: these must be ignored when the start is a date.
    if (start.isDate && timeParts.includes(name)) continue;
    if (!checks.get(name)?.(value))
      throw refusal(`${show(value ? `${name}=${value}` : name)} is not a valid part of a recurrence rule`);
    if ((parts.get(name) ?? value) !== value) throw refusal(`the rule has two ${name} parts`, 'keep one');
    parts.set(name, value);
  }
  if (!parts.has('FREQ')) throw refusal('the rule has no FREQ', 'add one such as FREQ=WEEKLY');
  dropIdleScale(parts, start.wall);
  const conflict = conflictOf(parts, start.wall);
  if (conflict) throw refusal(conflict);
  return parts;
}
