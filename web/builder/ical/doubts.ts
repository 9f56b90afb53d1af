import { RatebookError, show } from '../../runtime/errors.js';
import { dayMs } from '../../runtime/values/zone.js';
import type { Component, Property } from './components.js';
import { type Feed, type FeedEvent, momentIn } from './event.js';
import type { Reach } from './reach.js';
import type { IcalOptions } from './read-ical.js';
import type { Occurrence } from './series.js';
import { type Clock, orFault } from './values.js';

const theseEvents = ({ size }: Set<number>) =>
  size > 1 ? `this event (and ${size - 1} more)` : 'this event';
const firstOf = (lines: Set<number>) => ({ line: [...lines][0] });

/** Gathers the places where a feed may mean more busy time than is read, and warns once of each kind. */
export class Doubts {
  readonly #parts: Component[];
  readonly #declared: { name: string; clock: Clock | undefined } | undefined;
  readonly #empty = new Set<number>();
  readonly #floating = new Set<number>();
  readonly #transparent = new Set<number>();

  constructor(
    calendars: readonly Component[],
    private readonly options: IcalOptions,
    private readonly feed: Feed,
  ) {
    this.#parts = calendars.flatMap(({ children }) => children);
    const [name] = calendars.flatMap((calendar) => calendar.text('X-WR-TIMEZONE') ?? []);
    this.#declared = name === undefined ? undefined : { name, clock: feed.zones.ifKnown(name) };
  }

  /** Looks at the events of one UID, and at their occurrences. */
  note(events: readonly FeedEvent[], occurrences: readonly Occurrence[], reach: Reach): void {
    const { feed } = this;
    for (const { event, from, to } of occurrences) {
      if (!event.blocks || to < feed.from - dayMs || from > feed.to + dayMs) continue;
      const { start, component } = event;
      if (from === to && from >= feed.from && from < feed.to) this.#empty.add(component.line);
      if (!start.isDate && !start.clock && (this.#declaredDiffersAt(from) || this.#declaredDiffersAt(to)))
        this.#floating.add(component.line);
    }
    if (this.options.includeTransparent !== undefined) return;
    for (const { blocks, cancelled, component } of events)
      if (!blocks && !cancelled && reach.mayTouch(component)) this.#transparent.add(component.line);
  }

  /** `blocks` is how many the feed gave within the bounds. */
  warn(blocks: number): void {
    const { report } = this.feed;
    if (this.#empty.size > 0) {
      const problem = `${theseEvents(this.#empty)} has no length, so it blocks nothing`;
      report.warn(`${problem}; give it a DTEND or a DURATION`, firstOf(this.#empty));
    }
    if (this.#floating.size > 0) {
      const problem = `${theseEvents(this.#floating)} has no zone, so it is read in ${this.options.zone.name}`;
      const fix = "if the feed's zone is meant, set timeZone to it, or give the times a TZID";
      report.warn(
        `${problem}, but the feed's X-WR-TIMEZONE is ${show(this.#declared?.name)}; ${fix}`,
        firstOf(this.#floating),
      );
    }
    if (blocks === 0 && this.#transparent.size > 0) {
      const problem = `the feed blocks nothing, since ${theseEvents(this.#transparent)} is marked as free time`;
      const fix = 'set includeTransparent to true if such events are bookings, or to false if they are not';
      report.warn(`${problem} (TRANSP:TRANSPARENT); ${fix}`, firstOf(this.#transparent));
    }
    this.#warnOfUnreadParts();
    this.#warnOfUncoveredTime();
  }

  #declaredDiffersAt(instant: number): boolean {
    const declared = this.#declared;
    return declared !== undefined && declared.clock?.offsetAt(instant) !== this.feed.zone.offsetAt(instant);
  }

  #named(...names: string[]): Component[] {
    return this.#parts.filter(({ name }) => names.includes(name));
  }

  #warnOfUnreadParts(): void {
    const { report } = this.feed;
    const [hours] = this.#named('VAVAILABILITY');
    if (hours) {
      const problem = 'a VAVAILABILITY is not read, so the time that it closes counts as free';
      report.warn(`${problem}; give its hours in calendar.rules.hours, and take it out`, {
        line: hours.line,
      });
    }
    const [other] = this.#named('VTODO', 'VJOURNAL');
    if (other && this.#named('VEVENT', 'VFREEBUSY').length === 0) {
      const problem = `the feed has no events, and a ${other.name} blocks nothing`;
      report.warn(`${problem}; check that this is the right feed`, { line: other.line });
    }
  }

  /** A VFREEBUSY speaks only for the time from its DTSTART to its DTEND. */
  #warnOfUncoveredTime(): void {
    const { bounds } = this.options;
    const periods = this.#named('VFREEBUSY')
      .map((part) => ({
        line: part.line,
        from: this.#instantOf(part.first('DTSTART')) ?? -Infinity,
        to: this.#instantOf(part.first('DTEND')) ?? Infinity,
      }))
      .sort((left, right) => left.from - right.from);
    let [covered, line] = [bounds.from, periods[0]?.line];
    for (const period of periods) {
      // A last second, as in 235959, leaves no gap.
      if (period.from <= covered && period.to + 1000 > covered)
        [covered, line] = [period.to + 1000, period.line];
    }
    if (line === undefined || covered >= bounds.to) return;
    const from = covered === bounds.from ? covered : covered - 1000;
    const to = Math.min(bounds.to, periods.find((period) => period.from > covered)?.from ?? Infinity);
    const gap = `from ${new Date(from).toISOString()} to ${new Date(to).toISOString()}`;
    const fix = 'fetch a longer period, or set calendar.from and calendar.to within it';
    this.feed.report.warn(`this VFREEBUSY says nothing of the time ${gap}, which counts as free; ${fix}`, {
      line,
    });
  }

  #instantOf(property: Property | undefined): number | undefined {
    const moment = property && orFault(() => momentIn(property.value, property, this.feed));
    if (!moment || moment instanceof RatebookError) return undefined;
    return (moment.clock ?? this.feed.zone).instantOf(moment.wall);
  }
}
