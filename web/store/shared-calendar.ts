import { RatebookError, show } from '../runtime/errors.js';
import { type StoreBridge, storeBridge } from '../runtime/store-bridge.js';
import type {
  AnyBook,
  Book,
  Booking,
  BookShape,
  Clash,
  Move,
  ReservationInput,
  TableShape,
} from '../runtime/types.js';
import { Adoption } from './adoption.js';
import { checkOptions, detached } from './arguments.js';
import { readFailed, staleSnapshot } from './failures.js';
import { cancelIntent, moveIntent, reachOf, reserveIntent } from './intents.js';
import { type LoadQuery, load } from './load.js';
import { Mirror } from './mirror.js';
import { persist } from './retry.js';
import type { Store } from './store.js';
import { type Intent, type Outcome, Write } from './write.js';

/** A book's calendar, safe against every other user of a store. Writes mean what `book.calendar`'s do. */
export interface SharedCalendar<R extends TableShape = AnyBook['reservations']> {
  /** Brings `book.calendar` up to date for these resources and times. Default: all that the book holds. */
  load(query?: LoadQuery): Promise<void>;
  /** Whether the rules would accept this, counting every stored reservation. A stale book never says yes. */
  isAvailable(booking: Booking): Promise<boolean>;
  /** Books, or throws `UNAVAILABLE`. The same call again, from any book, changes nothing. */
  reserve(reservation: ReservationInput<R>): Promise<R['row']>;
  /** Moves a reservation of the store or the snapshot, or throws and leaves it where it was. */
  move(id: string | number, to: Move): Promise<R['row']>;
  /** Cancels a reservation of the store or the snapshot, and says whether there was one. */
  cancel(id: string | number): Promise<boolean>;
  /**
   * Makes this book's calendar the store's current one. Writes from any other then throw `STALE_SNAPSHOT`.
   * Loads everything, and gives the clashes that a stored booking is part of. A partial book throws `NOT_LOADED`.
   */
  adopt(): Promise<Clash[]>;
  /** Whether this book may write. When it may not, open the newer snapshot. */
  isCurrent(): Promise<boolean>;
}

/** The options of `sharedCalendar`. */
export interface SharedCalendarOptions {
  /** How often a write that lost a race is decided again before it throws `CONTENDED`; default 30. */
  retries?: number | undefined;
}

const mirrors = new WeakMap<StoreBridge, Mirror>();

function mirrorOf(book: Pick<Book, 'info'>): Mirror {
  const bridge = (book as { [storeBridge]?: StoreBridge } | undefined)?.[storeBridge];
  const bounds = book?.info?.calendar;
  const known = bridge && mirrors.get(bridge);
  if (known) return known;
  if (!bridge || !bounds) {
    throw new RatebookError(
      'INVALID_QUERY',
      'sharedCalendar needs a book from open() that was built with a calendar, and not a pinned view of one.',
    );
  }
  const mirror = new Mirror(bridge, { from: bridge.instantOf(bounds.from), to: bridge.instantOf(bounds.to) });
  mirrors.set(bridge, mirror);
  return mirror;
}

function checkStore(store: Store): void {
  if ([store?.read, store?.commit, store?.adopt].every((method) => typeof method === 'function')) return;
  const stores = 'memoryStore(), indexedDbStore(name) or postgresStore(client)';
  throw new RatebookError(
    'INVALID_QUERY',
    `sharedCalendar needs a store, not ${show(store)}. Use ${stores}.`,
  );
}

function retriesOf(options: SharedCalendarOptions): number {
  checkOptions('sharedCalendar', options, ['retries']);
  const { retries = 30 } = options;
  if (Number.isSafeInteger(retries) && retries >= 0) return retries;
  throw new RatebookError('INVALID_QUERY', `retries must be a whole number from 0, not ${show(retries)}.`);
}

/** Joins a book's calendar to a store, so that any number of tabs or servers can book without colliding. */
export function sharedCalendar<S extends BookShape = AnyBook>(
  book: Book<S>,
  store: Store,
  options: SharedCalendarOptions = {},
): SharedCalendar<S['reservations']> {
  const mirror = mirrorOf(book);
  const { bridge } = mirror;
  checkStore(store);
  const retries = retriesOf(options);
  const adoption = new Adoption(book, mirror, store, retries);

  function write(intent: Intent): Promise<Outcome> {
    const copy = bridge.current(intent.id);
    const resources = [intent.reach(copy)?.resource, copy?.row.resource].filter((id) => id !== undefined);
    const keys = [`reservation ${intent.id}`, ...resources.map((id) => `resource ${id}`)];
    return mirror.turns.take(keys, () => new Write(mirror, store, intent).run(retries));
  }

  return {
    load: (query = {}) => load(mirror, store, query),
    async isAvailable(booking) {
      const question = detached(booking);
      // A question that the book refuses to answer needs no round trip.
      book.calendar.isAvailable(question);
      const reach = reachOf(mirror, question);
      return mirror.refresh(store, { spans: reach ? [reach] : [] }, ({ calendar }) => {
        const free = book.calendar.isAvailable(question);
        // The store's calendar may hold reservations that this book has never seen.
        if (free && !mirror.isCurrent(calendar)) throw staleSnapshot();
        return free;
      });
    },
    async reserve(reservation) {
      return (await write(reserveIntent(mirror, reservation))).after?.row as object;
    },
    async move(id, to) {
      return (await write(moveIntent(mirror, id, to))).after?.row as object;
    },
    async cancel(id) {
      return (await write(cancelIntent(mirror, id))).before !== undefined;
    },
    adopt: () => adoption.run(),
    async isCurrent() {
      // Throws DISPOSED.
      void book.info;
      const { calendar } = await persist(() => store.read({ days: [], reservations: [] }), readFailed);
      return mirror.isCurrent(calendar);
    },
  };
}
