import { RatebookError, show } from '../../runtime/errors.js';
import { dayMs, type OffsetTable, Zone } from '../../runtime/values/zone.js';
import type { Report } from '../read/faults.js';
import type { Component, Property } from './components.js';
import type { Recurrences } from './recurrence.js';
import { badProperty, type Clock, orFault, readMoment, utc } from './values.js';
import { readDisplayName, zoneOfWindowsName } from './windows-names.js';

/** Hosts also take abbreviations such as BST, and then mean Bangladesh. */
const unambiguousName = /\/|^(?:UTC|GMT|[CEWM]ET|[ECMP]ST\d[ECMP]DT)$/i;
const fixedOffset = /^(?:UTC|GMT) ?([+-]\d\d:?\d\d)$/i;
/** As in tzone://Microsoft/Utc. */
const prefixedUtc = /^(?:tzone:)?\/.*\/UTC$/i;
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
  readonly #resolved = new Map<string, Clock | RatebookError | undefined>();
  readonly #offsets = new Map<string, OffsetTable | undefined>();
  readonly #named: string[];

  /** Offsets matter within `span`. */
  constructor(
    calendars: Component[],
    private readonly span: { from: number; to: number },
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
    const clock = this.#lookUp(name);
    if (clock instanceof RatebookError) throw clock;
    if (clock) return clock;
    const fix = 'use an IANA name such as Europe/Berlin, or define it in a VTIMEZONE';
    throw badProperty(property, `${show(name)} is not a known time zone; ${fix}`, this.report);
  }

  /** The first few zones that the feed names: one of them is likely its owner's. */
  mentioned(): Clock[] {
    return this.#named.slice(0, 8).flatMap((name) => this.ifKnown(name) ?? []);
  }

  /** The zone of a name that no time depends on, so a faulty definition only leaves it unknown. */
  ifKnown(name: string): Clock | undefined {
    const found = this.#lookUp(name);
    return found instanceof RatebookError ? undefined : found;
  }

  #lookUp(name: string): Clock | RatebookError | undefined {
    if (!this.#resolved.has(name))
      this.#resolved.set(
        name,
        orFault(() => this.#find(name)),
      );
    return this.#resolved.get(name);
  }

  // The host's data wins for an IANA name, since feeds often carry only this year's rules.
  #find(name: string): Clock | undefined {
    const offset = offsetOf(fixedOffset.exec(name)?.[1] ?? '');
    return (
      hostZone(name) ??
      this.#defined(name) ??
      hostZone(zoneOfWindowsName(name)) ??
      hostZone(name.split('/').slice(-3).join('/')) ??
      hostZone(name.split('/').slice(-2).join('/')) ??
      (prefixedUtc.test(name) ? utc : undefined) ??
      (offset === undefined ? this.#displayed(name) : tableZone(name, [[-Infinity, offset]]))
    );
  }

  /** A display name's zone, if those of its places that have its offset all keep the same time. */
  #displayed(name: string): Zone | undefined {
    const { offset, zones } = readDisplayName(name);
    const fitting = zones.filter((zone) => {
      const offsets = this.#offsetsOf(zone)?.offsets;
      return offsets && (offset === undefined || offsets.includes(offset));
    });
    const clocks = new Set(fitting.map((zone) => JSON.stringify(this.#offsetsOf(zone))));
    return clocks.size === 1 ? hostZone(fitting[0]) : undefined;
  }

  /** Over the span and the year before it, so that the winter's offset is among them. */
  #offsetsOf(zone: string): OffsetTable | undefined {
    if (!this.#offsets.has(zone))
      this.#offsets.set(zone, hostZone(zone)?.offsetTable(this.span.from - yearMs, this.span.to));
    return this.#offsets.get(zone);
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
    const onset = { wall: first, isDate: false, clock: undefined };
    const listed = part
      .all('RDATE')
      .flatMap((dates) => dates.value.split(',').map((text) => wallOf(text, dates)));
    const ruled = part
      .all('RRULE')
      .flatMap((rule) =>
        this.recurrences.expand(rule, onset, first, this.span.to + yearMs, ({ wall, clock }) =>
          clock ? wall + before : wall,
        ),
      );
    return [first, ...listed, ...ruled].map((wall) => ({ at: wall - before, before, after }));
  }
}
