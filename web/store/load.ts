import { RatebookError, show } from '../runtime/errors.js';
import type { TimeInput } from '../runtime/types.js';
import { checkOptions } from './arguments.js';
import { dayCount, dayOfKey, type Interval, type Span, wholeDays } from './days.js';
import { readFailed } from './failures.js';
import type { Mirror, Reading } from './mirror.js';
import { persist } from './retry.js';
import type { Store } from './store.js';

/** What `load` brings up to date. */
export interface LoadQuery {
  /** Default: every resource. */
  resources?: readonly (string | number)[] | undefined;
  /** Default: the calendar's start. */
  from?: TimeInput | undefined;
  /** Default: the calendar's end. */
  to?: TimeInput | undefined;
}

/** A larger load takes several round trips, so that no reply outgrows memory. */
const keysATrip = 100_000;
const mostListedDays = 2_000_000;

function intervalOf({ bridge, bounds }: Mirror, query: LoadQuery): Interval {
  const from = query.from === undefined ? bounds.from : bridge.instantOf(query.from);
  const to = query.to === undefined ? bounds.to : bridge.instantOf(query.to);
  if (query.from !== undefined && query.to !== undefined && from >= to) {
    const message = `load needs from (${show(query.from)}) to be before to (${show(query.to)}).`;
    throw new RatebookError('INVALID_QUERY', message);
  }
  if (from >= bounds.to || to <= bounds.from) {
    const calendar = `${show(new Date(bounds.from))} to ${show(new Date(bounds.to))}`;
    const message = `The range to load lies outside the calendar, which runs from ${calendar}. Choose one in it.`;
    throw new RatebookError('OUT_OF_BOUNDS', message);
  }
  return { from, to };
}

function resourcesOf({ bridge }: Mirror, { resources }: LoadQuery): Iterable<string> {
  if (resources === undefined) return bridge.resourceIds();
  if (Array.isArray(resources)) return new Set(Array.from(resources, (resource) => bridge.idOf(resource)));
  throw new RatebookError('INVALID_QUERY', `resources must be an array of ids, not ${show(resources)}.`);
}

/** By resource, the days that have a document. Undefined where it is better to ask for every day. */
async function changedDays(store: Store, spans: Span[]): Promise<Map<string, Span[]> | undefined> {
  const wanted = spans.reduce((sum, span) => sum + dayCount(span), 0);
  if (wanted <= keysATrip) return undefined;
  const most = Math.min(Math.floor(wanted / 2), mostListedDays);
  const keys = await persist(async () => store.listDays?.(most), readFailed);
  if (!keys) return undefined;
  const changed = new Map(spans.map(({ resource }): [string, Span[]] => [resource, []]));
  for (const key of keys) {
    const day = dayOfKey(key);
    changed.get(day.resource)?.push(day);
  }
  return changed;
}

/** What to read for a span, given its resource's changed days if they are known. */
function readsFor(
  { bridge }: Mirror,
  span: Span,
  changed: Span[] | undefined,
): { spans: Span[]; ids: string[] } {
  if (!changed) return { spans: [span], ids: [] };
  const { resource, from, to } = wholeDays(span);
  // What the book holds on an unchanged day may still be elsewhere in the store, or cancelled.
  const ids = bridge.idsDuring(resource, from, to);
  return { spans: changed.filter((day) => day.from >= from && day.to <= to), ids };
}

/** Brings the book up to date for every question about these resources within this range. */
export async function load(
  mirror: Mirror,
  store: Store,
  query: LoadQuery,
  onReading: (reading: Reading) => void = () => {},
): Promise<void> {
  checkOptions('load', query, ['resources', 'from', 'to']);
  const interval = intervalOf(mirror, query);
  const spans = Array.from(resourcesOf(mirror, query), (resource) => mirror.reach({ resource, ...interval }));
  const changed = await changedDays(store, spans);
  let trip: ReturnType<typeof readsFor>[] = [];
  let keys = 0;
  const send = () =>
    mirror.refresh(
      store,
      { spans: trip.flatMap((reads) => reads.spans), ids: trip.flatMap((reads) => reads.ids) },
      onReading,
    );
  for (const span of spans) {
    const reads = readsFor(mirror, span, changed?.get(span.resource));
    const size = reads.spans.reduce((sum, each) => sum + dayCount(each), reads.ids.length);
    if (keys > 0 && keys + size > keysATrip) {
      await send();
      trip = [];
      keys = 0;
    }
    trip.push(reads);
    keys += size;
  }
  await send();
}
