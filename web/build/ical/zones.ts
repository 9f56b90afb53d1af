import { WINDOWS_TO_IANA_MAP } from 'windows-iana';
import { show } from '../../runtime/errors.js';
import { dayMs, Zone } from '../../runtime/values/zone.js';
import type { Report } from '../read/faults.js';
import type { Component, Property } from './components.js';
import type { Recurrences } from './recurrence.js';
import { badProperty, type Clock, readMoment } from './values.js';

/** Hosts also take abbreviations such as BST, and then mean Bangladesh. */
const unambiguousName = /\/|^(?:UTC|GMT|[CEWM]ET|[ECMP]ST\d[ECMP]DT)$/i;
const fixedOffset = /^(?:UTC|GMT) ?([+-]\d\d:?\d\d)$/i;
const yearMs = 366 * dayMs;

function hostZone(name: string | undefined): Zone | undefined {
  if (name === undefined || !unambiguousName.test(name)) return undefined;
  try {
    const zone = new Zone(name);
    zone.offsetAt(0);
    return zone;
  } catch {
    return undefined;
  }
}

function offsetOf(text: string): number | undefined {
  const [, sign, hours, minutes, seconds = 0] = /^([+-]?)(\d\d):?(\d\d)(\d\d)?$/.exec(text) ?? [];
  if (hours === undefined) return undefined;
  return (sign === '-' ? -1000 : 1000) * ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds));
}

/** A zone whose offsets are all known: the first holds from the beginning of time. */
function tableZone(name: string, changes: [start: number, offset: number][]): Zone {
  const [starts, offsets] = [changes.map(([start]) => start), changes.map(([, offset]) => offset)];
  return new Zone(`defined ${name}`, { starts, offsets, end: Infinity });
}

/** Resolves the TZIDs of one feed. */
export class Zones {
  readonly #definitions = new Map<string, Component>();
  readonly #resolved = new Map<string, Clock | undefined>();
  readonly #named: string[];

  /** `until` is the last instant for which offsets matter. */
  constructor(
    calendars: Component[],
    private readonly until: number,
    private readonly recurrences: Recurrences,
    private readonly report: Report,
  ) {
    for (const child of calendars.flatMap(({ children }) => children)) {
      const name = child.name === 'VTIMEZONE' ? child.text('TZID') : undefined;
      if (name) this.#definitions.set(name.replaceAll('"', ''), child);
    }
    const declared = calendars.flatMap((calendar) => calendar.text('X-WR-TIMEZONE') ?? []);
    this.#named = [...declared, ...this.#definitions.keys()];
  }

  /** The zone of a property's local times; undefined when they float. */
  of(property: Property): Clock | undefined {
    const name = property.parameters.get('TZID')?.replaceAll('\\', '').trim();
    if (!name) return undefined;
    const clock = this.#resolve(name);
    if (clock) return clock;
    const fix = 'use an IANA name such as Europe/Berlin, or define it in a VTIMEZONE';
    throw badProperty(property, `${show(name)} is not a known time zone; ${fix}`, this.report);
  }

  /** The first few zones that the feed names: one of them is likely its owner's. */
  mentioned(): Clock[] {
    return this.#named.slice(0, 8).flatMap((name) => this.#resolve(name) ?? []);
  }

  #resolve(name: string): Clock | undefined {
    if (!this.#resolved.has(name)) this.#resolved.set(name, this.#find(name));
    return this.#resolved.get(name);
  }

  // The host's data wins for an IANA name, since feeds often carry only this year's rules.
  #find(name: string): Clock | undefined {
    const offset = offsetOf(fixedOffset.exec(name)?.[1] ?? '');
    const windows = WINDOWS_TO_IANA_MAP.find(
      ({ windowsName, territory }) => territory === '001' && windowsName.toLowerCase() === name.toLowerCase(),
    );
    return (
      hostZone(name) ??
      this.#defined(name) ??
      hostZone(windows?.iana[0]) ??
      hostZone(name.split('/').slice(-3).join('/')) ??
      hostZone(name.split('/').slice(-2).join('/')) ??
      (offset === undefined ? undefined : tableZone(name, [[-Infinity, offset]]))
    );
  }

  #defined(name: string): Zone | undefined {
    const changes = (this.#definitions.get(name)?.children ?? []).flatMap((part) => this.#changesOf(part));
    changes.sort((left, right) => left.at - right.at);
    if (!changes[0]) return undefined;
    const later = changes.map(({ at, after }): [number, number] => [at, after]);
    return tableZone(name, [[-Infinity, changes[0].before], ...later]);
  }

  /** The clock changes that one STANDARD or DAYLIGHT part describes. */
  #changesOf(part: Component): { at: number; before: number; after: number }[] {
    const start = part.first('DTSTART');
    const after = offsetOf(part.text('TZOFFSETTO') ?? '');
    if (!start || after === undefined) {
      throw this.report.invalid('this part of a VTIMEZONE needs DTSTART and TZOFFSETTO', { line: part.line });
    }
    const before = offsetOf(part.text('TZOFFSETFROM') ?? '') ?? after;
    const wallOf = (text: string, property: Property) =>
      readMoment(text, property, () => undefined, this.report).wall;
    const first = wallOf(start.value, start);
    const listed = part
      .all('RDATE')
      .flatMap((dates) => dates.value.split(',').map((text) => wallOf(text, dates)));
    const ruled = part
      .all('RRULE')
      .flatMap((rule) =>
        this.recurrences.expand(rule, first, first, this.until + yearMs, ({ wall, clock }) =>
          clock ? wall + before : wall,
        ),
      );
    return [first, ...listed, ...ruled].map((wall) => ({ at: wall - before, before, after }));
  }
}
