import { type DayDocument, follows, namedIds, type ReservationDocument, type Store } from './store.js';

function copiesOf<Document>(documents: Map<string, Document>, keys: Iterable<string>): Document[] {
  const found: Document[] = [];
  for (const key of keys) {
    const document = documents.get(key);
    if (document) found.push(document);
  }
  return structuredClone(found);
}

/** A store in this process's memory, for tests and for several books in one program. */
export function memoryStore(): Store {
  let calendar: string | null = null;
  const days = new Map<string, DayDocument>();
  const reservations = new Map<string, ReservationDocument>();
  return {
    async read(keys) {
      const found = copiesOf(days, new Set(keys.days));
      return {
        calendar,
        days: found,
        reservations: copiesOf(reservations, namedIds(keys.reservations, found)),
      };
    },
    async commit(commit) {
      const unmoved =
        (calendar ?? commit.calendar) === commit.calendar &&
        commit.days.every((day) => follows(day, days.get(day.key))) &&
        commit.reservations.every((reservation) => follows(reservation, reservations.get(reservation.id)));
      if (!unmoved) return false;
      const copy = structuredClone(commit);
      calendar = copy.calendar;
      for (const day of copy.days) days.set(day.key, day);
      for (const reservation of copy.reservations) reservations.set(reservation.id, reservation);
      return true;
    },
    async adopt(adopted) {
      calendar = adopted;
    },
    listDays: async (most) => (days.size > most ? undefined : [...days.keys()]),
  };
}
