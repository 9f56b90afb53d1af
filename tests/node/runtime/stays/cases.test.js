import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertFails, nodesOf, openBuilt } from '../../support/books.js';

const nightly = (room, amounts, extra) =>
  amounts.map((amount, n) => ({ room, date: `2027-07-0${n + 1}`, amount, ...extra }));

function bookOf(prices, calendar) {
  const rooms = [...new Set(prices.map(({ room }) => room))];
  return openBuilt({
    timeZone: 'Europe/Berlin',
    prices: {
      source: prices,
      conditions: Object.keys(prices[0]).filter((name) => !['amount', 'available'].includes(name)),
    },
    resources: { source: rooms.map((id) => ({ id })) },
    calendar: { from: '2027-07-01', to: '2027-07-05', ...calendar },
    stays: { resource: 'room', date: 'date' },
  });
}

const sketch = (page) =>
  nodesOf(page).map(
    ({ resource, from, to, total }) => `${resource.id} ${from.slice(8)}-${to.slice(8)} ${total}`,
  );
const middle = { from: '2027-07-02', to: '2027-07-04' };
const within = { from: '2027-07-01', to: '2027-07-05' };

test('the day of leaving is not charged', async () => {
  const book = await bookOf(nightly('a', [10, 20, 40, 80]));
  assert.deepEqual(nodesOf(book.stays(middle)), [{ resource: { id: 'a' }, ...middle, total: '60' }]);
});

test('times of day are checked as given, and nights are local days', async () => {
  const book = await bookOf(nightly('a', [10, 20, 40, 80]));
  book.calendar.reserve({ resource: 'a', from: '2027-07-01T15:00', to: '2027-07-02T11:00' });
  assert.deepEqual(sketch(book.stays(middle)), []);
  assert.deepEqual(sketch(book.stays({ from: '2027-07-02T15:00', to: '2027-07-04T00:30' })), ['a 02-04 60']);
});

test('a night with no price, or two, leaves the resource out', async () => {
  const book = await bookOf([
    ...nightly('a', [1, 1]),
    ...nightly('b', [1, 1, 1]),
    ...nightly('b', [2, 2]),
    ...nightly('c', [3, 3, 3]),
  ]);
  assert.deepEqual(sketch(book.stays(middle)), ['c 02-04 6']);
});

test("flexible dates give each resource's cheapest free stay, the earliest of equals", async () => {
  const book = await bookOf([...nightly('a', [80, 40, 20, 10]), ...nightly('b', [25, 25, 25, 25])]);
  assert.deepEqual(sketch(book.stays({ within, nights: 2 })), ['a 03-05 30', 'b 01-03 50']);
  book.calendar.reserve({ resource: 'a', from: '2027-07-04', to: '2027-07-05' });
  assert.deepEqual(sketch(book.stays({ within, nights: 2 })), ['b 01-03 50', 'a 02-04 60']);
  assert.deepEqual(sketch(book.stays({ within, nights: 2, total: { lte: '59.99' } })), ['b 01-03 50']);
});

test('one table can be both the prices and the days', async () => {
  const rows = [
    ...nightly('a', [1, 2, 3, 4], { available: true }),
    ...nightly('b', [1, 1, 1], { available: true }),
  ];
  rows[0].available = false;
  const book = await bookOf(rows, { days: { source: rows, resource: 'room' } });
  assert.deepEqual(sketch(book.stays({ within, nights: 3 })), ['b 01-04 3', 'a 02-05 9']);
  assert.deepEqual(sketch(book.stays(within)), []);
});

test('totals in different currencies are never compared', async () => {
  const book = await bookOf([
    ...nightly('a', [1, 1, 1], { currency: 'EUR' }),
    ...nightly('b', [9, 9, 9], { currency: 'JPY' }),
  ]);
  assertFails(() => book.stays(middle), 'INVALID_QUERY');
  assertFails(() => book.stays({ ...middle, facts: { currency: ['EUR', 'JPY'] } }), 'INVALID_QUERY');
  assert.deepEqual(sketch(book.stays({ ...middle, facts: { currency: 'JPY' } })), ['b 02-04 18']);
});

test('a total beyond 64 bits is an error', async () => {
  const book = await bookOf(nightly('a', Array(4).fill('50000000000000000.01')));
  assertFails(() => book.stays(middle), 'LIMIT_EXCEEDED');
});

test('bad questions are refused', async () => {
  const book = await bookOf(nightly('a', [10, 20, 40, 80]));
  assertFails(() => book.stays({ from: '2027-07-04', to: '2027-07-06' }), 'OUT_OF_BOUNDS');
  assertFails(() => book.stays({ within: { ...within, from: '2027-06-30' }, nights: 1 }), 'OUT_OF_BOUNDS');
  assertFails(
    () => book.stays({ ...middle, after: book.resources.search().pageInfo.endCursor }),
    'INVALID_CURSOR',
  );
  assertFails(() => book.budget(4).stays({ ...middle, first: 5 }), 'LIMIT_EXCEEDED');
  const noNight = { from: '2027-07-02T09:00', to: '2027-07-02T17:00' };
  for (const query of [{}, noNight, { within }, { within, nights: 0 }, { ...middle, within, nights: 1 }]) {
    assertFails(() => book.stays(query), 'INVALID_QUERY');
  }
});

test('a write refuses the weekday cells that a build refuses', async () => {
  for (const rules of [false, true]) {
    const { prices } = await openBuilt({
      resources: { source: [{ id: 'hut' }] },
      calendar: { from: '2027-07-01', to: '2027-08-01' },
      prices: {
        source: [{ home: 'hut', date: null, day: 'fri', amount: 80 }],
        conditions: ['home', 'date', { name: 'day', rules }],
      },
      stays: { resource: 'home', date: 'date', weekday: 'day' },
    });
    const write = (day) => prices.upsert([{ id: 'weekend', home: 'hut', day, amount: 110 }]);
    for (const day of ['Sat', 'saturday', 'sat,sun', 'fri..sun'])
      assert.throws(() => write(day), { code: 'INVALID_INPUT', message: /weekday/ });
    for (const day of [null, '*', 'sat']) write(day);
    assert.equal(prices.get('weekend').day, 'sat');
  }
});
