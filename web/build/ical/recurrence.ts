import { RRuleTemporal } from 'rrule-temporal';
import { show } from '../../runtime/errors.js';
import type { Report } from '../read/faults.js';
import { readLimits } from '../read/limits.js';
import type { Property } from './components.js';
import { badProperty, type Moment, readMoment } from './values.js';

/** The range of each numeric part. The library would ignore a value outside it. */
const numericParts = new Map([
  ['BYSECOND', [0, 60]],
  ['BYMINUTE', [0, 59]],
  ['BYHOUR', [0, 23]],
  ['BYMONTHDAY', [-31, 31]],
  ['BYYEARDAY', [-366, 366]],
  ['BYWEEKNO', [-53, 53]],
  ['BYMONTH', [1, 12]],
  ['BYSETPOS', [-366, 366]],
  ['INTERVAL', [1, 2 ** 31]],
  ['COUNT', [1, 2 ** 53]],
]);
const otherParts = new Set(['FREQ', 'UNTIL', 'BYDAY', 'WKST', 'RSCALE', 'SKIP']);
const lastWall = 253_402_300_799_000;

function isValidPart(name: string, value: string): boolean {
  const [low, high] = numericParts.get(name) ?? [];
  if (low === undefined || high === undefined) return otherParts.has(name);
  const fits = (number: number) => number >= low && number <= high && (number !== 0 || low === 0);
  return value.split(',').every((text) => /^[+-]?\d+$/.test(text) && fits(Number(text)));
}

/** Expands the recurrence rules of one feed, in wall time, within one allowance of occurrences. */
export class Recurrences {
  #given = 0;
  /** A rule with a COUNT has to be counted from its start, however long ago that is. */
  #passed = 0;

  constructor(private readonly report: Report) {}

  /**
   * The wall times in [from, to] that a rule gives. `lastOf` turns its UNTIL into a wall time.
   * The start counts towards COUNT even where the rule does not give it.
   */
  expand(
    rule: Property,
    start: number,
    from: number,
    to: number,
    lastOf: (until: Moment) => number,
  ): number[] {
    const parts = this.#partsOf(rule);
    const until = parts.get('UNTIL');
    parts.delete('UNTIL');
    const untilWall = until ? lastOf(readMoment(until, rule, () => undefined, this.report)) : Infinity;
    const [first, last] = [Math.max(from, start), Math.min(to, untilWall, lastWall)];
    if (first > last) return [];
    const count = Number(parts.get('COUNT'));
    if (count && rule.name === 'RRULE' && this.#between(rule, parts, start, start, start).length === 0) {
      if (count === 1) return [];
      parts.set('COUNT', String(count - 1));
    }
    const counted = this.#between(rule, parts, start, count ? start : first, last);
    const walls = counted.filter((wall) => wall >= first);
    this.#given += walls.length;
    this.#passed += counted.length - walls.length;
    if (Math.max(this.#given, this.#passed / 2) > readLimits.occurrences) throw this.#runaway(rule);
    return walls;
  }

  #partsOf(rule: Property): Map<string, string> {
    const parts = new Map<string, string>();
    for (const part of rule.value.toUpperCase().replace(/\s/g, '').split(';')) {
      const [name = '', value = ''] = part.split('=');
      if (value === '' ? name === '' || part.endsWith('=') : name.startsWith('X-')) continue;
      if (!isValidPart(name, value)) {
        throw badProperty(rule, `${show(part)} is not a valid part of a recurrence rule`, this.report);
      }
      parts.set(name, value);
    }
    if (!parts.has('FREQ'))
      throw badProperty(rule, 'the rule has no FREQ; add one such as FREQ=WEEKLY', this.report);
    return parts;
  }

  // The library works in UTC here, so that local times follow the same zone code as the rest of the book.
  #between(rule: Property, parts: Map<string, string>, start: number, from: number, to: number): number[] {
    const stamp = new Date(start).toISOString().replace(/[-:]|\.\d+/g, '');
    const text = [...parts].map((part) => part.join('=')).join(';');
    try {
      const dates = new RRuleTemporal({
        rruleString: `DTSTART:${stamp}\nRRULE:${text}`,
        maxIterations: readLimits.occurrences,
        maxCandidateEvaluations: readLimits.occurrences,
      }).between(new Date(from), new Date(to), true);
      return dates.map((date) => date.epochMilliseconds);
    } catch (error) {
      const { message } = error as Error;
      if (/^Maximum/.test(message)) throw this.#runaway(rule);
      throw badProperty(
        rule,
        `${show(rule.value)} is not a valid recurrence rule (${show(message)})`,
        this.report,
      );
    }
  }

  #runaway({ value, line, name }: Property): Error {
    const message = `with ${show(value)}, the feed's rules pass the limit of ${readLimits.occurrences} occurrences`;
    return this.report.tooLarge(`${message}; fix the rule, or narrow the calendar's bounds`, {
      line,
      column: name,
    });
  }
}
