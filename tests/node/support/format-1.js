// What the book of every-section.js answers, worked out from its input. None of it depends on a snapshot's bytes.
import assert from 'node:assert/strict';
import { assertFails, idsOf, nodesOf } from './books.js';
import { uuid } from './every-section.js';

const totalsOf = (page) => nodesOf(page).map(({ resource, total }) => `${resource.id} ${total}`);
const weekend = { from: '2027-03-05', to: '2027-03-08' };

function assertPrices({ prices }) {
  const found = (facts) => prices.find(facts, { complete: true }).price;
  assert.deepEqual(found({ home: 'loft', country: 'AT', date: '2027-03-31' }), {
    ...{
      id: 'spring',
      home: 'loft',
      country: { in: ['DE', 'AT'] },
      since: '2027-03-20',
      until: '2027-04-01',
    },
    ...{ weekday: null, min_nights: null, guests_from: null, guests_to: null, member: null },
    ...{ rank: 3, currency: 'EUR', amount: '-0.01' },
  });
  const amounts = [
    [{ home: 'loft', country: 'AT', date: '2027-04-01' }, '80.00'],
    [{ weekday: 'sat' }, '110.50'],
    [{ home: 'villa', weekday: 'sat', nights: 3 }, '70.25'],
    [{ home: 'villa', weekday: 'sat', nights: 2 }, '110.50'],
    [{ country: 'FR', guests: 4, member: true }, '12345678901.99'],
    [{ country: 'FR', guests: 5, member: true }, '80.00'],
    [{ country: 'DE', guests: 4, member: true }, '80.00'],
  ];
  for (const [facts, amount] of amounts) assert.equal(found(facts).amount, amount);
  assert.equal(prices.quote([{ facts: { weekday: 'fri' }, quantity: 3 }]).total, '331.50');
}

function assertResources({ resources }) {
  const empty = { name: null, area: null, pets: null, built: null, checked: null, open: null };
  assert.deepEqual(resources.list(), [
    { ...empty, id: '7', name: 'Seven', beds: 2, open: 'mon 09:00-12:00' },
    { ...empty, id: uuid, beds: 1, area: '9.25' },
    {
      ...empty,
      id: 'loft',
      name: 'Loft',
      beds: 2,
      area: '48.00',
      pets: false,
      checked: '2027-01-05T10:00:00.123Z',
    },
    {
      ...empty,
      id: 'villa',
      name: 'Vila Açores 🏠',
      beds: 6,
      area: '120.50',
      pets: true,
      built: '1969-12-31',
    },
  ]);
}

function assertCalendar({ calendar }) {
  const rows = calendar.reservations.list({ orderBy: [{ field: 'from' }] });
  assert.deepEqual(
    rows.map(({ resource, from, to, guest }) => [resource, from.slice(5, 16), to.slice(5, 16), guest]),
    [
      ['villa', '03-01T23:00', '03-04T23:00', 'Zoë'],
      [uuid, '03-09T23:00', '03-31T22:00', null],
      ['villa', '03-22T09:00', '03-22T11:00', null],
      ['loft', '03-27T14:00', '03-28T09:00', null],
      ['villa', '03-29T08:00', '03-29T10:00', null],
    ],
  );
  const refusals = [
    ['booked', 'villa', '2027-03-02', '2027-03-03'],
    ['buffer', 'villa', '2027-03-05T00:29', '2027-03-06'],
    ['capacity', 'loft', '2027-03-01', '2027-03-02', 3],
    ['maxNights', 'loft', '2027-03-01', '2027-03-16'],
    ['checkInDays', 'loft', '2027-03-03', '2027-03-04'],
    ['hours', '7', '2027-03-01T11:00', '2027-03-01T12:01'],
  ];
  for (const [reason, resource, from, to, seats] of refusals)
    assertFails(() => calendar.reserve({ resource, from, to, seats }), 'UNAVAILABLE', { reason });
  assert.deepEqual(calendar.freeSlots({ resource: '7', from: '2027-03-22', to: '2027-03-30' }), [
    { from: '2027-03-22T08:00:00.000Z', to: '2027-03-22T11:00:00.000Z' },
    { from: '2027-03-29T07:00:00.000Z', to: '2027-03-29T10:00:00.000Z' },
  ]);
}

/** Asserts the answers of the book as it was built. */
export function assertAnswers(book) {
  assert.equal(book.info.timeZone, 'Europe/Berlin');
  assertPrices(book);
  assertResources(book);
  assertCalendar(book);
  assert.deepEqual(totalsOf(book.stays({ from: '2027-03-06', to: '2027-03-09' })), [
    'villa 210.75',
    `${uuid} 270.50`,
    'loft 270.50',
  ]);
}

const ordered = (table, field, direction) => (book, page) =>
  table(book).search({ orderBy: [{ field, direction }], ...page });
const resources = (field, direction) => ordered((book) => book.resources, field, direction);

/** For each cursor: the search whose first row it names, and what follows that row. */
export const cursorCases = {
  decimal: [ordered((book) => book.prices, 'amount', 'desc'), ['weekend', 'base', 'long', 'twin', 'spring']],
  string: [resources('name'), ['7', 'villa', uuid]],
  integer: [resources('beds', 'desc'), ['7', 'loft', uuid]],
  boolean: [resources('pets'), ['villa', '7', uuid]],
  date: [resources('built'), ['7', uuid, 'loft']],
  datetime: [resources('checked'), ['7', uuid, 'villa']],
  null: [
    (book, page) => book.resources.search({ where: { pets: null }, orderBy: [{ field: 'pets' }], ...page }),
    [uuid],
  ],
  reservations: [
    (book, page) => book.calendar.reservations.search({ where: { id: { in: ['r1', 'r2'] } }, ...page }),
    ['r2'],
  ],
  stays: [(book, page) => book.stays({ ...weekend, ...page }), ['loft 301.00']],
};

export function assertCursors(book, cursors) {
  for (const [name, [search, following]] of Object.entries(cursorCases)) {
    const page = search(book, { after: cursors[name] });
    assert.deepEqual(name === 'stays' ? totalsOf(page) : idsOf(page), following, name);
  }
}

/** One change of every kind. */
export function change({ prices, resources, calendar }) {
  prices.remove(['club']);
  prices.upsert([
    { id: 'late', home: 'loft', country: '!DE|AT', rank: 9, currency: 'EUR', amount: '60.125' },
  ]);
  resources.upsert([{ id: 'barn', beds: 3, built: '1900-01-01' }]);
  resources.remove(['7']);
  calendar.move('r2', { from: '2027-03-12', to: '2027-03-14' });
  calendar.cancel('r1');
  calendar.reserve({
    id: 'r3',
    resource: 'villa',
    from: '2027-03-02',
    to: '2027-03-03',
    seats: 2,
    guest: 'Åsa',
  });
  const [cleaning] = calendar.reservations.list({ where: { resource: 'villa', from: { gt: '2027-03-28' } } });
  calendar.move(cleaning.id, { from: '2027-03-30T10:00', to: '2027-03-30T12:00' });
}

/** Asserts the answers of the book after `change`. */
export function assertChanged({ prices, resources, calendar }) {
  const amountOf = (facts) => prices.find(facts, { complete: true }).price.amount;
  assert.equal(amountOf({ country: 'FR', guests: 4, member: true }), '5.000');
  assert.equal(amountOf({ home: 'loft', country: 'FR' }), '60.125');
  assert.deepEqual(idsOf(resources.search()), [uuid, 'barn', 'loft', 'villa']);
  assert.deepEqual(
    calendar.reservations.list({ where: { id: { gte: 'r' } }, select: ['id', 'from', 'guest'] }),
    [
      { id: 'r2', from: '2027-03-11T23:00:00.000Z', guest: null },
      { id: 'r3', from: '2027-03-01T23:00:00.000Z', guest: 'Åsa' },
    ],
  );
  const isFree = (day) =>
    calendar.isAvailable({ resource: 'villa', from: `${day}T10:00`, to: `${day}T11:00` });
  assert.deepEqual(['2027-03-29', '2027-03-30'].map(isFree), [true, false]);
}
