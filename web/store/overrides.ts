// A block comes from a feed or from `days`. When the store cancels or moves one, that is an override, and it
// holds only while the source says what it said then. Example: a feed blocks 2 to 5 July, and the host moves
// the start to 15:00. If the feed later runs to 9 July, the override has ended and the feed's block holds.
//
// Each write to a block notes what the source said, its basis. Any book can compare that with its own
// snapshot, so an override ends in the very moment that a snapshot with another block is adopted. The adoption
// then writes that down, so that it stays ended when the source goes back to its earlier word.
import type { ReservationRecord } from '../runtime/store-bridge.js';
import { randomHex } from '../runtime/values/hex.js';
import { type Interval, spanOf } from './days.js';
import type { DayDocument, ReservationDocument } from './store.js';

/** What an override rests on. */
export interface Basis {
  /** The source's block, or null if it had none. A block's id names its resource. */
  block: Interval | null;
  /** A calendar that was about to be adopted, and whose source says otherwise. */
  endsUnder?: string;
  ended?: true;
}

const marksKept = 16;
const listCount = 256;

/** Whether the build may have made this id. Other reservations never have a source. */
export function isBlockId(id: string): boolean {
  return id.startsWith('ical:') || id.startsWith('days:');
}

/** The basis of an override that is made now. */
export function basisFor(source: ReservationRecord | undefined): Basis {
  if (!source) return { block: null };
  const { from, to } = spanOf(source);
  return { block: { from, to } };
}

/** The next version of a document. A note, such as a basis, goes in the write's mark, which every store already keeps. */
export function nextDocument(
  id: string,
  stored: ReservationDocument | undefined,
  record: ReservationRecord | null,
  note: object | undefined,
): ReservationDocument {
  const mark = note ? `${randomHex(8)} ${JSON.stringify(note)}` : randomHex(8);
  const writes = [...(stored?.writes ?? []), mark].slice(-marksKept);
  return { id, version: (stored?.version ?? 0) + 1, record, writes };
}

/** What the latest write noted. */
export function noteOf<Note>(document: ReservationDocument): Note | undefined {
  const note = /^\w+ (\{.*)$/s.exec(document.writes.at(-1) ?? '')?.[1];
  return note === undefined ? undefined : JSON.parse(note);
}

/** Undefined for an ordinary reservation, and for a block that release 0.1.0 wrote last: see trails.ts. */
export function basisOf(document: ReservationDocument | undefined): Basis | undefined {
  return document && isBlockId(document.id) ? noteOf(document) : undefined;
}

/** Whether an override with this basis holds in a snapshot with this source and these bounds. */
export function holds(
  { block, ended }: Basis,
  record: ReservationRecord | null,
  source: ReservationRecord | undefined,
  bounds: Interval,
): boolean {
  if (ended) return false;
  const said = basisFor(source).block;
  if (said || !block) return said?.from === block?.from && said?.to === block?.to;
  // A snapshot cannot say that a block beyond its bounds has gone, so the nights that it moved to stay taken.
  const beyondBounds = block.from < bounds.from || block.to > bounds.to;
  return beyondBounds && record !== null && spanOf(record).to > bounds.from;
}

/**
 * A store cannot list its reservations, so the overrides that an adoption must look at are named in documents
 * of the same form as days. There are many such lists, so that a write reads a short one.
 */
export const listKeys = Array.from({ length: listCount }, (_, index) => `overrides ${index}`);

/** The key of the list that names this block. */
export function listKeyOf(id: string): string {
  let hash = 0;
  for (let at = 0; at < id.length; at++) hash = (hash * 31 + id.charCodeAt(at)) % 65_521;
  return listKeys[hash % listCount] as string;
}

/** The lists that change when these documents are written. `stored` must have each one's list, if it exists. */
export function nextLists(
  documents: readonly ReservationDocument[],
  stored: ReadonlyMap<string, DayDocument | undefined>,
): DayDocument[] {
  const changed = new Map<string, DayDocument>();
  for (const document of documents) {
    const { id } = document;
    const key = listKeyOf(id);
    const basis = basisOf(document);
    const belongs = Boolean(basis?.block) && !basis?.ended;
    const named = (changed.get(key) ?? stored.get(key))?.ids ?? [];
    if (named.includes(id) === belongs) continue;
    const ids = belongs ? [...named, id] : named.filter((other) => other !== id);
    changed.set(key, { key, version: (stored.get(key)?.version ?? 0) + 1, ids, departed: [] });
  }
  return [...changed.values()];
}
