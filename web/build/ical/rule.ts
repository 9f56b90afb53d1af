import { show } from '../../runtime/errors.js';
import { dayMs } from '../../runtime/values/zone.js';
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
  ['MINUTELY', 60_000],
  ['HOURLY', 3_600_000],
  ['DAILY', dayMs],
  ['WEEKLY', 7 * dayMs],
  ['MONTHLY', 31 * dayMs],
  ['YEARLY', 385 * dayMs],
]);
const timeParts = ['BYHOUR', 'BYMINUTE', 'BYSECOND'];
const dateParts = ['BYMONTH', 'BYMONTHDAY', 'BYYEARDAY', 'BYWEEKNO'];
const otherCalendars = ['CHINESE', 'HEBREW', 'INDIAN'];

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
  ['BYSECOND', listOf(within(0, 59))],
  ['BYMINUTE', listOf(within(0, 59))],
  ['BYHOUR', listOf(within(0, 23))],
  ['BYDAY', listOf(matching(/^(?:[+-]?(?:0?[1-9]|[1-4]\d|5[0-3]))?(?:MO|TU|WE|TH|FR|SA|SU)$/))],
  ['BYMONTHDAY', listOf(within(-31, 31))],
  ['BYYEARDAY', listOf(within(-366, 366))],
  ['BYWEEKNO', listOf(within(-53, 53))],
  ['BYMONTH', listOf(within(1, 12))],
  ['BYSETPOS', listOf(within(-366, 366))],
  ['WKST', matching(/^(?:MO|TU|WE|TH|FR|SA|SU)$/)],
  ['RSCALE', (value) => value === 'GREGORIAN' || otherCalendars.includes(value)],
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
  return ['BYDAY', 'BYYEARDAY', 'BYWEEKNO'].some((name) => parts.has(name))
    ? []
    : [new Date(start).getUTCDate()];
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

/** Takes out RSCALE and SKIP where they change nothing. */
function dropIdleScale(parts: RuleParts, start: number): void {
  const isIdle =
    parts.get('RSCALE') === 'GREGORIAN'
      ? !countsMonths(parts) ||
        (parts.get('SKIP') ?? 'OMIT') === 'OMIT' ||
        monthDaysOf(parts, start).every((day) => Math.abs(day) <= 28)
      : !countsMonths(parts) && !dateParts.some((name) => parts.has(name));
  if (!isIdle || !parts.has('RSCALE')) return;
  parts.delete('RSCALE');
  parts.delete('SKIP');
}

/** Why parts that are each valid cannot be applied together. */
function conflictOf(parts: RuleParts, start: Moment): string | undefined {
  const [frequency, scale] = [parts.get('FREQ'), parts.get('RSCALE')];
  const anyOf = (...names: string[]) => names.find((name) => parts.has(name));
  const withFrequency = (what: string) => `${what} has no meaning with FREQ=${frequency}`;
  const isWithinDay = (periodMs.get(frequency as string) as number) < dayMs;
  if (parts.has('BYWEEKNO') && frequency !== 'YEARLY') return withFrequency('BYWEEKNO');
  if (parts.has('BYYEARDAY') && frequency !== 'YEARLY' && !isWithinDay) return withFrequency('BYYEARDAY');
  if (/\d/.test(parts.get('BYDAY') ?? '')) {
    if (!countsMonths(parts)) return withFrequency('a number in BYDAY');
    if (parts.has('BYWEEKNO')) return 'a number in BYDAY has no meaning with BYWEEKNO';
  }
  const positions = parts.get('BYSETPOS')?.split(',');
  if (positions?.every((place) => Math.abs(+place) > 1) && !anyOf('BYDAY', ...dateParts, ...timeParts))
    return 'BYSETPOS has nothing to choose from without another BY part';
  if (start.isDate && parts.has('COUNT') && stepMs(parts) < dayMs)
    return `COUNT of an all-day event cannot count ${frequency} repeats`;
  if (!scale) return parts.has('SKIP') ? 'SKIP has no meaning without RSCALE' : undefined;

  const skips = (parts.get('SKIP') ?? 'OMIT') !== 'OMIT';
  const countsBack = skips && monthDaysOf(parts, start.wall).some((day) => day < -28);
  const unsupported = countsBack
    ? 'a BYMONTHDAY below -28'
    : anyOf('BYDAY', 'BYYEARDAY', 'BYWEEKNO', 'BYSETPOS');
  if (unsupported) return `${skips ? 'SKIP' : `RSCALE=${scale}`} is not supported with ${unsupported}`;
  if (scale === 'GREGORIAN') return undefined;
  if (!countsMonths(parts)) return `RSCALE=${scale} is not supported with FREQ=${frequency}`;
  if (frequency === 'YEARLY' && parts.has('BYMONTHDAY') && !parts.has('BYMONTH'))
    return `RSCALE=${scale} is not supported with a yearly BYMONTHDAY that has no BYMONTH`;
  return undefined;
}

/** The parts that apply to a series with this start. Throws for a rule that cannot be applied whole. */
export function readRule(rule: Property, start: Moment, report: Report): RuleParts {
  const refusal = (problem: string, fix = 'correct the rule, or list its dates in RDATE') =>
    badProperty(rule, `${problem}; ${fix}`, report);
  const parts: RuleParts = new Map();
  for (const [name, value] of writtenParts(rule)) {
    // RFC 5545, 3.3.10: these must be ignored when the start is a date.
    if (start.isDate && timeParts.includes(name)) continue;
    if (!checks.get(name)?.(value)) {
      const what = name === 'RSCALE' ? 'a supported calendar' : 'a valid part of a recurrence rule';
      throw refusal(`${show(value ? `${name}=${value}` : name)} is not ${what}`);
    }
    if ((parts.get(name) ?? value) !== value) throw refusal(`the rule has two ${name} parts`, 'keep one');
    parts.set(name, value);
  }
  if (!parts.has('FREQ')) throw refusal('the rule has no FREQ', 'add one such as FREQ=WEEKLY');
  dropIdleScale(parts, start.wall);
  const conflict = conflictOf(parts, start);
  if (conflict) throw refusal(conflict);
  return parts;
}
