import { printWarning, RatebookError, show } from '../runtime/errors.js';
import type { Book, Clash } from '../runtime/types.js';
import { clipped, type Span, spanOf } from './days.js';
import { adoptFailed, adoptionContended, adoptionUnfinished, readFailed, showSome } from './failures.js';
import { load } from './load.js';
import type { Mirror, Reading } from './mirror.js';
import { type Basis, basisFor, basisOf, isBlockId, listKeys, nextDocument, nextLists } from './overrides.js';
import { agrees } from './records.js';
import { pauseAfterRace, persist } from './retry.js';
import type { ReservationDocument, Store, StoreCommit } from './store.js';
import { provesEnd } from './trails.js';

function changedLocally(what: string): RatebookError {
  return new RatebookError(
    'INVALID_QUERY',
    `adopt() publishes the snapshot as it was opened, but ${what} changed in this book alone. ` +
      'Open its save() and adopt that.',
  );
}

function covers(outer: Span, inner: Span): boolean {
  return outer.resource === inner.resource && outer.from <= inner.from && inner.to <= outer.to;
}

function endsWithin(span: Span, block: Span): boolean {
  return span.resource === block.resource && block.from < span.to && span.to < block.to;
}

/** Makes a book's calendar the store's, and ends the overrides that its source contradicts. See overrides.ts. */
export class Adoption {
  /** Whether the store rested on this calendar before the first run. A run that failed may have switched it. */
  #wasCurrent: boolean | undefined;

  constructor(
    readonly book: Pick<Book, 'changes'> & { calendar: Pick<Book['calendar'], 'clashes'> },
    readonly mirror: Mirror,
    readonly store: Store,
    readonly retries: number,
  ) {}

  /** Gives the clashes that a stored booking is part of. */
  async run(): Promise<Clash[]> {
    const { book, mirror, store } = this;
    if (mirror.bridge.isPartial) {
      const message = 'adopt() checks every resource, and this book holds only some. Open the whole shelf.';
      throw new RatebookError('NOT_LOADED', message);
    }
    await this.#refuseLocalChanges();
    // If this process dies after the switch, the next adoption finds by these notes which overrides ended.
    const previous = await this.#reviewOverrides([]);
    this.#wasCurrent ??= mirror.isCurrent(previous);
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
    if (ids.length === 0) return;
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
      if (!(await persist(() => mirror.commit(store, commit), adoptFailed))) continue;
      this.#warnOfFreedPlaces(reading, reservations);
      return calendar;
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
    if (contradicted) return ended();
    // What a new source may have added unseen must not be sold.
    if (source && !this.#wasCurrent && !provesEnd({ document: stored, source }, this.mirror.bridge)) {
      if (!record) return ended();
      if (endsWithin(spanOf(record), spanOf(source)))
        return nextDocument(
          id,
          stored,
          { ...record, row: { ...record.row, to: source.row.to } },
          basisFor(source),
        );
    }
    return noting(basisFor(source));
  }

  /** A guest may be staying where a block was moved to, and nothing else would tell the host. */
  #warnOfFreedPlaces(before: Reading, written: readonly ReservationDocument[]): void {
    const freed = written.filter((document) => {
      const moved = before.reservations.get(document.id)?.record;
      if (!moved || !basisOf(document)?.ended) return false;
      const place = clipped(spanOf(moved), this.mirror.bounds);
      return place.from < place.to && !(document.record && covers(spanOf(document.record), place));
    });
    if (freed.length === 0) return;
    printWarning(
      `the source has changed blocks that were moved, so the places that they were moved to are free again: ${showSome(freed.map(({ id }) => id))}. Move them again if a guest stays there.`,
    );
  }
}
