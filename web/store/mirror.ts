import { RatebookError } from '../runtime/errors.js';
import type { ReservationRecord, StoreBridge } from '../runtime/store-bridge.js';
import { clipped, dayKeys, type Interval, type Span, wholeDays } from './days.js';
import { damaged, readFailed } from './failures.js';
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
import { Turns } from './turns.js';

/** A reply from the store, by key. */
export interface Reading {
  calendar: string | null;
  /** Every day that was asked for, whether or not it has a document. */
  days: Map<string, DayDocument | undefined>;
  reservations: Map<string, ReservationDocument>;
}

/** Keeps a book's reservations in step with a store. All the shared calendars of a book use one mirror. */
export class Mirror {
  /** Writes to one resource or reservation take turns, or they would spend their retries on each other. */
  readonly turns = new Turns();
  readonly #order = new ReplyOrder();

  constructor(
    readonly bridge: StoreBridge,
    readonly bounds: Interval,
  ) {}

  /** What a decision on this span depends on: the span within the bounds, and a buffer on each side. */
  reach(span: Span): Span {
    const buffer = this.bridge.bufferOf(span.resource);
    const inside = clipped(span, this.bounds);
    return inside.from < inside.to
      ? { ...inside, from: inside.from - buffer, to: inside.to + buffer }
      : inside;
  }

  /** Whether a store that rests on this calendar, or on none yet, takes this book's writes. */
  isCurrent(calendar: string | null): boolean {
    return (calendar ?? this.bridge.calendarId) === this.bridge.calendarId;
  }

  /** What is true of a reservation: the store's word if it has one, or else the snapshot's. */
  truthOf(id: string, stored: ReservationDocument | undefined): ReservationRecord | undefined {
    return stored ? (stored.record ?? undefined) : this.bridge.original(id);
  }

  /** Brings these days and reservations up to date, and calls `use` before anything else can touch the book. */
  refresh<T>(store: Store, spans: Span[], ids: string[], use: (reading: Reading) => T): Promise<T> {
    return this.#order.during(async () => {
      const days = new Map<string, DayDocument | undefined>();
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
      this.#apply(namedIds(keys.reservations, reply.days), reservations);
      return use({ calendar: reply.calendar, days, reservations });
    });
  }

  /** Commits, and changes the book only if that succeeded. */
  commit(store: Store, commit: StoreCommit): Promise<boolean> {
    return this.#order.during(async () => {
      if (!(await store.commit(commit))) return false;
      const reservations = new Map(commit.reservations.map((document) => [document.id, document]));
      try {
        this.#apply(reservations.keys(), reservations);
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

  #apply(ids: Iterable<string>, documents: Map<string, ReservationDocument>): void {
    const records: ReservationRecord[] = [];
    const removedIds: string[] = [];
    for (const id of ids) {
      const stored = documents.get(id);
      if (!this.#order.admit(id, stored?.version ?? 0)) continue;
      const truth = this.truthOf(id, stored);
      // A reservation that only this book knows, made on book.calendar, is the caller's to keep.
      if (!stored && !truth) continue;
      if (agrees(this.bridge.current(id), truth)) continue;
      if (truth) records.push(truth);
      else removedIds.push(id);
    }
    hold(this.bridge, records, removedIds);
  }
}
