// A change set means the same on every book that takes it, and nothing to one that refuses it.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { open } from 'ratebook';
import { assertFails, openBuilt, priceBook } from '../../support/books.js';
import { seededTest, times } from '../../support/random.js';

const year = { from: '2027-01-01', to: '2028-01-01' };
const july = (day) => `2027-07-${String(day).padStart(2, '0')}`;
const teas = [
  { tea: 'green', amount: '4.50' },
  { tea: 'black', amount: '6.00' },
];

test('changes by row number are refused on other rows, whatever differs', async () => {
  const book = await priceBook(teas);
  book.prices.remove(['2']);
  const others = [
    teas.toReversed(),
    [...teas, { tea: 'white', amount: '9.00' }],
    [teas[0], { tea: 'black', amount: '6.01' }],
    [
      { tea: 'green', amount: '6.00' },
      { tea: 'black', amount: '4.50' },
    ],
    teas.map((tea, index) => ({ id: index + 1, ...tea })).with(1, { id: 2, tea: 'white', amount: 1 }),
  ];
  for (const rows of others) {
    const other = await priceBook(rows);
    assertFails(() => other.apply(book.changes()), 'CONFLICT');
    assert.deepEqual(other.changes(), { format: 1 });
    const { origin, ...bare } = book.changes().prices;
    other.apply({ format: 1, prices: bare });
    assert.equal(other.prices.get('2'), undefined);
    assertFails(() => other.apply({ format: 1, prices: { origin: Number(origin) } }), 'INVALID_INPUT');
  }
});

test('the origin of row numbers survives a rebuild with other options, save and apply', async () => {
  const flipped = teas.map(({ tea, amount }) => ({ amount, tea }));
  let [book, replica] = [await priceBook(teas), await priceBook(flipped, { prefer: ['lowest'] })];
  const origins = new Set();
  for (const amount of ['5.00', '5.50', '7.00']) {
    book.prices.upsert([{ id: '1', tea: 'green', amount }]);
    replica.apply(JSON.parse(JSON.stringify(book.changes())));
    origins.add(book.changes().prices.origin).add(replica.changes().prices.origin);
    assert.equal(replica.prices.get('1').amount, amount);
    [book, replica] = [await open(book.save()), await open(replica.save())];
  }
  // Stored change sets hold this value, so every later release must work out the same.
  assert.deepEqual([...origins], ['317808324383079680']);
});

test('a snapshot of release 0.1.0 takes the changes of the same numbered rows, and learns their origin', async () => {
  const stored = await open(
    readFileSync(new URL('../../../fixtures/format-1/numbered.ratebook', import.meta.url)),
  );
  const [same, other] = [await priceBook(teas), await priceBook(teas.toReversed())];
  for (const book of [same, other]) book.prices.remove(['1']);
  assertFails(() => stored.apply(other.changes()), 'CONFLICT');
  stored.apply(same.changes());
  assert.deepEqual(stored.changes(), same.changes());
});

test('bookings of numbered resources are refused where those numbers are other resources', async () => {
  const hotel = (...names) =>
    openBuilt({ resources: { source: names.map((name) => ({ name })) }, calendar: year });
  const [book, same, other] = [
    await hotel('attic', 'loft'),
    await hotel('attic', 'loft'),
    await hotel('loft', 'attic'),
  ];
  book.calendar.reserve({ id: 'r', resource: '2', from: july(1), to: july(2) });
  same.apply(book.changes());
  assertFails(() => other.apply(book.changes()), 'CONFLICT');
});

test('a value that is gone does not limit the decimals of its column', async () => {
  const large = { id: 'large', amount: '999999999.00' };
  const fine = { id: 'fine', amount: '0.0000166667' };
  const ways = [
    (book) =>
      assertFails(
        () =>
          book.apply({
            format: 1,
            prices: { upsert: [large] },
            reservations: { upsert: [{ id: 'r', resource: 'none', from: july(1), to: july(2), seats: 1 }] },
          }),
        'UNKNOWN_RESOURCE',
      ),
    (book) => book.prices.upsert([large]) ?? book.prices.remove(['large']),
    (book) => book.prices.upsert([{ ...large, id: 'fine' }]),
  ];
  for (const leave of ways) {
    const book = await openBuilt({ prices: { source: [{ id: 'a', amount: '1.00' }] }, calendar: year });
    leave(book);
    const pinned = book.pin();
    const before = pinned.prices.list();
    book.prices.upsert([fine]);
    assert.deepEqual(book.prices.list({ orderBy: [{ field: 'amount' }] }), [
      fine,
      { id: 'a', amount: '1.0000000000' },
    ]);
    assertFails(() => book.prices.upsert([large]), 'INVALID_INPUT');
    assert.deepEqual(pinned.prices.list(), before);
  }
});

seededTest('a refused change set leaves a book answering as its twin does', 6, async (random) => {
  const price = (id) => ({
    id,
    size: random.pick([null, 'S', `new ${id}`]),
    currency: 'EUR',
    amount: `${random.int(1, 99)}.5`,
  });
  const options = {
    prices: {
      source: times(4, (n) => ({ id: n, size: 'SMLX'[n], currency: 'EUR', amount: n })),
      prefer: ['first'],
    },
    resources: { source: [{ id: 'a', rating: '4.5' }] },
    calendar: year,
  };
  const [book, twin] = [await openBuilt(options), await openBuilt(options)];
  const answers = ({ prices, resources, calendar, changes, info }) => [
    [prices.list(), prices.facets(), prices.options({}), prices.find({ size: 'S' }), prices.check()],
    [resources.facets(), resources.list({ free: { from: july(1), to: july(3) } })],
    [calendar.reservations.facets(), changes(), info.tables],
  ];
  for (let round = 0; round < 5; round++) {
    const booking = (id, resource) => ({ id, resource, from: july(1), to: july(2), seats: 1 });
    const set = {
      format: 1,
      prices: {
        upsert: times(random.pick([1, 700]), (n) => ({
          ...price(`x${n}`),
          currency: 'USD',
          amount: '1.23456',
        })),
        remove: ['0'],
      },
      resources: { upsert: [{ id: 'b', rating: '1.234' }] },
      reservations: { upsert: [booking('p', 'a'), booking('q', 'b'), booking('r', 'b')] },
    };
    assertFails(() => book.apply(set), 'UNAVAILABLE');
    assert.deepEqual(answers(book), answers(twin));
    const row = price(`later ${round}`);
    for (const each of [book, twin]) each.prices.upsert([row]);
  }
});

seededTest(
  'bookings from before and after a change of rules replay, whatever their ids',
  60,
  async (random) => {
    const room = () => ({
      id: 'a',
      seats: random.int(1, 3),
      least: random.int(1, 3),
      gap: random.pick([0, 0, 600]),
    });
    const rules = {
      capacity: { field: 'seats' },
      minNights: { field: 'least' },
      bufferMinutes: { field: 'gap' },
    };
    const options = { resources: { source: [room()] }, calendar: { ...year, rules } };
    const [book, replica] = [await openBuilt(options), await openBuilt(options)];
    for (const [step, id] of random.shuffle(times(16, (n) => `r${n}`)).entries()) {
      if (step === 8) book.resources.upsert([room()]);
      const day = random.int(1, 10);
      const booking = { id, resource: 'a', from: july(day), to: july(day + random.int(1, 3)) };
      if (book.calendar.isAvailable(booking)) book.calendar.reserve(booking);
    }
    replica.apply(book.changes());
    assert.deepEqual(replica.changes(), book.changes());
  },
);

test('a booking that only the new rules allow must also fit the new capacity', async () => {
  const rules = { capacity: { field: 'seats' }, minNights: { field: 'least' } };
  const options = { resources: { source: [{ id: 'a', seats: 2, least: 3 }] }, calendar: { ...year, rules } };
  const [book, server] = [await openBuilt(options), await openBuilt(options)];
  book.resources.upsert([{ id: 'a', seats: 1, least: 1 }]);
  book.calendar.reserve({ id: 'short', resource: 'a', from: july(1), to: july(2) });
  server.calendar.reserve({ id: 'long', resource: 'a', from: july(1), to: july(4) });
  assertFails(() => server.apply(book.changes()), 'UNAVAILABLE', { id: 'short', conflicts: ['long'] });
});
