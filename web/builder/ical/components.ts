import { show } from '../../runtime/errors.js';
import type { Report } from '../read/faults.js';

/** One content line, unfolded. */
export interface Property {
  name: string;
  /** By upper-case name, without quotes. */
  parameters: Map<string, string>;
  value: string;
  line: number;
}

/** What lies between a BEGIN and its END. */
export class Component {
  readonly properties: Property[] = [];
  readonly children: Component[] = [];
  /** An event's lines about time that are not NAME:value. Each has its whole text as its value. */
  readonly garbled: Property[] = [];

  constructor(
    readonly name: string,
    readonly line: number,
  ) {}

  all(name: string): Property[] {
    return this.properties.filter((property) => property.name === name);
  }

  first(name: string): Property | undefined {
    return this.properties.find((property) => property.name === name && property.value !== '');
  }

  /** A property's text with its escapes resolved. */
  text(name: string): string | undefined {
    return this.first(name)?.value.replace(/\\([\\;,nN])/g, (_, mark) => (/n/i.test(mark) ? '\n' : mark));
  }

  /** Whether a property has this upper-case value. */
  is(name: string, value: string): boolean {
    return this.first(name)?.value.toUpperCase() === value;
  }
}

const timeProperty = /^(?:DTSTART|DTEND|DURATION|RRULE|RDATE|EXDATE|EXRULE|RECURRENCE-ID|FREEBUSY)\b/;

/** The error for one of a component's `garbled` lines. */
export function garbledLine({ value, line }: Property, report: Report): Error {
  return report.invalid(`${show(value)} is not NAME:value`, { line });
}

/** A fold may cut a UTF-8 character in two; this moves the rest of it back before the fold, in place. */
export function mendFolds(bytes: Uint8Array): void {
  for (let feed = bytes.indexOf(0x0a); feed >= 0; feed = bytes.indexOf(0x0a, feed + 1)) {
    const start = bytes[feed - 1] === 0x0d ? feed - 1 : feed;
    const next = bytes[feed + 2] ?? 0;
    const isFold = bytes[feed + 1] === 0x20 || bytes[feed + 1] === 0x09;
    if (!isFold || (bytes[start - 1] ?? 0) < 0x80 || next >> 6 !== 2) continue;
    bytes.copyWithin(start + 1, start, feed + 2);
    bytes[start] = next;
  }
}

function* unfolded(text: string): Generator<[content: string, line: number]> {
  const lines = text.split('\n');
  for (let at = 0; at < lines.length; ) {
    const line = at + 1;
    let content = lines[at++] as string;
    while (/^[ \t]/.test(lines[at] ?? '')) content += lines[at++]?.slice(1);
    if (content.trim() !== '') yield [content.trim(), line];
  }
}

function parseProperty(content: string, line: number): Property | undefined {
  const name = /^[\w-]+(?=[:;])/.exec(content)?.[0];
  if (!name) return undefined;
  const parameters = new Map<string, string>();
  const parameter = /;([\w-]+)=((?:"[^"]*"|[^";:]+)*)/y;
  let at = name.length;
  while (content[at] === ';') {
    parameter.lastIndex = at;
    const [whole, key = '', value = ''] = parameter.exec(content) ?? [];
    if (!whole) return undefined;
    parameters.set(key.toUpperCase(), value.replaceAll('"', ''));
    at += whole.length;
  }
  if (content[at] !== ':') return undefined;
  // Outlook leaves a zone such as (UTC+01:00) Amsterdam unquoted, so its colon seems to end the parameters.
  const last = content.lastIndexOf(':');
  if (parameters.has('TZID') && last > at && timeProperty.test(name)) {
    parameters.set('TZID', parameters.get('TZID') + content.slice(at, last));
    at = last;
  }
  return { name: name.toUpperCase(), parameters, value: content.slice(at + 1).trim(), line };
}

/** The calendars in iCalendar text. Throws for a feed that is cut short: its lost events would look free. */
export function parseCalendars(text: string, report: Report): Component[] {
  if (!/^\s*BEGIN:VCALENDAR/i.test(text)) {
    const found = /^\s*</.test(text) ? 'an HTML page' : text.trim() === '' ? 'empty' : 'something else';
    throw report.invalid(
      `an iCalendar feed starts with BEGIN:VCALENDAR, but this is ${found}; fetch it again`,
      {
        line: 1,
      },
    );
  }
  const root = new Component('', 0);
  const open = [root];
  for (const [content, line] of unfolded(text)) {
    const property = parseProperty(content, line);
    const current = open.at(-1) as Component;
    const name = property?.value.toUpperCase();
    if (!property) {
      // Some feeds break a description over lines without folding it. Only lines about time matter.
      const [about] = timeProperty.exec(content) ?? [];
      if (!about) continue;
      const garbled = { name: about, parameters: new Map(), value: content, line };
      if (current.name !== 'VEVENT') throw garbledLine(garbled, report);
      current.garbled.push(garbled);
    } else if (property.name === 'BEGIN' && name) {
      if ((name === 'VCALENDAR') !== (current === root) || (name === 'VEVENT' && open.length > 2)) {
        throw report.invalid(`${show(content)} is out of place; check the END lines above it`, { line });
      }
      const child = new Component(name, line);
      current.children.push(child);
      open.push(child);
    } else if (property.name === 'END') {
      if (name !== current.name || current === root) {
        throw report.invalid(`${show(content)} matches no BEGIN that is open here`, { line });
      }
      open.pop();
    } else if (timeProperty.test(property.name) && open.length < 3) {
      throw report.invalid(`${show(content)} is outside any event; add BEGIN:VEVENT above it`, { line });
    } else current.properties.push(property);
  }
  const unclosed = open.at(-1) as Component;
  if (unclosed === root) return root.children;
  throw report.invalid(
    `${show(unclosed.name)} is never closed, so the feed is cut short; fetch it again`,
    unclosed,
  );
}
