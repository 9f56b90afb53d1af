export type { ReservationRecord } from '../runtime/store-bridge.js';
export { type IndexedDbStore, indexedDbStore } from './indexed-db.js';
export type { LoadQuery } from './load.js';
export { memoryStore } from './memory.js';
export { type PostgresClient, type PostgresStoreOptions, postgresStore } from './postgres/postgres-store.js';
export { type SharedCalendar, type SharedCalendarOptions, sharedCalendar } from './shared-calendar.js';
export type {
  DayDocument,
  ReservationDocument,
  Store,
  StoreCommit,
  StoreKeys,
  StoreReading,
} from './store.js';
