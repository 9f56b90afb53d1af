// PostgreSQL's text cannot hold NUL or half a surrogate pair, so every string is stored as JSON would write it.
import type { DayDocument, ReservationDocument, StoreCommit, StoreKeys, StoreReading } from '../store.js';

type Convert = (text: string) => string;
type ReservationRow = Omit<ReservationDocument, 'record'> & { record: string | null };

/** Text that PostgreSQL can hold. Different strings stay different, and ordinary ones stay as they are. */
export const escapeText: Convert = (text) => JSON.stringify(text).slice(1, -1);

const unescapeText: Convert = (text) => (text.includes('\\') ? JSON.parse(`"${text}"`) : text);

function convertDay({ key, version, ids, departed }: DayDocument, convert: Convert): DayDocument {
  return { key: convert(key), version, ids: ids.map(convert), departed: departed.map(convert) };
}

/** The argument of `ratebook_v1_read`. */
export function encodeKeys({ days, reservations }: StoreKeys): string {
  return JSON.stringify({
    days: Array.from(new Set(days), escapeText),
    reservations: reservations.map(escapeText),
  });
}

/** The argument of `ratebook_v1_commit`. */
export function encodeCommit({ calendar, days, reservations }: StoreCommit): string {
  return JSON.stringify({
    calendar: escapeText(calendar),
    days: days.map((day) => convertDay(day, escapeText)),
    reservations: reservations.map(
      ({ id, version, record, writes }): ReservationRow => ({
        id: escapeText(id),
        version,
        record: record && JSON.stringify(record),
        writes: writes.map(escapeText),
      }),
    ),
  });
}

/** Reads a list of stored keys. Undefined if one is the hash of a long key, which cannot be undone. */
export function decodeKeys(json: string): string[] | undefined {
  const keys: string[] = JSON.parse(json);
  return keys.some((key) => key.startsWith('\\#')) ? undefined : keys.map(unescapeText);
}

/** Reads the result of `ratebook_v1_read`. */
export function decodeReading(json: string): StoreReading {
  const stored: Omit<StoreReading, 'reservations'> & { reservations: ReservationRow[] } = JSON.parse(json);
  return {
    calendar: stored.calendar && unescapeText(stored.calendar),
    days: stored.days.map((day) => convertDay(day, unescapeText)),
    reservations: stored.reservations.map(({ id, version, record, writes }) => ({
      id: unescapeText(id),
      version,
      record: record === null ? null : JSON.parse(record),
      writes: writes.map(unescapeText),
    })),
  };
}
