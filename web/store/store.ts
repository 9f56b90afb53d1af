import type { ReservationRecord } from '../runtime/store-bridge.js';

/** The layout of stored contents that this release reads and writes. */
export const storeFormat = 1;

/** One resource on one UTC day. A missing document means that nothing changed that day. */
export interface DayDocument {
  /** `{resource}_{yyyy}_{mm}_{dd}`. Documents named `overrides {n}` list blocks that were cancelled or moved. */
  key: string;
  /** Counts writes from 1. */
  version: number;
  /** The stored reservations that touch the day. */
  ids: string[];
  /** The reservations that left the day most recently, so that an older reply cannot bring them back. */
  departed: string[];
}

/** The latest state of one reservation. It overrides every snapshot; for a block, until its source changes. */
export interface ReservationDocument {
  id: string;
  /** Counts writes from 1. */
  version: number;
  /** Null once it is cancelled. */
  record: ReservationRecord | null;
  /**
   * A mark for each of the latest writes, oldest first. A writer that lost its reply finds its own by it.
   * For a block, the mark also notes what its source said.
   */
  writes: string[];
}

/** The documents to read. */
export interface StoreKeys {
  days: readonly string[];
  reservations: readonly string[];
}

/** Documents as they all were at one moment, each once and in any order. */
export interface StoreReading {
  /** Names the snapshot's calendar that the store rests on; null until the first commit or adoption. */
  calendar: string | null;
  days: DayDocument[];
  reservations: ReservationDocument[];
}

/** Documents to write together. Each has the version after the one it replaces: 1 if there was none. */
export interface StoreCommit {
  /** The calendar that the decision was made on. */
  calendar: string;
  days: readonly DayDocument[];
  reservations: readonly ReservationDocument[];
}

/**
 * Where a shared calendar keeps its documents. A store decides nothing and deletes nothing. Keys and ids are
 * any strings. A method may reject with any error; a commit that rejects may or may not have been stored.
 */
export interface Store {
  /**
   * The documents with these keys, and the reservations that those days name in `ids` or `departed`.
   * It sees every commit that finished before the call, and no part of an unfinished one.
   */
  read(keys: StoreKeys): Promise<StoreReading>;
  /**
   * Writes every document and resolves true, or writes none and resolves false. It may write only if each
   * document's version is one more than the stored one (0 if absent) and the store rests on `calendar`, or
   * on none, in which case it now rests on that one.
   */
  commit(commit: StoreCommit): Promise<boolean>;
  /** Makes the store rest on this calendar. Once it resolves, no commit for another one can succeed. */
  adopt(calendar: string): Promise<void>;
  /**
   * The key of every day document, with every finished commit counted; undefined if there are more than `most`
   * or the store cannot say. Optional: it spares a large load asking for days that never changed.
   */
  listDays?(most: number): Promise<string[] | undefined>;
}

/** Whether `next` directly follows what is stored. */
export function follows(next: { version: number }, stored: { version: number } | undefined): boolean {
  return next.version === (stored?.version ?? 0) + 1;
}

/** Every reservation id that a reading must cover. */
export function namedIds(asked: readonly string[], days: readonly DayDocument[]): Set<string> {
  const ids = new Set(asked);
  for (const day of days) {
    for (const id of day.ids) ids.add(id);
    for (const id of day.departed) ids.add(id);
  }
  return ids;
}
