// The store's word on an id overrides the snapshot's. But a partial book may book under an id that the snapshot uses
// on a resource that the book lacks, and that other guest must not lose their seats. So such a booking notes the
// resources that it has been on. If the snapshot has its id on any other, they are two reservations, and a book
// holds the snapshot's under an alias.
import { printWarning, show } from '../runtime/errors.js';
import type { ReservationRecord, StoreBridge } from '../runtime/store-bridge.js';
import { isBlockId, noteOf } from './overrides.js';
import { hold } from './records.js';
import type { ReservationDocument } from './store.js';

/** The note of a reservation that a partial book made. */
export interface Whereabouts {
  on: string[];
}

const whereaboutsOf = (document: ReservationDocument | undefined) =>
  document && !isBlockId(document.id) ? noteOf<Whereabouts>(document) : undefined;

/** The snapshot's reservations whose id a stored one has taken. */
export class Namesakes {
  readonly #aliases = new Set<string>();

  constructor(readonly bridge: StoreBridge) {}

  isAlias(id: string): boolean {
    return this.#aliases.has(id);
  }

  /** What a write that leaves a reservation at `after` must note, if anything. */
  noteFor(id: string, stored: ReservationDocument | undefined, after: ReservationRecord | undefined) {
    const isBlind = this.bridge.isPartial && !stored && !this.bridge.original(id);
    const before = isBlind ? { on: [] } : whereaboutsOf(stored);
    if (!before || !after || this.#namesakeOf(stored)) return before;
    return { on: [...new Set([...before.on, after.row.resource])] };
  }

  /** Holds the namesake of a stored reservation if it has one, and lets go of one that it had. */
  update(id: string, stored: ReservationDocument | undefined): void {
    const namesake = this.#namesakeOf(stored);
    const alias = `${id} (snapshot)`;
    if (!namesake) {
      if (this.#aliases.delete(alias)) hold(this.bridge, [], [alias]);
    } else if (!this.#aliases.has(alias)) {
      hold(this.bridge, [{ ...namesake, row: { ...namesake.row, id: alias } }]);
      this.#aliases.add(alias);
      printWarning(
        `a stored booking has the id ${show(id)}, which the snapshot gives to another. Both keep their seats, the snapshot's as ${show(alias)}. Give it another id in its source.`,
      );
    }
  }

  #namesakeOf(stored: ReservationDocument | undefined): ReservationRecord | undefined {
    const on = whereaboutsOf(stored)?.on;
    const original = stored && on && this.bridge.original(stored.id);
    return original && !on.includes(original.row.resource) ? original : undefined;
  }
}
