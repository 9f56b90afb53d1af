import { RatebookError, show } from '../runtime/errors.js';
import { newerFormat } from './failures.js';
import {
  type DayDocument,
  follows,
  namedIds,
  type ReservationDocument,
  type Store,
  type StoreReading,
  storeFormat,
} from './store.js';

/** A store in the browser's IndexedDB. */
export interface IndexedDbStore extends Store {
  /** Closes the connection. The next use opens another. */
  close(): Promise<void>;
}

const tableNames = ['meta', 'days', 'reservations'] as const;
type Tables = Record<(typeof tableNames)[number], IDBObjectStore>;

function openDatabase(name: string): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    if (typeof indexedDB === 'undefined') {
      throw new RatebookError('LOAD_FAILED', 'There is no IndexedDB here. Use postgresStore or memoryStore.');
    }
    const request = indexedDB.open(name, storeFormat);
    request.onupgradeneeded = () => {
      request.result.createObjectStore('meta');
      request.result.createObjectStore('days', { keyPath: 'key' });
      request.result.createObjectStore('reservations', { keyPath: 'id' });
    };
    request.onerror = () => {
      const { error } = request;
      reject(error?.name === 'VersionError' ? newerFormat(`The database ${show(name)}`, error) : error);
    };
    request.onsuccess = () => {
      const database = request.result;
      if (tableNames.every((table) => database.objectStoreNames.contains(table))) return resolve(database);
      database.close();
      const message = `The database ${show(name)} is not a Ratebook store. Give indexedDbStore another name.`;
      reject(new RatebookError('INVALID_QUERY', message));
    };
  });
}

/**
 * Gets each key, then calls `next` inside the last request's event. A transaction accepts requests only
 * during such events and commits when it has none left, so nothing in one may be awaited.
 */
function getEach<T>(table: IDBObjectStore, keys: Iterable<string>, next: (found: (T | undefined)[]) => void) {
  const requests = Array.from(keys, (key) => table.get(key));
  const last = requests.at(-1);
  if (last) last.onsuccess = () => next(requests.map((request) => request.result));
  else next([]);
}

function getDocuments(
  tables: Tables,
  dayKeys: Iterable<string>,
  idsFor: (days: DayDocument[]) => Iterable<string>,
  next: (reading: StoreReading) => void,
): void {
  getEach<string>(tables.meta, ['calendar'], ([calendar = null]) => {
    getEach<DayDocument>(tables.days, dayKeys, (found) => {
      const days = found.filter((day) => day !== undefined);
      getEach<ReservationDocument>(tables.reservations, idsFor(days), (reservations) => {
        next({ calendar, days, reservations: reservations.filter((document) => document !== undefined) });
      });
    });
  });
}

/** A store in the IndexedDB database of this name, shared by the tabs and workers of one origin. */
export function indexedDbStore(name = 'ratebook'): IndexedDbStore {
  if (typeof name !== 'string') {
    throw new RatebookError('INVALID_QUERY', `indexedDbStore takes a database name, not ${show(name)}.`);
  }
  let connection: Promise<IDBDatabase> | undefined;

  async function close(): Promise<void> {
    const closing = connection;
    connection = undefined;
    (await closing?.catch(() => undefined))?.close();
  }

  async function connect(): Promise<IDBDatabase> {
    const database = await openDatabase(name);
    // An open connection would block another tab's upgrade or deletion.
    database.onversionchange = close;
    return database;
  }

  // Transactions with the same scope never overlap a write, in any tab: that is all the locking there is.
  async function transact<T>(
    mode: IDBTransactionMode,
    work: (tables: Tables, answer: (value: T) => void) => void,
  ) {
    connection ??= connect();
    const used = connection;
    try {
      const transaction = (await used).transaction(tableNames, mode, { durability: 'strict' });
      return await new Promise<T>((resolve, reject) => {
        const tables = Object.fromEntries(tableNames.map((table) => [table, transaction.objectStore(table)]));
        transaction.onabort = () => reject(transaction.error ?? new Error('the transaction was aborted'));
        work(tables as Tables, (value) => {
          transaction.oncomplete = () => resolve(value);
        });
      });
    } catch (error) {
      // The browser may have closed the connection, as it does when site data is cleared.
      if (connection === used) await close();
      throw error;
    }
  }

  return {
    read: (keys) =>
      transact<StoreReading>('readonly', (tables, answer) => {
        getDocuments(tables, new Set(keys.days), (days) => namedIds(keys.reservations, days), answer);
      }),
    commit: ({ calendar, days, reservations }) =>
      transact<boolean>('readwrite', (tables, answer) => {
        const dayKeys = days.map((day) => day.key);
        const ids = () => reservations.map((reservation) => reservation.id);
        getDocuments(tables, dayKeys, ids, (stored) => {
          const storedDays = new Map(stored.days.map((day) => [day.key, day]));
          const storedReservations = new Map(stored.reservations.map((document) => [document.id, document]));
          const unmoved =
            (stored.calendar ?? calendar) === calendar &&
            days.every((day) => follows(day, storedDays.get(day.key))) &&
            reservations.every((document) => follows(document, storedReservations.get(document.id)));
          answer(unmoved);
          if (!unmoved) return;
          if (stored.calendar === null) tables.meta.put(calendar, 'calendar');
          for (const day of days) tables.days.put(day);
          for (const reservation of reservations) tables.reservations.put(reservation);
        });
      }),
    adopt: (calendar) =>
      transact<void>('readwrite', (tables, answer) => {
        tables.meta.put(calendar, 'calendar');
        answer();
      }),
    listDays: (most) =>
      transact<string[] | undefined>('readonly', (tables, answer) => {
        const request = tables.days.getAllKeys(null, most + 1);
        request.onsuccess = () =>
          answer(request.result.length > most ? undefined : (request.result as string[]));
      }),
    close,
  };
}
