import { RRuleTemporal } from 'rrule-temporal';
import { show } from '../../runtime/errors.js';
import { dayMs } from '../../runtime/values/zone.js';
import type { Report } from '../read/faults.js';
import { readLimits } from '../read/limits.js';
import type { Property } from './components.js';
import {
  doubtOf,
  hasIdleDayNumbers,
  isLimitedByYearParts,
  longestRun,
  monthDaysOf,
  type RuleParts,
  readRule,
  yearParts,
} from './rule.js';
import { badProperty, type Moment, midnightOf, readMoment } from './values.js';

const lastWall = 253_402_300_799_000;
const weekdays = ['SU', 'MO', 'TU', 'WE', 'TH', 'FR', 'SA'];

const without = (parts: RuleParts, ...names: string[]): RuleParts =>
  new Map([...parts].filter(([name]) => !names.includes(name)));
const counted = (walls: number[], parts: RuleParts) => walls.slice(0, Number(parts.get('COUNT') ?? Infinity));

/** Expands the recurrence rules of one feed, in wall time, within one allowance of occurrences. */
export class Recurrences {
  #given = 0;
  /** A rule with a COUNT has to be counted from its start, however long ago that is. */
  #passed = 0;
  readonly #doubted = new Set<Property>();

  constructor(private readonly report: Report) {}

  /**
   * The wall times in [from, to] that a rule gives. `lastOf` turns its UNTIL into a wall time.
   * The start counts towards COUNT even where the rule does not give it.
   */
  expand(
    rule: Property,
    moment: Moment,
    from: number,
    to: number,
    lastOf: (until: Moment) => number,
  ): number[] {
    const start = moment.wall;
    const parts = readRule(rule, moment, this.report);
    const until = parts.get('UNTIL');
    parts.delete('UNTIL');
    const untilWall = until ? lastOf(readMoment(until, rule, () => undefined, this.report)) : Infinity;
    const [first, last] = [Math.max(from, start), Math.min(to, untilWall, lastWall)];
    if (first > last || (!parts.has('RSCALE') && start + longestRun(parts, start) < first)) return [];
    this.#warnOnce(rule, doubtOf(parts, moment));
    if (hasIdleDayNumbers(parts)) parts.set('BYDAY', (parts.get('BYDAY') as string).replace(/[+\d-]/g, ''));
    const count = Number(parts.get('COUNT'));
    if (count && rule.name === 'RRULE' && this.#between(rule, parts, start, start, start).length === 0) {
      if (count === 1) return [];
      parts.set('COUNT', String(count - 1));
    }
    const found = this.#between(rule, parts, start, count ? start : first, last);
    const walls = found.filter((wall) => wall >= first);
    this.#given += walls.length;
    this.#passed += found.length - walls.length;
    if (Math.max(this.#given, this.#passed / 2) > readLimits.occurrences) throw this.#runaway(rule);
    return walls;
  }

  #warnOnce(rule: Property, doubt: string | undefined): void {
    if (!doubt || this.#doubted.has(rule)) return;
    this.#doubted.add(rule);
    this.report.warn(doubt, { line: rule.line, column: rule.name });
  }

  #between(rule: Property, parts: RuleParts, start: number, from: number, to: number): number[] {
    if (isLimitedByYearParts(parts)) return this.#withYearParts(rule, parts, start, from, to);
    return parts.get('RSCALE') === 'GREGORIAN'
      ? this.#withSkip(rule, parts, start, from, to)
      : this.#fromLibrary(rule, parts, start, from, to);
  }

  /** The library honours BYWEEKNO and BYYEARDAY in a daily rule, so such a rule says which repeats are kept. */
  #withYearParts(rule: Property, parts: RuleParts, start: number, from: number, to: number): number[] {
    const daily = new Map([...parts].filter(([name]) => name === 'WKST' || yearParts.includes(name)));
    const days = new Set(
      this.#fromLibrary(rule, daily.set('FREQ', 'DAILY'), midnightOf(start), midnightOf(from), to),
    );
    const plain = without(parts, ...yearParts, 'COUNT');
    if (!plain.has('BYDAY') && !plain.has('BYMONTHDAY'))
      plain.set('BYDAY', String(parts.has('BYYEARDAY') ? weekdays : weekdays[new Date(start).getUTCDay()]));
    const walls = this.#fromLibrary(rule, plain, start, from, to).filter((wall) =>
      days.has(midnightOf(wall)),
    );
    return counted(walls, parts);
  }

  /**
   * RFC 7529: where a month lacks a day that the rule names, its last day stands in (BACKWARD), or the day after
   * that (FORWARD). The library loses these, so they come from a second rule, for the last day of each month.
   */
  #withSkip(rule: Property, parts: RuleParts, start: number, from: number, to: number): number[] {
    const plain = without(parts, 'RSCALE', 'SKIP', 'COUNT');
    const monthEnds = new Map(plain).set('BYMONTHDAY', '-1');
    if (plain.get('FREQ') === 'YEARLY' && !plain.has('BYMONTH') && !plain.has('BYMONTHDAY'))
      monthEnds.set('BYMONTH', String(new Date(start).getUTCMonth() + 1));
    const highest = Math.max(...monthDaysOf(parts, start));
    const shift = parts.get('SKIP') === 'FORWARD' ? dayMs : 0;
    const standIns = this.#fromLibrary(rule, monthEnds, start, from - shift, to - shift)
      .filter((wall) => new Date(wall).getUTCDate() < highest)
      .map((wall) => wall + shift);
    const walls = [...new Set([...this.#fromLibrary(rule, plain, start, from, to), ...standIns])];
    return counted(
      walls.sort((left, right) => left - right),
      parts,
    );
  }

  // The library works in UTC here, so that local times follow the same zone code as the rest of the book.
  #fromLibrary(rule: Property, parts: RuleParts, start: number, from: number, to: number): number[] {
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
