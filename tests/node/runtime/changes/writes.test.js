import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { assertFails, openBuilt, priceBook } from '../../support/books.js';
import { seededTest, times } from '../../support/random.js';
import { comparePrices } from '../models/compare-prices.js';
import { compareResources } from '../models/compare-table.js';
import { randomPrices } from '../models/random-prices.js';
import { randomTable, writeRandomly } from '../models/random-tables.js';
import { NaiveTable } from '../models/table.js';

seededTest('changes replay on another book, and a saved book opens as it was', 8, async (random, seed) => {
  const [priced, listed] = [randomPrices(random, 40), randomTable(random, 150)];
  const resources = new NaiveTable(listed.types, listed.rows);
  const snapshot = await build({
    prices: priced.options,
    resources: { source: listed.rows, fields: listed.types },
  });
  const [book, replica] = [await open(snapshot), await open(snapshot)];
  const count = [3, 60, 900][seed % 3];
  writeRandomly(random, priced, [book.prices, priced.model], count);
  writeRandomly(random, listed, [book.resources, resources], count);

  const changes = book.changes();
  const gone = listed.rows.map(({ id }) => id).filter((id) => !resources.byId.has(id));
  assert.deepEqual((changes.resources?.remove ?? []).toSorted(), gone.toSorted());
  assert.deepEqual(JSON.parse(JSON.stringify(changes)), changes);
  replica.apply(changes);
  const saved = await open(book.save());
  assert.deepEqual(saved.changes(), { format: 1 });
  for (const copy of [replica, saved]) {
    comparePrices(random, copy, priced.model, priced, 2);
    compareResources(random, copy, resources, listed, 4);
  }
});

const teas = [
  { id: 'green', tea: 'green', grams: 100, amount: '4.50' },
  { id: 'black', tea: 'black', grams: 250, amount: '6.00' },
];

test('every read sees a new value and a finer decimal at once', async () => {
  const book = await priceBook(teas);
  const { prices } = book;
  const before = book.pin();
  const white = { id: 'white', tea: 'white', grams: 175, amount: '4.505' };
  prices.upsert([white]);
  assert.deepEqual(prices.find({ tea: 'white' }).price, white);
  assert.deepEqual(prices.options().tea.at(-1), { value: 'white', count: 1, minAmount: '4.505' });
  assert.deepEqual(
    prices.facets().grams.map(({ value }) => value),
    [100, 175, 250],
  );
  assert.deepEqual(
    prices.list({ orderBy: [{ field: 'amount' }] }).map(({ amount }) => amount),
    ['4.500', '4.505', '6.000'],
  );
  assert.equal(before.prices.get('green').amount, '4.50');
});

test('upsert replaces whole rows, remove ignores unknown ids, and undone changes are no changes', async () => {
  const book = await priceBook(teas);
  book.prices.upsert([
    { id: 'green', amount: 5 },
    { id: 'new', amount: 1 },
  ]);
  book.prices.remove(['black', 'new', 'never there']);
  const green = { id: 'green', tea: null, grams: null, amount: '5.00' };
  assert.deepEqual(book.changes(), { format: 1, prices: { upsert: [green], remove: ['black'] } });
  book.prices.upsert(teas);
  assert.deepEqual(book.changes(), { format: 1 });
});

test('where the first row wins, a row that was removed and added again comes last on a replica too', async () => {
  const snapshot = await build({ prices: { source: teas, prefer: ['first'] } });
  const [book, replica] = [await open(snapshot), await open(snapshot)];
  book.prices.remove(['green']);
  book.prices.upsert(teas);
  replica.apply(book.changes());
  const facts = { tea: ['green', 'black'], grams: [100, 250] };
  for (const { prices } of [book, replica]) assert.equal(prices.find(facts).price.id, 'black');
});

test('a write or a change set with one bad row changes nothing', async () => {
  const book = await openBuilt({ prices: { source: teas }, resources: { source: teas } });
  const good = { id: 'green', amount: '1.2345' };
  const faults = [
    [{ id: 'x', amount: 'cheap' }, 'INVALID_INPUT'],
    [{ id: 'x', amount: 1, grams: 0.5 }, 'INVALID_INPUT'],
    [{ amount: 1 }, 'INVALID_INPUT'],
    [good, 'INVALID_INPUT'],
    [{ id: 'x', amount: 1, gram: 1 }, 'UNKNOWN_FIELD'],
  ];
  for (const [bad, code] of faults) {
    assertFails(() => book.prices.upsert([good, bad]), code);
    const prices = { upsert: [good], remove: ['black'] };
    assertFails(
      () => book.apply({ format: 1, prices, resources: { upsert: [good, bad], remove: [] } }),
      code,
    );
  }
  assertFails(() => book.prices.upsert([good, { id: 'no amount' }]), 'INVALID_INPUT');
  assertFails(() => book.apply({ format: 1, prices: 'all' }), 'INVALID_INPUT');
  assertFails(() => book.apply({ format: 2 }), 'UNSUPPORTED_VERSION');
  assert.deepEqual(book.prices.list(), teas.toReversed());
  assert.deepEqual(book.changes(), { format: 1 });
});

test('a pinned view is read-only, and ends with dispose', async () => {
  const book = await priceBook(teas);
  const view = book.pin();
  assertFails(() => view.prices.remove(['green']), 'INVALID_QUERY');
  view.dispose();
  assertFails(() => view.prices.count(), 'DISPOSED');
  assert.equal(book.prices.count(), 2);
  book.dispose();
  assertFails(() => book.prices.find({}), 'DISPOSED');
});

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

test('a long-lived book does not grow, though views and page iterators are abandoned', async () => {
  const generation = (round) =>
    times(600, (n) => ({ id: `${n}`, note: `${round}/${n}/`.padEnd(400, `${n}`), amount: n }));
  const book = await priceBook(generation(0));
  async function churn(from, to) {
    for (let round = from; round < to; round++) {
      book.prices.upsert(generation(round));
      book.pin().prices.count();
      book.prices.pages({ first: 1 }).next();
      book.prices.pages({ first: 1 });
      if (round % 5) continue;
      await nextTurn();
      collectGarbage();
      await nextTurn();
    }
    return book.info.memoryBytes;
  }
  const settled = await churn(1, 25);
  // Keeping the next hundred generations would take 24 MB.
  assert.ok((await churn(25, 125)) - settled < 4_000_000);
});

test('a long replay for one resource applies whole, or not at all', async () => {
  const options = {
    resources: { source: [{ id: 'a' }] },
    calendar: { from: '2027-01-01', to: '2028-01-01' },
  };
  const [offline, server, taken] = await Promise.all([1, 2, 3].map(() => openBuilt(options)));
  const hour = (n) => new Date(Date.UTC(2027, 0, 1, n));
  const booking = (id, n) => ({ id, resource: 'a', from: hour(n), to: hour(n + 1) });
  for (let n = 0; n < 2000; n++) offline.calendar.reserve(booking(n, n));
  server.apply(offline.changes());
  assert.deepEqual(server.changes(), offline.changes());

  taken.calendar.reserve(booking('walk-in', 1999));
  assertFails(() => taken.apply(offline.changes()), 'UNAVAILABLE', { id: '1999' });
  assert.equal(taken.calendar.reservations.count(), 1);
});

test('a resource that is removed and added again keeps its listed days, and the change replays', async () => {
  const day = (date, available) => ({ resource: 'hut', date, available });
  const options = { calendar: { days: { source: [day('2027-07-01', true), day('2027-07-02', false)] } } };
  const [book, replica] = [await openBuilt(options), await openBuilt(options)];
  book.resources.remove(['hut']);
  book.resources.upsert([{ id: 'hut' }, { id: 'new' }]);
  replica.apply(book.changes());
  const free = (from, to) =>
    [book, replica].map(({ resources }) => resources.list({ free: { from, to } }).map(({ id }) => id));
  assert.deepEqual(free('2027-07-01', '2027-07-02'), [['hut'], ['hut']]);
  assert.deepEqual(free('2027-07-02', '2027-07-03'), [[], []]);
});
