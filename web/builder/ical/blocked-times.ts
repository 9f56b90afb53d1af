import { show } from '../../runtime/errors.js';
import type { Report } from '../read/faults.js';
import { Component } from './components.js';
import { Doubts } from './doubts.js';
import { type Feed, type FeedEvent, readEvent, sequenceOf } from './event.js';
import { Reach } from './reach.js';
import type { IcalEvent, IcalOptions } from './read-ical.js';
import { Recurrences } from './recurrence.js';
import { type Occurrence, Series } from './series.js';
import { Zones } from './zones.js';

const missingUid = 'no-uid';

/** An event that is not read yet. */
interface Entry {
  component: Component;
  allCancelled: boolean;
}

/** The busy periods of a VFREEBUSY, each as an event of its own. */
function busyEvents(component: Component): Component[] {
  return component
    .all('FREEBUSY')
    .filter(({ parameters }) => parameters.get('FBTYPE')?.toUpperCase() !== 'FREE')
    .flatMap((property) =>
      property.value.split(',').map((period) => {
        const [start = '', end = 'missing'] = period.split('/');
        const event = new Component('VEVENT', property.line);
        const endName = /^\+?P/i.test(end) ? 'DURATION' : 'DTEND';
        event.properties.push(
          { ...property, name: 'DTSTART', value: start },
          { ...property, name: endName, value: end },
        );
        return event;
      }),
    );
}

function entriesByUid(calendars: Component[]): Map<string, Entry[]> {
  const groups = new Map<string, Entry[]>();
  for (const calendar of calendars) {
    const allCancelled = calendar.is('METHOD', 'CANCEL');
    const components = calendar.children.flatMap((child) =>
      child.name === 'VEVENT' ? child : busyEvents(child),
    );
    for (const component of components) {
      const uid = component.text('UID') ?? missingUid;
      const group = groups.get(uid) ?? [];
      group.push({ component, allCancelled });
      groups.set(uid, group);
    }
  }
  return groups;
}

/**
 * Of events that share a UID, a higher SEQUENCE is a newer version. Equal ones all count, since some feeds
 * give every booking the same UID.
 */
function currentVersions(uid: string, masters: FeedEvent[], reach: Reach, feed: Feed): FeedEvent[] {
  if (uid === missingUid) return masters;
  const newest = masters.reduce((highest, { sequence }) => Math.max(highest, sequence), -Infinity);
  const older = masters.filter(({ sequence }) => sequence < newest);
  const sequences = [...masters.map(({ component }) => component), ...reach.passedOver]
    .filter((component) => !component.first('RECURRENCE-ID'))
    .map(sequenceOf);
  // Two versions never share a SEQUENCE, so where any do, these are different bookings.
  if (older.length === 0 || new Set(sequences).size < sequences.length) {
    const cancelledAt = new Map<number, number>();
    for (const { cancelled, start, sequence } of masters)
      if (cancelled) cancelledAt.set(start.wall, sequence);
    return masters.filter(({ start, sequence }) => sequence >= (cancelledAt.get(start.wall) ?? -Infinity));
  }
  const missed = older.find(({ component }) => reach.mayTouch(component));
  if (missed) {
    const problem = `skipped this version of the event ${show(uid)}, since another has a higher SEQUENCE`;
    feed.report.warn(`${problem}; if both are bookings, give each its own UID`, {
      line: missed.component.line,
    });
  }
  return masters.filter(({ sequence }) => sequence === newest);
}

function occurrencesOf(uid: string, events: FeedEvent[], reach: Reach, feed: Feed): Occurrence[] {
  if (events.length === 0) return [];
  const overrides = events.filter(({ replaces }) => replaces);
  const masters = events.filter(({ replaces }) => !replaces);
  if (masters.length === 0) {
    // A guest of single occurrences gets those without their series.
    const [{ replaces, ...first }] = overrides as [Required<FeedEvent>];
    const start = replaces ?? first.start;
    const standIn = {
      ...first,
      replaces,
      start,
      clock: start.clock ?? feed.zone,
      length: undefined,
      blocks: false,
    };
    return new Series(standIn, feed).occurrences(overrides.map((event) => ({ ...event, andFuture: false })));
  }
  const current = currentVersions(uid, masters, reach, feed).filter(({ cancelled }) => !cancelled);
  const repeats = ({ component }: FeedEvent) => component.first('RRULE') ?? component.first('RDATE');
  const series = current.some(repeats) ? current.filter(repeats) : current;
  const changed = new Set(series);
  return current.flatMap(
    (master) =>
      reach.attempt(master.component, () =>
        new Series(master, feed).occurrences(changed.has(master) ? overrides : []),
      ) ?? [],
  );
}

/** Drops exact repeats, and numbers the rest of those that share an original start. */
function identified(uid: string, occurrences: Occurrence[]): IcalEvent[] {
  const taken = new Map<string, Set<string>>();
  return occurrences
    .sort((left, right) => left.from - right.from || left.to - right.to)
    .flatMap(({ originalStart, from, to, event }) => {
      const spans = taken.get(originalStart) ?? new Set();
      if (spans.has(`${from} ${to}`)) return [];
      taken.set(originalStart, spans.add(`${from} ${to}`));
      const unique = spans.size > 1 ? `${originalStart}#${spans.size}` : originalStart;
      return { uid, originalStart: unique, from, to, summary: event.component.text('SUMMARY') ?? null };
    });
}

/** The times that a feed's calendars block within the bounds. */
export function blockedTimes(calendars: Component[], options: IcalOptions, report: Report): IcalEvent[] {
  const { zone, bounds, margin, includeTransparent = false } = options;
  const [from, to] = [bounds.from - margin, bounds.to + margin];
  const recurrences = new Recurrences(report);
  const zones = new Zones(calendars, { from, to }, recurrences, report);
  const feed = { zone, from, to, includeTransparent, zones, recurrences, report };
  const doubts = new Doubts(calendars, options, feed);
  const counts = (occurrence: Occurrence) =>
    occurrence.event.blocks && occurrence.from < to && occurrence.to > Math.max(from, occurrence.from);
  const blocked = [...entriesByUid(calendars)].flatMap(([uid, entries]) => {
    const reach = new Reach(
      entries.map(({ component }) => component),
      feed,
    );
    const events = entries.flatMap(
      ({ component, allCancelled }) =>
        reach.attempt(component, () => readEvent(component, allCancelled, feed)) ?? [],
    );
    const occurrences = occurrencesOf(uid, events, reach, feed);
    doubts.note(events, occurrences, reach);
    return identified(uid, occurrences.filter(counts));
  });
  doubts.warn(blocked.length);
  const byUid = (left: IcalEvent, right: IcalEvent) =>
    Number(left.uid > right.uid) - Number(left.uid < right.uid);
  return blocked.sort((left, right) => left.from - right.from || left.to - right.to || byUid(left, right));
}
