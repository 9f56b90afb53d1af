import { RatebookError } from '../runtime/errors.js';
import type { ReservationRecord, StoreBridge } from '../runtime/store-bridge.js';
import { clipped, dayKeys, type Interval, type Span, wholeDays } from './days.js';
import { damaged, readFailed } from './failures.js';
import { Namesakes } from './namesakes.js';
import { basisOf, holds, isBlockId } from './overrides.js';
import { agrees, hold } from './records.js';
import { ReplyOrder } from './reply-order.js';
import { persist } from './retry.js';
import {
  type DayDocument,
  namedIds,
  type ReservationDocument,
  type Store,
  type StoreCommit,
} from './store.js';
import { endedByTrail, type Unnoted } from './trails.js';
import { Turns } from './turns.js';

/** A reply from the store, by key. */
export interface Reading {
  calendar: string | null;
  /** Every day that was asked for, whether or not it has a document. */
  days: Map<string, DayDocument | undefined>;
  reservations: Map<string, ReservationDocument>;
  /** The blocks among those whose override does not hold under this book's snapshot. */
  ended: Set<string>;
}

type Documents = Pick<Reading, 'reservations' | 'ended'>;

/** What to read. */
export interface Wanted {
  spans?: readonly Span[];
  ids?: readonly string[];
  /** Keys of the lists of overrides. */
  lists?: readonly string[];
}

/** Keeps a book's reservations in step with a store. All the shared calendars of a book use one mirror. */
export class Mirror {
  /** Writes to one resource or reservation take turns, or they would spend their retries on each other. */
  readonly turns = new Turns();
  readonly namesakes: Namesakes;
  readonly #order = new ReplyOrder();
  readonly #fromStore = new Set<string>();

  constructor(
    readonly bridge: StoreBridge,
    readonly bounds: Interval,
  ) {
    this.namesakes = new Namesakes(bridge);
  }

  /** What a decision on this span depends on: the span within the bounds, and a buffer on each side. */
  reach(span: Span): Span {
    const buffer = this.bridge.bufferOf(span.resource);
    const inside = clipped(span, this.bounds);
    return inside.from < inside.to
      ? { ...inside, from: inside.from - buffer, to: inside.to + buffer }
      : inside;
  }

  /** Throws `NOT_LOADED` for a resource that a partial book lacks. */
  requireResource(resource: string): void {
    this.bridge.bufferOf(resource);
  }

  /** Whether a store that rests on this calendar, or on none yet, takes this book's writes. */
  isCurrent(calendar: string | null): boolean {
    return (calendar ?? this.bridge.calendarId) === this.bridge.calendarId;
  }

  /** Whether the book holds the store's word on this reservation. */
  isFromStore(id: string): boolean {
    return this.#fromStore.has(id) || this.namesakes.isAlias(id);
  }

  /** The block that this book's feeds or `days` have under an id. */
  sourceOf(id: string): ReservationRecord | undefined {
    return isBlockId(id) ? this.bridge.sourceBlock(id) : undefined;
  }

  /** Whether this may be a block of a resource that a partial book lacks, and so has a source that it cannot see. */
  isForeignBlock(id: string): boolean {
    return this.bridge.isPartial && isBlockId(id) && !this.sourceOf(id) && !this.bridge.original(id);
  }

  /** What is true of a reservation: the store's word while it holds, or else the snapshot's. */
  truthOf(id: string, { reservations, ended }: Documents): ReservationRecord | undefined {
    const stored = reservations.get(id);
    if (!stored) return this.bridge.original(id);
    return ended.has(id) ? (this.sourceOf(id) ?? this.#listed(id)) : (stored.record ?? undefined);
  }

  /** Brings these days and reservations up to date, and calls `use` before anything else can touch the book. */
  refresh<T>(store: Store, wanted: Wanted, use: (reading: Reading) => T): Promise<T> {
    const { spans = [], ids = [], lists = [] } = wanted;
    return this.#order.during(async (ticket) => {
      const days = new Map<string, DayDocument | undefined>(lists.map((key) => [key, undefined]));
      // The book or its snapshot may hold a reservation here that the store has elsewhere, or cancelled.
      const held = new Set(ids);
      for (const span of spans.map(wholeDays)) {
        if (span.from >= span.to) continue;
        for (const key of dayKeys(span)) days.set(key, undefined);
        for (const id of this.bridge.idsDuring(span.resource, span.from, span.to)) held.add(id);
      }
      const keys = { days: [...days.keys()], reservations: [...held] };
      const reply = await persist(() => store.read(keys), readFailed);
      const reservations = new Map(reply.reservations.map((document) => [document.id, document]));
      for (const day of reply.days) {
        days.set(day.key, day);
        const missing = day.ids.find((id) => !reservations.has(id));
        if (missing !== undefined) throw damaged(day.key, missing);
      }
      const ended = this.#endedByBasis(reply.reservations);
      const unnoted = this.#withoutBasis(reply.reservations);
      for (const id of await endedByTrail(unnoted, this.bounds, days, store)) ended.add(id);
      const reading = { calendar: reply.calendar, days, reservations, ended };
      this.#apply(ticket, namedIds(keys.reservations, reply.days), reading);
      return use(reading);
    });
  }

  /** Commits, and changes the book only if that succeeded. */
  commit(store: Store, commit: StoreCommit): Promise<boolean> {
    return this.#order.during(async (ticket) => {
      if (!(await store.commit(commit))) return false;
      const reservations = new Map(commit.reservations.map((document) => [document.id, document]));
      try {
        this.#apply(ticket, reservations.keys(), {
          reservations,
          ended: this.#endedByBasis(commit.reservations),
        });
      } catch (error) {
        // The booking stands, so the caller must hear of it even if the book was disposed of meanwhile.
        if (!(error instanceof RatebookError)) throw error;
      }
      return true;
    });
  }

  /** Runs a dry run with the book holding `truth` under this id, whatever it holds before and after. */
  assuming<T>(id: string, truth: ReservationRecord | undefined, dryRun: () => T): T {
    const copy = this.bridge.current(id);
    if (agrees(copy, truth)) return dryRun();
    const become = (record: ReservationRecord | undefined) =>
      record ? hold(this.bridge, [record]) : hold(this.bridge, [], [id]);
    become(truth);
    try {
      return dryRun();
    } finally {
      become(copy);
    }
  }

  /** A block becomes an ordinary reservation where a snapshot is built from a book's list of them. */
  #listed(id: string): ReservationRecord | undefined {
    const original = this.bridge.original(id);
    return original?.whole ? undefined : original;
  }

  #endedByBasis(documents: readonly ReservationDocument[]): Set<string> {
    const ended = documents.filter((document) => {
      const basis = basisOf(document);
      if (!basis) return false;
      // It may have been moved here. Only a whole book can tell whether that still holds, and `adopt` notes it.
      if (this.isForeignBlock(document.id)) return basis.ended || basis.endsUnder === this.bridge.calendarId;
      const source = this.sourceOf(document.id);
      if (!basis.ended && !source && this.#listed(document.id)) return false;
      return !holds(basis, document.record, source, this.bounds);
    });
    return new Set(ended.map(({ id }) => id));
  }

  #withoutBasis(documents: readonly ReservationDocument[]): Unnoted[] {
    return documents.flatMap((document) => {
      const source = basisOf(document) ? undefined : this.sourceOf(document.id);
      return source ? [{ document, source }] : [];
    });
  }

  #apply(ticket: number, ids: Iterable<string>, documents: Documents): void {
    const records: ReservationRecord[] = [];
    const removedIds: string[] = [];
    for (const id of ids) {
      const stored = documents.reservations.get(id);
      if (!this.#order.admit(ticket, id, stored?.version ?? 0)) continue;
      this.namesakes.update(id, stored);
      const truth = this.truthOf(id, documents);
      const wasFromStore = this.#fromStore.delete(id);
      if (stored && !documents.ended.has(id) && (truth || this.bridge.original(id))) this.#fromStore.add(id);
      // One that only this book ever knew is the caller's to keep. One that the store has lost must go.
      if (!stored && !truth && !wasFromStore) continue;
      if (agrees(this.bridge.current(id), truth)) continue;
      if (truth) records.push(truth);
      else removedIds.push(id);
    }
    hold(this.bridge, records, removedIds);
  }
}
