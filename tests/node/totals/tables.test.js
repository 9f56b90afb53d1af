// Lookups and adjustments are tables of prices, and `quote` obeys what a table says of itself.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from 'ratebook';
import { assertFails, openBuilt } from '../support/books.js';
import { line, rows, step } from './support.js';

const shop = () =>
  openBuilt({
    prices: { source: rows('id,amount; pen,80.00') },
    lookups: [
      {
        name: 'groups',
        source: rows('id,customer,group; c1,ann,trade'),
        conditions: ['customer'],
        gives: ['group'],
        required: false,
      },
    ],
    adjustments: [
      step('discount', 'offer', 'id,group,amount; share,trade,12.5%; money,club,12.5'),
      step('tax', 'vat', 'id,amount; full,20%'),
    ],
  });
const totalFor = (book, facts) => book.total({ facts, lines: [{}] }).total;

test('a percent cell keeps its sign through every read', async () => {
  const { tables } = await shop();
  const share = { id: 'share', group: 'trade', amount: '12.5%' };
  assert.deepEqual(Object.keys(tables), ['groups', 'offer', 'vat']);
  assert.deepEqual(tables.offer.get('share'), share);
  assert.deepEqual(tables.offer.find({ group: 'trade' }).price, share);
  assert.deepEqual(tables.offer.explain({ group: 'trade' }).price, share);
  assert.deepEqual(
    tables.offer
      .findMany([{ group: 'club' }, { group: 'trade' }], { select: ['amount'] })
      .map(({ price }) => price),
    [{ amount: '12.5' }, { amount: '12.5%' }],
  );
  assert.deepEqual(tables.offer.list(), [{ id: 'money', group: 'club', amount: '12.5' }, share]);
  assert.deepEqual(tables.offer.search({ last: 1 }).edges[0].node, share);
  assert.deepEqual(
    tables.offer.options({}).group.map(({ minAmount }) => minAmount),
    [null, null],
  );
  assert.deepEqual(tables.vat.get('full'), { id: 'full', amount: '20' });
  assert.deepEqual(tables.groups.find({ customer: 'ann' }).price, {
    id: 'c1',
    customer: 'ann',
    group: 'trade',
  });
});

test('a write can turn money into a percentage and back, and change sets and snapshots carry it', async () => {
  const [book, replica] = [await shop(), await shop()];
  const totals = (view) => [{ customer: 'ann' }, { group: 'club' }].map((facts) => totalFor(view, facts));
  const before = book.pin();
  assert.deepEqual(totals(book), ['84.00', '81.00']);

  const swapped = [
    { id: 'money', group: 'club', amount: '12.5%' },
    { id: 'share', group: 'trade', amount: '12.5' },
  ];
  book.tables.offer.upsert(swapped);
  book.tables.vat.upsert([{ id: 'full', amount: '10%' }]);
  assert.deepEqual(book.changes(), {
    format: 1,
    offer: { upsert: swapped, remove: [] },
    vat: { upsert: [{ id: 'full', amount: '10' }], remove: [] },
  });
  replica.apply(JSON.parse(JSON.stringify(book.changes())));
  for (const view of [book, replica, await open(book.save())]) {
    assert.deepEqual(view.tables.offer.list(), swapped);
    assert.deepEqual(totals(view), ['74.25', '77.00']);
  }
  assert.deepEqual(totals(before), ['84.00', '81.00']);
});

test('a write that a build would refuse changes nothing', async () => {
  const book = await shop();
  const good = { id: 'new', group: 'staff', amount: '1%' };
  for (const amount of ['-1', '-1%', '%', '5%%', null])
    assertFails(() => book.tables.offer.upsert([good, { id: 'bad', amount }]), 'INVALID_INPUT');
  assertFails(() => book.prices.upsert([{ id: 'pen', amount: '5%' }]), 'INVALID_INPUT');
  assertFails(
    () =>
      book.apply({ format: 1, offer: { upsert: [good] }, vat: { upsert: [{ id: 'full', amount: 'high' }] } }),
    'INVALID_INPUT',
  );
  assert.deepEqual(book.changes(), { format: 1 });
});

const tiered = async (options, text = 'most,fee,amount; 10,2,10; 20,3,5; ,3,5') =>
  (
    await openBuilt({
      prices: {
        source: rows(text),
        conditions: [{ name: 'seats', upTo: 'most' }],
        quantityCondition: 'seats',
        ...options,
      },
    })
  ).prices;
const quoted = (prices, quantities, options) =>
  prices
    .quote(
      quantities.map((quantity) => ({ quantity })),
      options,
    )
    .lines.map(({ total }) => Number(total));

test('a quote obeys the tiers, flat and per of its table', async () => {
  const graduated = await tiered({ tiers: 'graduated', flat: 'fee' });
  assert.deepEqual(quoted(graduated, [0, 10, 11, 21]), [2, 102, 110, 163]);
  assert.deepEqual(quoted(graduated, [0, 10, 11, 21], { tiers: 'volume' }), [2, 102, 58, 108]);
  assert.deepEqual(quoted(await tiered({ per: 'line' }), [3, 11]), [10, 5]);
});

test('a quote guesses that a list counts units only if the list says nothing', async () => {
  const list = (options) =>
    tiered({ conditions: [{ name: 'seats', from: 'least' }], ...options }, 'least,amount; 1,2; 101,1');
  assert.deepEqual(quoted(await list(), [150], { tiers: 'graduated' }), [250]);
  const stated = await list({ tiers: 'graduated' });
  assertFails(() => quoted(stated, [150]), 'NO_PRICE', { line: 1 });
  stated.upsert([{ id: '1', least: 0, amount: 2 }]);
  assert.deepEqual(quoted(stated, [150]), [251]);
});

test('a quote refuses what only a total can work out', async () => {
  const { tables } = await shop();
  const quotes = [
    ...(
      await Promise.all(
        [{ times: { fact: 'days' } }, { pool: 'team' }, { per: 'order' }].map((options) => tiered(options)),
      )
    ).map((prices) => () => quoted(prices, [1])),
    () => tables.offer.quote([line({ group: 'trade' })]),
    () => tables.vat.quote([{}]),
    () => tables.groups.quote([line({ customer: 'ann' })]),
  ];
  for (const quote of quotes) assertFails(quote, 'INVALID_QUERY', { message: /total/ });
});
