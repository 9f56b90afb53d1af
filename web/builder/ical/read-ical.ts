import type { Zone } from '../../runtime/values/zone.js';
import { allBytes } from '../read/blocks.js';
import { decodeText } from '../read/decode.js';
import { Report, type WarningListener } from '../read/faults.js';
import { checkInput, type FileInput, nameOf } from '../read/input.js';
import { readLimits } from '../read/limits.js';
import { readContent } from '../read/unpack.js';
import { mendFolds, parseCalendars } from './components.js';

/** Which part of a feed to read, and how. */
export interface IcalOptions {
  /** The book's zone, in which all-day events and floating times are read. */
  zone: Zone;
  /** The bounds, in milliseconds from 1970. */
  bounds: { from: number; to: number };
  /** How many milliseconds outside the bounds an event still counts. */
  margin: number;
  includeTransparent?: boolean | undefined;
  signal?: AbortSignal | undefined;
  onWarning?: WarningListener | undefined;
}

/** A stretch of time that a feed blocks. `uid` and `originalStart` together identify it. */
export interface IcalEvent {
  uid: string;
  originalStart: string;
  from: number;
  to: number;
  summary: string | null;
}

async function feedText(input: FileInput, report: Report, signal: AbortSignal | undefined): Promise<string> {
  const bytes = await allBytes(readContent(input, report, { signal }), readLimits.feedBytes);
  if (!bytes)
    throw report.tooLarge(`the feed is larger than the limit of ${readLimits.feedBytes / 2 ** 20} MiB`);
  const isUtf16 = bytes.subarray(0, 8).includes(0);
  if (!isUtf16) mendFolds(bytes);
  try {
    let text = '';
    for await (const piece of decodeText([bytes], undefined, new Report(report.file))) text += piece;
    return text;
  } catch {
    // Times are ASCII, so a stray byte in a summary is no reason to refuse the bookings.
    report.warn('some text is not UTF-8, so summaries may be garbled');
    return new TextDecoder().decode(bytes).replace(/\r\n?/g, '\n');
  }
}

/**
 * What an iCalendar feed blocks within the bounds, in time order and not clipped to the bounds.
 * `source` is a file in any form that `readTable` takes, or the feed's text.
 */
export async function readIcal(source: FileInput, options: IcalOptions): Promise<IcalEvent[]> {
  const isText = typeof source === 'string' && /^\s*BEGIN:VCALENDAR|\n/i.test(source);
  const input = isText ? new TextEncoder().encode(source) : source;
  checkInput(input);
  const report = new Report(nameOf(input), options);
  const calendars = parseCalendars(await feedText(input, report, options.signal), report);
  const { blockedTimes } = await import('./blocked-times.js');
  options.signal?.throwIfAborted();
  return blockedTimes(calendars, options, report);
}
