import { RRuleTemporal } from 'rrule-temporal';
import { show } from '../../runtime/errors.js';
import { dayMs } from '../../runtime/values/zone.js';
import type { Report } from '../read/faults.js';
import { readLimits } from '../read/limits.js';
import type { Property } from './components.js';
import { longestRun, monthDaysOf, type RuleParts, readRule } from './rule.js';
import { badProperty, type Moment, readMoment } from './values.js';

const lastWall = 253_402_300_799_000;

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

  #between(rule: Property, parts: RuleParts, start: number, from: number, to: number): number[] {
    return parts.get('RSCALE') === 'GREGORIAN'
      ? this.#withSkip(rule, parts, start, from, to)
      : this.#fromLibrary(rule, parts, start, from, to);
  }

  /**
   * RFC 7529: where a month lacks a day that the rule names, its last day stands in (BACKWARD), or the day after
   * that (FORWARD). The library loses these, so they come from a second rule, for the last day of each month.
   */
  #withSkip(rule: Property, parts: RuleParts, start: number, from: number, to: number): number[] {
    const plain = new Map([...parts].filter(([name]) => !['RSCALE', 'SKIP', 'COUNT'].includes(name)));
    const monthEnds = new Map(plain).set('BYMONTHDAY', '-1');
    if (plain.get('FREQ') === 'YEARLY' && !plain.has('BYMONTH') && !plain.has('BYMONTHDAY'))
      monthEnds.set('BYMONTH', String(new Date(start).getUTCMonth() + 1));
    const highest = Math.max(...monthDaysOf(parts, start));
    const shift = parts.get('SKIP') === 'FORWARD' ? dayMs : 0;
    const standIns = this.#fromLibrary(rule, monthEnds, start, from - shift, to - shift)
      .filter((wall) => new Date(wall).getUTCDate() < highest)
      .map((wall) => wall + shift);
    const walls = [...new Set([...this.#fromLibrary(rule, plain, start, from, to), ...standIns])];
    return walls.sort((left, right) => left - right).slice(0, Number(parts.get('COUNT') ?? Infinity));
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
