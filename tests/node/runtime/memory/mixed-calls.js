import { uuid } from '../../support/every-section.js';

const day = (n) => `2027-03-${String(1 + (n % 28)).padStart(2, '0')}`;
const week = { from: '2027-03-12', to: '2027-03-19' };
const orderBy = [{ field: 'amount' }];

/** Calls on the book of every-section.js. Each takes a number that never repeats, and leaves no row behind. */
export const acceptedCalls = [
  (book, n) => book.prices.find({ home: `home ${n}`, nights: n, date: day(n) }),
  (book, n) => book.prices.findMany([{ country: [`c${n}`, 'DE'] }, { guests: n }], { complete: true }),
  (book, n) => book.prices.explain({ nights: n }, { select: ['id'] }),
  (book, n) => book.prices.options({ home: `home ${n}` }, { fields: ['weekday'] }),
  (book, n) => book.prices.quote([{ facts: { weekday: 'fri' }, quantity: n }]),
  (book, n) => book.prices.search({ where: { amount: { lt: n } }, orderBy, select: ['id'], first: 2 }),
  (book, n) =>
    book.prices.upsert([
      { id: 'passing', home: `home ${n}`, country: `c${n}|DE`, currency: 'EUR', rank: -n, amount: n },
    ]),
  (book) => book.prices.remove(['passing']),
  ({ resources, calendar }, n) => {
    resources.upsert([{ id: `home ${n}`, name: `name ${n}` }]);
    resources.remove([`home ${n}`]);
    // A new resource has no listed days, so it came with a reservation of them all.
    calendar.cancel(`days:home ${n}:2027-03-01/2027-04-01`);
  },
  (book, n) => book.resources.facets({ where: { name: { ne: `${n}` } }, fields: ['beds'] }),
  (book, n) => book.resources.count({ free: { from: day(n), to: '2027-03-30' } }),
  (book, n) => book.resources.get(n),
  (book, n) => [...book.resources.pages({ first: 3, select: ['id'], where: { beds: { lt: n } } })],
  (book, n) => book.budget(n + 1).resources.list({ limit: 1 }),
  (book) => book.pin().dispose(),
  (book, n) => book.calendar.isAvailable({ resource: 'villa', from: day(n), to: '2027-03-30' }),
  (book, n) => book.calendar.freeSlots({ resource: 'loft', from: day(n), to: '2027-03-30' }),
  ({ calendar }, n) => {
    calendar.reserve({ id: `r${n}!`, resource: 'loft', ...week, guest: `guest ${n}` });
    calendar.move(`r${n}!`, { resource: 'villa' });
    calendar.cancel(`r${n}!`);
  },
  (book, n) => book.stays({ ...week, total: { lt: n }, select: ['id'] }),
  (book) => book.apply(book.changes()),
];

/** Calls that throw, with their codes: some in the runtime, some in the core, some half way through a write. */
export const refusedCalls = [
  ['INVALID_QUERY', (book, n) => book.prices.find({ home: `home ${n}`, nights: Number.NaN })],
  ['INVALID_CURSOR', (book, n) => book.prices.search({ after: `AQ${n}` })],
  ['UNKNOWN_RESOURCE', (book, n) => book.calendar.reserve({ id: 'x', resource: `home ${n}`, ...week })],
  ['UNAVAILABLE', (book, n) => book.calendar.reserve({ id: `x${n}`, resource: uuid, ...week })],
  ['OUT_OF_BOUNDS', (book) => book.calendar.move('r1', { to: '2030-01-01' })],
  ['INVALID_INPUT', (book, n) => book.prices.upsert([{ id: `x${n}`, home: `${n}`, amount: 1 }, { id: 'y' }])],
  [
    'CONFLICT',
    (book, n) =>
      book.apply({
        format: 1,
        prices: { upsert: [{ id: `x${n}`, home: `home ${n}`, amount: n }] },
        reservations: { upsert: [{ id: 'r1', resource: 'loft', ...week, seats: 1 }] },
      }),
  ],
];
