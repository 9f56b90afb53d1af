// Snapshots of March 2027 whose blocks come from a feed or from `days`.
import { join, march, snapshot } from './scene.js';

const timeOf = (when) =>
  typeof when === 'number'
    ? `;VALUE=DATE:${march(when).replaceAll('-', '')}`
    : `:202703${when.replace(':', '')}00Z`;

/** A feed of `{ uid: [from, to] }`. A number is a day of March, and `'04T10:00'` a time in UTC. */
export function feed(events) {
  const lines = Object.entries(events).flatMap(([uid, [from, to]]) => [
    'BEGIN:VEVENT',
    `UID:${uid}`,
    `DTSTART${timeOf(from)}`,
    `DTEND${timeOf(to)}`,
    'END:VEVENT',
  ]);
  return ['BEGIN:VCALENDAR', 'VERSION:2.0', ...lines, 'END:VCALENDAR', ''].join('\r\n');
}

/** A snapshot in which a feed blocks resource `a`. With `others`, a second feed blocks `c`, and there is a `d`. */
export function fed(events, { calendar, others, ...rest } = {}) {
  const ical = [{ resource: 'a', source: feed(events) }];
  if (others) ical.push({ resource: 'c', source: feed(others) });
  const resources = others && ['a', 'b', 'c', 'd'];
  return snapshot({ resources, calendar: { ical, ...calendar }, onWarning() {}, ...rest });
}

/** A snapshot from `days` in which these days of resource `a` are closed. */
export function listed(closed) {
  const source = Array.from({ length: 31 }, (_, index) => ({
    resource: 'a',
    date: march(index + 1),
    available: !closed.includes(index + 1),
  }));
  return snapshot({ resources: ['a'], calendar: { days: { source } } });
}

/** The id of a feed's block. */
export function blockOf({ book }, uid) {
  return book.calendar.reservations.list({ limit: 1000 }).find(({ id }) => id.includes(`:${uid}:`)).id;
}

/** Adopts a snapshot, and gives its shared calendar. */
export async function publish(store, bytes) {
  const publisher = await join(await bytes, store);
  await publisher.adopt();
  return publisher;
}

/** The nights of March that a new book on this snapshot would not sell, asked one at a time. */
export async function takenNights(store, bytes, resource = 'a', first = 1) {
  const nights = [];
  const reader = await join(await bytes, store);
  for (let day = first; day < 31; day++) {
    if (!(await reader.isAvailable({ resource, from: march(day), to: march(day + 1) }))) nights.push(day);
  }
  return nights;
}
