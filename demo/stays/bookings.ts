import type { Book } from 'ratebook';
import { indexedDbStore, type SharedCalendar, sharedCalendar } from 'ratebook/store';
import { dayOf } from '../common/days.js';
import type { Homes, Nights, Reservation } from './shape.js';

const name = 'ratebook-demo';
const touched = `${name}:home:`;

/**
 * The visitor's bookings, kept in IndexedDB. The store alone decides who gets a night. Messages between
 * tabs only keep screens fresh, and the homes noted in localStorage only save loading all the others.
 */
export class Bookings {
  readonly #book: Book<Homes>;
  readonly #calendar: SharedCalendar<Homes['reservations']>;
  readonly #tabs = new BroadcastChannel(name);
  readonly #onChange: () => void;

  constructor(book: Book<Homes>, onChange: () => void) {
    this.#book = book;
    this.#calendar = sharedCalendar(book, indexedDbStore(name));
    this.#onChange = onChange;
    // A failure here leaves a stale screen at worst, and the next write reports it.
    this.#tabs.onmessage = ({ data }) => this.#load([data]).catch(() => {});
  }

  /** Brings in what earlier visits booked. */
  async restore(): Promise<void> {
    // The server publishes a new calendar each month.
    if (!(await this.#calendar.isCurrent())) await this.#calendar.adopt();
    const homes = Object.keys(localStorage)
      .filter((key) => key.startsWith(touched))
      .map((key) => key.slice(touched.length))
      .filter((home) => this.#book.resources.get(home));
    if (homes.length > 0) await this.#load(homes);
  }

  list(): Reservation[] {
    const { reservations } = this.#book.calendar;
    const own = { where: { total: { ne: null } } };
    return reservations
      .list({ ...own, orderBy: [{ field: 'from' }], limit: reservations.count(own) })
      .map((row) => ({ ...row, from: dayOf(row.from), to: dayOf(row.to) }));
  }

  reserve(home: string, { from, to }: Nights, total: string): Promise<{ id: string }> {
    return this.#write(home, () => this.#calendar.reserve({ resource: home, from, to, total }));
  }

  cancel({ id, resource }: Reservation): Promise<boolean> {
    return this.#write(resource, () => this.#calendar.cancel(id));
  }

  async #load(resources: string[]): Promise<void> {
    await this.#calendar.load({ resources });
    this.#onChange();
  }

  async #write<Result>(home: string, write: () => Promise<Result>): Promise<Result> {
    localStorage.setItem(touched + home, '');
    try {
      const result = await write();
      this.#tabs.postMessage(home);
      return result;
    } finally {
      // A refused write has taught the book who was first.
      this.#onChange();
    }
  }
}
