import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { type Book, RatebookError, type Stay } from 'ratebook';
import { daysBetween } from '../common/days.js';
import { counted, dayRange, messageOf, shortDay, shortMoney } from '../common/format.js';
import type { Bookings } from './bookings.js';
import { nightsOf, offerFor } from './home-nights.js';
import { MonthCalendar, type Selection } from './month-calendar.js';
import { Picture } from './picture.js';
import { describe } from './result-list.js';
import { openNights } from './results.js';
import type { Home, Homes } from './shape.js';

interface HomeDialogProps {
  book: Book<Homes>;
  /** Missing where the browser cannot keep any. */
  bookings: Bookings | undefined;
  /** Changes with the book, so that the nights are read again. */
  revision: number;
  stay: Stay<Home>;
  close(): void;
}

function explain(error: unknown): string {
  const code = error instanceof RatebookError && error.code;
  if (code === 'UNAVAILABLE') return 'Another tab took these nights first. Nothing was booked here.';
  return code === 'STALE_SNAPSHOT' ? 'There is a newer calendar. Reload the page.' : messageOf(error);
}

export function HomeDialog({ book, bookings, stay, close }: HomeDialogProps) {
  const home = stay.resource;
  const dialog = useRef<HTMLDialogElement>(null);
  const [selection, setSelection] = useState<Selection>({ from: stay.from, to: stay.to });
  const [attempt, setAttempt] = useState<{ busy?: true; id?: string; failure?: string }>({});
  useLayoutEffect(() => dialog.current!.showModal(), []);

  const nights = selection.to ? { from: selection.from, to: selection.to } : undefined;
  const length = nights ? daysBetween(nights.from, nights.to) : 1;
  const booked = bookings?.list().find(({ id }) => id === attempt.id);
  const offer = nights ? offerFor(book, home, nights) : {};
  const total = booked?.total ?? offer.total;
  const canAct = bookings && total !== undefined && !attempt.busy;

  async function act(): Promise<void> {
    if (!canAct || !nights) return;
    setAttempt({ ...attempt, busy: true });
    try {
      if (booked) await bookings.cancel(booked);
      setAttempt(booked ? {} : await bookings.reserve(home.id, nights, total));
    } catch (error) {
      setAttempt({ id: booked?.id, failure: explain(error) });
    }
  }

  function select(picked: Selection): void {
    if (attempt.busy) return;
    setSelection(picked);
    setAttempt({});
  }

  function onClose(): void {
    close();
    // A booked home has left the list, and with it the button that the focus would return to.
    if (!document.activeElement?.closest('.stay')) {
      document.getElementById('results-title')?.focus({ preventScroll: true });
    }
  }

  return (
    <dialog ref={dialog} class="home" aria-labelledby="home-title" onClose={onClose}>
      <button type="button" class="round close" aria-label="Close" onClick={() => dialog.current!.close()}>
        ×
      </button>
      <div class="home-about">
        <Picture home={home} />
        <h2 id="home-title">{home.name}</h2>
        <p>
          {home.town}, {home.region} · ★ {home.rating}
        </p>
        <p>{describe(home)}</p>
        <p>From {counted(home.min_nights, 'night')}. Weekends cost more, and a week costs less a night.</p>
        <p class="tip">Open this page in a second tab and try to book the same nights in both.</p>
      </div>
      <div class="home-booking">
        <MonthCalendar
          open={openNights(book)}
          selection={selection}
          nightsOf={(days) => nightsOf(book, home, days, length)}
          select={select}
        />
        <div class="checkout">
          <p role="status">
            <strong>{total === undefined ? '' : shortMoney(total)}</strong>{' '}
            {nights
              ? `${dayRange(nights.from, nights.to)} · ${counted(length, 'night')}`
              : `From ${shortDay(selection.from)}. Now pick the day you leave.`}
          </p>
          <button
            type="button"
            class={booked ? 'button quiet' : 'button'}
            aria-disabled={!canAct}
            onClick={act}
          >
            {booked ? 'Cancel booking' : 'Book'}
          </button>
        </div>
        <p class={booked && !attempt.failure ? 'confirmation' : 'refusal'} role="alert">
          {attempt.failure ??
            (booked ? 'Booked, and saved in this browser.' : !attempt.busy && offer.refusal)}
        </p>
      </div>
    </dialog>
  );
}
