import { useState } from 'preact/hooks';
import type { Book } from 'ratebook';
import { dayRange, messageOf, shortMoney } from '../common/format.js';
import type { Bookings } from './bookings.js';
import type { Homes, Reservation } from './shape.js';

/** `revision` is a prop so that the list is read again when the book has changed. */
export function BookingList({ book, bookings }: { book: Book<Homes>; bookings: Bookings; revision: number }) {
  const [failure, setFailure] = useState('');
  const reservations = bookings.list();

  async function cancel(reservation: Reservation): Promise<void> {
    try {
      await bookings.cancel(reservation);
      setFailure('');
      // The button that had the focus is gone.
      document.getElementById('results-title')?.focus({ preventScroll: true });
    } catch (error) {
      setFailure(messageOf(error));
    }
  }

  if (reservations.length === 0) return null;
  return (
    <section class="bookings" aria-labelledby="bookings-title">
      <h2 id="bookings-title">Your bookings</h2>
      <ul>
        {reservations.map((reservation) => {
          const name = book.resources.get(reservation.resource)?.name;
          const days = dayRange(reservation.from, reservation.to);
          return (
            <li key={reservation.id}>
              <b>{name}</b>
              <small>
                {days} · {shortMoney(reservation.total!)}
              </small>
              <button
                type="button"
                class="link"
                aria-label={`Cancel ${name}, ${days}`}
                onClick={() => cancel(reservation)}
              >
                Cancel
              </button>
            </li>
          );
        })}
      </ul>
      <p class="refusal" role="alert">
        {failure}
      </p>
    </section>
  );
}
