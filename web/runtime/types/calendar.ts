import type { FieldName, Order, PageArguments, Table, Where } from './table.js';
import type { OrderFacts } from './totals.js';
import type { BookShape, DecimalInput, Filter, TableShape, TimeInput, Untyped } from './values.js';

/** The time range `[from, to)`. */
export interface TimeRange {
  from: TimeInput;
  to: TimeInput;
}

/** Seats over a time range. */
export interface Period extends TimeRange {
  /** Default 1. */
  seats?: number | undefined;
}

/** Seats of one resource over a time range. */
export interface Booking extends Period {
  resource: string | number;
}

/** A reservation going in, with any extra columns of the table. Without an `id` it gets a random one. */
export type ReservationInput<R extends TableShape> = Booking & { id?: string | number | undefined } & (
    | Untyped<R['input']>
    | {
        [F in Exclude<keyof R['input'], keyof Booking | 'id'>]?: R['input'][F] | null | undefined;
      }
  );

/** Where a reservation moves to. What is left out stays. */
export type Move = { [F in keyof Booking]?: Booking[F] | undefined };

/** The arguments of `freeSlots`. */
export interface SlotQuery extends Booking {
  /** Without it, the result is the gaps. */
  durationMinutes?: number | undefined;
  /** Local time between starts, counted from `from`; default the duration. */
  stepMinutes?: number | undefined;
}

/** A period in which a resource's reservations hold more seats than it has. */
export interface Clash {
  resource: string;
  from: string;
  to: string;
  /** Every reservation that overlaps the period. */
  ids: string[];
}

/** The reads of a calendar. A question outside its bounds throws `OUT_OF_BOUNDS`. */
export interface CalendarReads<R extends TableShape> {
  readonly reservations: Table<R>;
  /** Whether `reserve` would accept this. */
  isAvailable(booking: Booking): boolean;
  /** The slots of a duration that `reserve` would accept, or the gaps that hold them. */
  freeSlots(query: SlotQuery): { from: string; to: string }[];
  /** Where reservations together overbook, by resource and then by time. */
  clashes(): Clash[];
}

/** A calendar. Each write is all or nothing. */
export interface Calendar<R extends TableShape> extends CalendarReads<R> {
  /** Books, or throws `UNAVAILABLE`. The same call again changes nothing. */
  reserve(reservation: ReservationInput<R>): R['row'];
  /** Moves a reservation, or throws and leaves it where it was. */
  move(id: string | number, to: Move): R['row'];
  /** Cancels a reservation, and says whether there was one. */
  cancel(id: string | number): boolean;
}

/** The arguments of `stays`: `from` and `to`, or `within` and `nights`. */
export type StayQuery<S extends BookShape> = (TimeRange | { within: TimeRange; nights: number }) &
  PageArguments & {
    where?: Where<S['resources']> | undefined;
    /** Complete: a fact that is left out is null. */
    facts?: OrderFacts<S> | undefined;
    seats?: number | undefined;
    total?: Filter<DecimalInput> | undefined;
    /** `total`, `from` or fields of the resource; default `total`. */
    orderBy?: readonly Order<'total' | 'from' | FieldName<S['resources']>>[] | undefined;
    /** The fields of the resource to return; default all. */
    select?: readonly FieldName<S['resources']>[] | undefined;
  };

/** A free resource, two dates, and what the stay costs. With no options for totals, that is the exact sum of its nights. */
export interface Stay<Resource> {
  resource: Resource;
  from: string;
  to: string;
  total: string;
}
