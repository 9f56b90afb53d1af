import { RatebookError } from '../../runtime/errors.js';
import { dayNumber } from '../../runtime/values/time.js';
import { dayMs, hourMs } from '../../runtime/values/zone.js';
import type { Component, Property } from './components.js';
import type { Feed } from './event.js';
import { longestRun, writtenParts } from './rule.js';
import { orFault, readMoment } from './values.js';

// A fault in an event from years ago must not stop the build, but a faulty event has no exact time.
// So this reads times roughly, and always errs towards "may touch the bounds": a date is its whole day in any zone,
// February 30 is its whole month, and what says nothing is all of time. An event that is written to run from
// 2019-07-05 back to 2019-07-02 lies somewhere in that week, and so cannot touch 2027.

/** The wall times between which something lies. */
type Span = readonly [low: number, high: number];

const always: Span = [-Infinity, Infinity];
const longestOffsetMs = 14 * hourMs;
const unitDays = { Y: 366, M: 31, W: 7, D: 1, H: 1 / 24, S: 1 / 86_400 } as const;

function roughTime(text: string): Span {
  const [, year, month, day] =
    /^\s*(\d{4})[-/.]?(\d\d)[-/.]?(\d\d)(?:\d{6})?(?!\d)/.exec(text)?.map(Number) ?? [];
  // 20072027 has its day first, and the century where the month should be.
  if (year === undefined || month === undefined || day === undefined || month >= 19) return always;
  const [exact, inMonth] = [dayNumber(year, month, day), dayNumber(year, month, 1)];
  if (exact !== undefined) return [exact * dayMs, (exact + 1) * dayMs];
  const [first, days] = inMonth === undefined ? [dayNumber(year, 1, 1) as number, 365 + 31] : [inMonth, 32];
  return [(first - 1) * dayMs, (first + days) * dayMs];
}

/** The most that a duration can mean, with or without its P, T and sign. */
function roughLength(text: string): number {
  const written = text.trim().toUpperCase();
  if (!/^[+-]?P?(?:T?-?\d+(?:\.\d+)?[YMWDHS]){1,7}T?$/.test(written)) return Infinity;
  let days = 0;
  for (const { 1: amount, 2: unit, index } of written.matchAll(/([\d.]+)([A-Z])/g)) {
    const isMinutes = unit === 'M' && /[TH]/.test(written.slice(0, index));
    days += Number(amount) * (isMinutes ? 1 / 1440 : unitDays[unit as keyof typeof unitDays]);
  }
  return days * dayMs;
}

function hull(spans: readonly Span[]): Span {
  return spans.reduce(
    ([low, high], span) => [Math.min(low, span[0]), Math.max(high, span[1])],
    [Infinity, -Infinity],
  );
}

const isKnown = (span: Span) => span !== always;
const widthOf = ([low, high]: Span) => high - low;

function linesOf(component: Component, name: string): Property[] {
  return [...component.properties, ...component.garbled].filter(
    (line) => line.name === name && line.value !== '',
  );
}

const timesOf = (component: Component, name: string) =>
  linesOf(component, name).map(({ value }) => roughTime(value));
const isOverride = (component: Component) => linesOf(component, 'RECURRENCE-ID').length > 0;
const movesLaterOnes = (component: Component) =>
  linesOf(component, 'RECURRENCE-ID').some(
    ({ parameters, value }) => parameters.has('RANGE') || /RANGE/.test(value),
  );

/** Where an event's first occurrence lies. */
function firstSpan(component: Component): Span {
  const given = timesOf(component, 'DTSTART');
  const starts = given.length > 0 ? given : timesOf(component, 'RECURRENCE-ID');
  const ends = timesOf(component, 'DTEND');
  const [low, high] = starts.length > 0 ? hull(starts) : always;
  // An end that cannot be read is no earlier than the start, and such a start no later than the end.
  if (ends.length > 0) {
    const known = hull([...starts, ...ends].filter(isKnown));
    return [Math.min(low, known[0]), ends.every(isKnown) ? known[1] : Infinity];
  }
  const lengths = linesOf(component, 'DURATION').map(({ value }): Span => {
    const length = roughLength(value);
    return [value.includes('-') ? low - length : low, high + length];
  });
  return hull([[low, high], ...lengths]);
}

function listedSpan(text: string, length: number): Span {
  const [startText = '', endText] = text.split('/');
  const [low, high] = roughTime(startText);
  if (endText === undefined) return [low - length, high + length];
  return /P/i.test(endText) ? [low, high + roughLength(endText)] : hull([[low, high], roughTime(endText)]);
}

/** The latest that a rule, which may be faulty, can start an occurrence. */
function lastStart(rule: Property, [low, high]: Span): number {
  const parts = writtenParts(rule);
  const untils = parts.filter(([name]) => name === 'UNTIL').map(([, value]) => roughTime(value));
  if (untils.length > 0 && untils.every(isKnown)) return hull(untils)[1] + dayMs;
  const byName = new Map(parts);
  return byName.size === parts.length ? high + longestRun(byName, low) : Infinity;
}

/** Which of the events that share a UID may bear on the bounds. */
export class Reach {
  /** The faulty events that cannot. */
  readonly passedOver: Component[] = [];
  #overridesTouch: boolean | undefined;
  #seriesTouches: boolean | undefined;
  #seriesLength: number | undefined;
  #longestShift: number | undefined;

  constructor(
    private readonly components: readonly Component[],
    private readonly feed: Feed,
  ) {}

  /** What `read` gives. Undefined where it finds a fault in an event that cannot touch the bounds. */
  attempt<T>(component: Component, read: () => T): T | undefined {
    const result = orFault(read);
    if (!(result instanceof RatebookError)) return result;
    if (isOverride(component)) {
      if (this.#overrideMayTouch(component)) throw result;
    } else {
      // An override takes its length, its zone and its id from its series.
      this.#overridesTouch ??= this.components.some((other) => isOverride(other) && this.mayTouch(other));
      if (this.#overridesTouch || this.#seriesMayTouch(component, { expands: true })) throw result;
    }
    this.passedOver.push(component);
    return undefined;
  }

  /** False only if the event surely blocks and frees nothing within the bounds. */
  mayTouch(component: Component): boolean {
    return isOverride(component) ? this.#overrideMayTouch(component) : this.#seriesMayTouch(component);
  }

  #overrideMayTouch(component: Component): boolean {
    const masters = () => this.components.filter((other) => !isOverride(other));
    this.#seriesLength ??= masters().reduce((most, master) => Math.max(most, widthOf(firstSpan(master))), 0);
    const [own, replaced] = [firstSpan(component), hull(timesOf(component, 'RECURRENCE-ID'))];
    const hasEnd = ['DTEND', 'DURATION'].some((name) => linesOf(component, name).length > 0);
    if (this.#meets([own[0], own[1] + (hasEnd ? 0 : this.#seriesLength)]) || this.#meets(replaced))
      return true;
    if (!movesLaterOnes(component) || !this.#meets([Math.min(own[0], replaced[0]), Infinity])) return false;
    this.#seriesTouches ??= masters().some((master) => this.#seriesMayTouch(master));
    return this.#seriesTouches;
  }

  /** With `expands`, a sound rule is asked where its occurrences fall, at the cost of the feed's allowance. */
  #seriesMayTouch(component: Component, { expands = false } = {}): boolean {
    const first = firstSpan(component);
    if (this.#meets(first)) return true;
    this.#longestShift ??= this.components
      .filter(movesLaterOnes)
      .map((mover) => widthOf(hull([firstSpan(mover), ...timesOf(mover, 'RECURRENCE-ID')])))
      .reduce((most, shift) => Math.max(most, shift), 0);
    const margin = widthOf(first) + this.#longestShift;
    const listed = linesOf(component, 'RDATE').flatMap(({ value }) => value.split(','));
    if (listed.some((text) => text.trim() !== '' && this.#meets(listedSpan(text, margin)))) return true;
    const earliest = first[0] - this.#longestShift;
    return linesOf(component, 'RRULE').some((rule) => {
      const last = lastStart(rule, first);
      return (
        this.#meets([earliest, last + margin]) &&
        (!expands || this.#mayFallNear(component, rule, last, margin))
      );
    });
  }

  #mayFallNear(component: Component, rule: Property, last: number, margin: number): boolean {
    const { from, to, recurrences, report } = this.feed;
    const [startsAt, secondStart] = linesOf(component, 'DTSTART');
    if (!startsAt || secondStart || margin === Infinity) return true;
    const near = orFault(() => {
      const start = readMoment(startsAt.value, startsAt, () => undefined, report);
      return recurrences.expand(rule, start, from - margin - dayMs, to + margin + dayMs, () => last);
    });
    return near instanceof RatebookError || near.length > 0;
  }

  #meets([low, high]: Span): boolean {
    return !(high + longestOffsetMs <= this.feed.from || low - longestOffsetMs >= this.feed.to);
  }
}
