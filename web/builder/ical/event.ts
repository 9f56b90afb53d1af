import { dayMs } from '../../runtime/values/zone.js';
import type { Report } from '../read/faults.js';
import { type Component, garbledLine, type Property } from './components.js';
import type { Recurrences } from './recurrence.js';
import {
  atLeastADay,
  badProperty,
  type Clock,
  type Length,
  type Moment,
  readLength,
  readMoment,
  sizeOf,
} from './values.js';
import type { Zones } from './zones.js';

/** What every part of reading one feed needs. */
export interface Feed {
  /** The book's zone, for dates and floating times. */
  zone: Clock;
  from: number;
  to: number;
  includeTransparent: boolean;
  zones: Zones;
  recurrences: Recurrences;
  report: Report;
}

/** One VEVENT. */
export interface FeedEvent {
  component: Component;
  start: Moment;
  /** The zone that `start` is in. */
  clock: Clock;
  /** Absent when the event names no end. */
  length: Length | undefined;
  /** The occurrence that this event replaces. */
  replaces: Moment | undefined;
  andFuture: boolean;
  sequence: number;
  cancelled: boolean;
  /** False for a cancelled event, and for a transparent one unless those count. */
  blocks: boolean;
}

/** One value of a date or time property. */
export function momentIn(text: string, property: Property, feed: Feed): Moment {
  return readMoment(text, property, () => feed.zones.of(property), feed.report);
}

/** How long it is from `start`, which is in `clock`, to the end that a property gives. */
export function lengthTo(end: Moment, start: Moment, clock: Clock, property: Property, feed: Feed): Length {
  // The day's own date names its midnight, whatever zone it is written in.
  if (start.isDate && end.wall === start.wall) return { days: 0, exactMs: 0 };
  const exactMs = (end.clock ?? clock).instantOf(end.wall) - clock.instantOf(start.wall);
  // A start in the hour that a clock change skips moves forward, perhaps past the end.
  const wallMs = (end.clock ?? clock) === clock ? end.wall - start.wall : exactMs;
  if (exactMs < 0 && wallMs < 0) throw badProperty(property, 'the event ends before it starts', feed.report);
  if (start.isDate && !end.clock && wallMs % dayMs === 0) return { days: wallMs / dayMs, exactMs: 0 };
  return { days: 0, exactMs: exactMs > 0 ? exactMs : Math.max(0, wallMs) };
}

export function sequenceOf(component: Component): number {
  return Number(component.text('SEQUENCE')) || 0;
}

/** The DURATION of an all-day event counts days, also where it is written as PT48H. */
function inDays(length: Length): Length {
  return length.exactMs % dayMs === 0 ? { days: sizeOf(length) / dayMs, exactMs: 0 } : length;
}

/** Undefined for a cancelled event that gives no time at all. */
export function readEvent(component: Component, allCancelled: boolean, feed: Feed): FeedEvent | undefined {
  if (component.garbled[0]) throw garbledLine(component.garbled[0], feed.report);
  const cancelled = allCancelled || component.is('STATUS', 'CANCELLED') || component.is('STATUS', 'CANCELED');
  const [id, endsAt, duration] = ['RECURRENCE-ID', 'DTEND', 'DURATION'].map((name) => component.first(name));
  const startsAt = component.first('DTSTART') ?? id;
  if (!startsAt && cancelled) return undefined;
  if (!startsAt) throw feed.report.invalid('the event has no start; add a DTSTART', { line: component.line });
  const secondStart = component.all('DTSTART').find(({ value }) => value !== startsAt.value);
  if (secondStart) throw badProperty(secondStart, 'the event has two starts; keep one', feed.report);

  // Outlook writes some all-day events as midnights in its owner's zone.
  const allDay = component.is('X-MICROSOFT-CDO-ALLDAYEVENT', 'TRUE');
  const read = (property: Property): Moment => {
    const moment = momentIn(property.value, property, feed);
    return allDay && moment.wall % dayMs === 0
      ? { wall: moment.wall, isDate: true, clock: undefined }
      : moment;
  };
  const start = read(startsAt);
  const clock = start.clock ?? feed.zone;
  let length: Length | undefined;
  if (endsAt && !cancelled) length = lengthTo(read(endsAt), start, clock, endsAt, feed);
  else if (duration && !cancelled) {
    length = readLength(duration.value, duration, feed.report);
    if (start.isDate) length = inDays(length);
  }
  if (length && start.isDate) length = atLeastADay(length);
  else if (allDay && (length ? sizeOf(length) === 0 : !id)) length = { days: 1, exactMs: 0 };

  return {
    component,
    start,
    clock,
    length,
    replaces: id && momentIn(id.value, id, feed),
    andFuture: id?.parameters.get('RANGE')?.toUpperCase() === 'THISANDFUTURE',
    sequence: sequenceOf(component),
    cancelled,
    blocks: !cancelled && (feed.includeTransparent || !component.is('TRANSP', 'TRANSPARENT')),
  };
}

/** A start, or a period written as start/end or start/duration. */
export function readPeriod(text: string, property: Property, clock: Clock, feed: Feed): [Moment, Length?] {
  const [startText = '', endText] = text.split('/');
  const start = momentIn(startText, property, feed);
  if (endText === undefined) return [start];
  if (/P/i.test(endText)) return [start, readLength(endText, property, feed.report)];
  return [start, lengthTo(momentIn(endText, property, feed), start, start.clock ?? clock, property, feed)];
}
