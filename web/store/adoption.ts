import { RatebookError, show } from '../runtime/errors.js';
import type { ReservationRecord } from '../runtime/store-bridge.js';
import type { Book, Clash } from '../runtime/types.js';
import { dayMs, spanOf } from './days.js';
import { adoptFailed, adoptionContended, adoptionUnfinished, readFailed } from './failures.js';
import { load } from './load.js';
import type { Mirror, Reading } from './mirror.js';
import { type Basis, basisFor, basisOf, isBlockId, listKeys, nextDocument, nextLists } from './overrides.js';
import { agrees } from './records.js';
import { pauseAfterRace, persist } from './retry.js';
import type { ReservationDocument, Store, StoreCommit } from './store.js';

function changedLocally(what: string): RatebookError {
  return new RatebookError(
    'INVALID_QUERY',
    `adopt() publishes the snapshot as it was opened, but ${what} changed in this book alone. ` +
      'Open its save() and adopt that.',
  );
}

/** Makes a book's calendar the store's, and ends the overrides that its source contradicts. See overrides.ts. */
export class Adoption {
  /** Whether the store rested on this calendar already. */
  #wasCurrent = false;

  constructor(
    readonly book: Pick<Book, 'changes'> & { calendar: Pick<Book['calendar'], 'clashes'> },
    readonly mirror: Mirror,
    readonly store: Store,
    readonly retries: number,
  ) {}

  /** Gives the clashes that a stored booking is part of. */
  async run(): Promise<Clash[]> {
    const { book, mirror, store } = this;
    await this.#refuseLocalChanges();
    // If this process dies after the switch, the next adoption finds by these notes which overrides ended.
    this.#wasCurrent = mirror.isCurrent(await this.#reviewOverrides([]));
    await persist(() => store.adopt(mirror.bridge.calendarId), adoptFailed);
    try {
      const blocks: string[] = [];
      await load(mirror, store, {}, ({ reservations }) => {
        for (const id of reservations.keys()) if (isBlockId(id)) blocks.push(id);
      });
      await this.#reviewOverrides(blocks, true);
    } catch (error) {
      throw adoptionUnfinished(error);
    }
    return book.calendar.clashes().filter(({ ids }) => ids.some((id) => mirror.isFromStore(id)));
  }

  /** Other books on the same snapshot would stay current, and book over what only this one knows. */
  async #refuseLocalChanges(): Promise<void> {
    const { resources, reservations } = this.book.changes();
    if (resources) throw changedLocally('resources have');
    if (!reservations) return;
    const changed = [...reservations.upsert.map(({ id }) => String(id)), ...reservations.remove];
    const ids = changed.filter((id) => !this.mirror.isFromStore(id));
    const reply = await persist(() => this.store.read({ days: [], reservations: ids }), readFailed);
    const stored = new Set(reply.reservations.map(({ id }) => id));
    const local = ids.find((id) => !stored.has(id));
    if (local !== undefined) throw changedLocally(`reservation ${show(local)} has`);
  }

  /** Brings the bases of the listed overrides, and of these, up to date. Gives the store's calendar. */
  async #reviewOverrides(ids: string[], switched = false): Promise<string | null> {
    const { mirror, store } = this;
    for (let lostRaces = 0; lostRaces <= this.retries; await pauseAfterRace(++lostRaces)) {
      const reading = await mirror.refresh(store, { ids, lists: listKeys }, (found) => found);
      const reservations = [...reading.reservations.values()].flatMap(
        (stored) => this.#revised(stored, reading, switched) ?? [],
      );
      const { calendar } = reading;
      if (calendar === null || reservations.length === 0) return calendar;
      const commit: StoreCommit = { calendar, days: nextLists(reservations, reading.days), reservations };
      if (await persist(() => mirror.commit(store, commit), adoptFailed)) return calendar;
    }
    throw adoptionContended(this.retries + 1);
  }

  /** The next version of an override, if it needs one. */
  #revised(
    stored: ReservationDocument,
    reading: Reading,
    switched: boolean,
  ): ReservationDocument | undefined {
    const { id, record } = stored;
    const { calendarId } = this.mirror.bridge;
    const source = this.mirror.sourceOf(id);
    const noting = (basis: Basis) => nextDocument(id, stored, record, basis);
    // Release 0.1.0 reads no basis, so the record says what holds in its place.
    const ended = () => nextDocument(id, stored, source ?? null, { block: null, ended: true });
    const contradicted = reading.ended.has(id);
    const isCurrent = reading.calendar === calendarId;

    const basis = basisOf(stored);
    if (basis) {
      if (basis.ended) return undefined;
      if (basis.endsUnder === reading.calendar || (contradicted && isCurrent)) return ended();
      return contradicted && basis.endsUnder !== calendarId
        ? noting({ ...basis, endsUnder: calendarId })
        : undefined;
    }
    if (!switched || !isCurrent) return undefined;
    // A snapshot that release 0.1.0 saved shows the moved block as if the source had it there.
    if (source && agrees(source, record ?? undefined)) return undefined;
    // Days cannot show that a block grew by hours, so such a cancellation does not outlive its calendar.
    const doubtful = source && !record && !this.#wasCurrent && !this.#isWholeDays(source);
    return contradicted || doubtful ? ended() : noting(basisFor(source));
  }

  #isWholeDays(block: ReservationRecord): boolean {
    const midnightOf = (instant: number) =>
      this.mirror.bridge.instantOf(new Date(instant).toISOString().slice(0, 10));
    const { from, to } = spanOf(block);
    // The local date is UTC's or, east of it, the next.
    return [from, to].every((end) => midnightOf(end) === end || midnightOf(end + dayMs) === end);
  }
}
