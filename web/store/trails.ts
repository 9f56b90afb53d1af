// Release 0.1.0 noted no basis for an override. But its writes left the block's id on each day that the block
// touched, and this trail shows, to the day, where the source had it then.
import type { ReservationRecord, StoreBridge } from '../runtime/store-bridge.js';
import { dayMs } from '../runtime/values/zone.js';
import { clipped, dayKeys, type Interval, mayHaveLeft, spanOf, wholeDays } from './days.js';
import { readFailed } from './failures.js';
import { persist } from './retry.js';
import type { DayDocument, ReservationDocument, Store } from './store.js';

/** An override with no basis, and the block that the source has now. */
export interface Unnoted {
  document: ReservationDocument;
  source: ReservationRecord;
}

/** The keys of a block's days, and of the day on each side of it. */
function keysOf(source: ReservationRecord, bounds: Interval) {
  const { resource, from, to } = wholeDays(spanOf(source));
  return {
    own: dayKeys(clipped(spanOf(source), bounds)),
    beside: [from - dayMs, to].flatMap((start) => dayKeys({ resource, from: start, to: start + dayMs })),
  };
}

/** The ids of the overrides whose source has left their trail. Reads the days that `known` lacks. */
export async function endedByTrail(
  overrides: readonly Unnoted[],
  bounds: Interval,
  known: ReadonlyMap<string, DayDocument | undefined>,
  store: Store,
): Promise<string[]> {
  // Whoever moved a block again, to end when its source now does, had seen that source.
  const followed = ({ document: { version, record }, source }: Unnoted) =>
    version > 1 && record?.row.to === source.row.to;
  const trails = overrides
    .filter((override) => !followed(override))
    .map(({ document, source }) => ({ ...document, ...keysOf(source, bounds) }));
  const days = trails.flatMap(({ own, beside }) => [...own, ...beside]).filter((key) => !known.has(key));
  const reply =
    days.length > 0 ? await persist(() => store.read({ days, reservations: [] }), readFailed) : undefined;
  const more = new Map(reply?.days.map((day) => [day.key, day]));
  const dayOf = (key: string) => known.get(key) ?? more.get(key);
  const ended = trails.filter(({ id, version, own, beside }) => {
    const grew = own.map(dayOf).some((day) => !(day && (day.ids.includes(id) || mayHaveLeft(day, id))));
    // After several writes, a day that the block has left may be one that it was moved to.
    const shrank = version === 1 && beside.some((key) => dayOf(key)?.departed.includes(id));
    return grew || shrank;
  });
  return ended.map(({ id }) => id);
}

/**
 * Whether a trail that fits proves that the source ends the block when it did. It does not show hours, nor tell
 * the source's days from those that a move added.
 */
export function provesEnd({ document: { version, record }, source }: Unnoted, bridge: StoreBridge): boolean {
  const block = spanOf(source);
  const midnightOf = (instant: number) => bridge.instantOf(new Date(instant).toISOString().slice(0, 10));
  // The local date is UTC's or, east of it, the next.
  const endsAtMidnight = [block.to, block.to + dayMs].some((near) => midnightOf(near) === block.to);
  const lastDay = dayKeys({ ...block, from: block.to - 1 })[0] as string;
  return version === 1 && endsAtMidnight && !(record && dayKeys(spanOf(record)).includes(lastDay));
}
