import type { Cell } from './types.js';

/** A registered symbol, so that the store finds the bridge even when a bundler copies the runtime. */
export const storeBridge: unique symbol = Symbol.for('ratebook.storeBridge');

/** A reservation as JSON data. `row` is what `reservations.get` returns. */
export interface ReservationRecord {
  row: Record<string, Cell> & { id: string; resource: string; from: string; to: string; seats: number };
  /** Whether it takes the whole capacity, as iCalendar events and unavailable days do. */
  whole: boolean;
}

/** What `ratebook/store` needs of a book beyond its public interface. Every method throws RatebookErrors. */
export interface StoreBridge {
  /** Names the snapshot's calendar: bounds, zone, rules, resource ids and reservations, but no prices. */
  readonly calendarId: string;
  /**
   * Whether the book lacks parts of its shelf. Then `current`, `original`, `sourceBlock` and `resourceIds` know only
   * what it holds, `overwrite` takes any record, and the rest throw `NOT_LOADED` for other resources.
   */
  readonly isPartial: boolean;
  /** An id or resource id as the book stores it. */
  idOf(value: unknown): string;
  /** Milliseconds from 1970 for a time as users write it. */
  instantOf(value: unknown): number;
  /** The reservations of a resource that overlap `[from, to)`, in the book, its snapshot or their source. */
  idsDuring(resource: string, from: number, to: number): string[];
  /** Every resource's id, whatever the record limit. */
  resourceIds(): string[];
  /** The resource's buffer in milliseconds. Throws `UNKNOWN_RESOURCE`. */
  bufferOf(resource: string): number;
  /** The reservation as the book has it now. */
  current(id: string): ReservationRecord | undefined;
  /** The reservation as the snapshot has it. */
  original(id: string): ReservationRecord | undefined;
  /** The block as the build's feeds or `days` gave it. A saved snapshot may have moved or cancelled it since. */
  sourceBlock(id: string): ReservationRecord | undefined;
  /** What `calendar.reserve` would store, or its error. Changes nothing. */
  tryReserve(reservation: unknown): ReservationRecord;
  /** What `calendar.move` would store, or its error. Changes nothing. */
  tryMove(id: string, to: unknown): ReservationRecord;
  /**
   * Removes, then stores (replacing by id) what the store has decided, without asking the rules; all or nothing.
   * Columns that this book lacks are dropped. A record may name a resource that this book lacks.
   */
  overwrite(records: readonly ReservationRecord[], removedIds: readonly string[]): void;
}
