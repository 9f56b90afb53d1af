// What the dialog of one home asks of Ratebook.
import type { Book } from 'ratebook';
import { addDays, daysBetween, weekdayIndex, weekdays } from '../common/days.js';
import { counted } from '../common/format.js';
import { openNights } from './results.js';
import type { Home, Homes, Nights } from './shape.js';

export interface Night {
  day: string;
  state: 'free' | 'booked' | 'yours' | 'closed';
  amount: string | undefined;
}

/** The state of each of these consecutive days, and its rate in a stay of this length. */
export function nightsOf(book: Book<Homes>, home: Home, days: string[], length: number): Night[] {
  const open = openNights(book);
  const reservations = book.calendar.reservations.list({
    where: { resource: home.id, from: { lt: addDays(days.at(-1)!, 1) }, to: { gt: days[0] } },
  });
  const rates = book.prices.findMany(
    days.map((date) => ({ home: home.id, date, weekday: weekdays[weekdayIndex(date)], nights: length })),
    { select: ['amount'] },
  );
  return days.map((day, at) => {
    const midnight = new Date(day).toISOString();
    const holder = reservations.find(({ from, to }) => from <= midnight && midnight < to);
    const held = holder && (holder.total === null ? 'booked' : 'yours');
    const rate = rates[at];
    return {
      day,
      state: day < open.from || day >= open.to ? 'closed' : (held ?? 'free'),
      amount: rate?.status === 'found' ? rate.price.amount : undefined,
    };
  });
}

/** The total for these nights, or why they cannot be had. */
export function offerFor(
  book: Book<Homes>,
  home: Home,
  nights: Nights,
): { total?: string; refusal?: string } {
  const [edge] = book.stays({ ...nights, where: { id: home.id } }).edges;
  if (edge) return { total: edge.node.total };
  return daysBetween(nights.from, nights.to) < home.min_nights
    ? { refusal: `The shortest stay here is ${counted(home.min_nights, 'night')}.` }
    : { refusal: 'Some of these nights are already booked.' };
}
