import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertFails, priceBook } from '../support/books.js';
import { bookOf, pricesAt, sheet } from './support.js';

const banded = (lines, options) => bookOf({ bands: true }, lines, options);

test('a range with `above` leaves out its start, and alone the highest that is passed wins', async () => {
  const ranges = await bookOf({ above: 'low', through: 'high' }, ['0 = 2 = 1', '2 = 5 = 2']);
  assert.deepEqual(pricesAt(ranges, [0, 0.1, 2, 2.001, 5, 6]), ['none', 1, 1, 2, 2, 'none']);
  assert.deepEqual(pricesAt(await bookOf({ above: 'low' }, ['0 = 1', '2 = 2']), [0, 2, 9]), ['none', 1, 2]);

  const dated = await bookOf({ above: 'low' }, ['2027-03-31 = 1']);
  assert.deepEqual(pricesAt(dated, ['2027-03-31T23:59', '2027-04-01']), ['none', 1]);
});

test('bands are read as people write them, and both ends count', async () => {
  const cases = [
    ['10-49', [10, 49], [9, 50]],
    ['10 – 49', [10, 49], [9.9, 49.1]],
    ['50+', [50, 1e9], [49]],
    ['up to 5', [0, 5], [5.1]],
    ['over 5', [5.1], [5]],
    ['≤2', [2], [2.01]],
    ['0 - 0.5 kg', [0, 0.5], [0.51]],
    ['2-3 DAYS', [2, 3], [1, 4]],
    ['14+ DAYS', [14], [13]],
    ['010-067', [10, '010', '067'], [9, '068']],
    ['1, 3-4; 9+', [1, 3, 4, 9], [2, 5]],
    ['2027-06-01 - 2027-06-30', ['2027-06-01', '2027-06-30T23:59'], ['2027-05-31T23:59', '2027-07-01']],
  ];
  for (const [band, inside, outside] of cases) {
    const [built, written] = [await banded([`${band} = 1`]), await banded([`${band} = 2`])];
    written.prices.upsert([{ id: '1', x: band, amount: 1 }]);
    const expected = [...inside.map(() => 1), ...outside.map(() => 'none')];
    for (const book of [built, written])
      assert.deepEqual(pricesAt(book, [...inside, ...outside]), expected, band);
  }
});

test('a shared end belongs to the lower band for as long as there is one', async () => {
  const book = await banded(['10-20 = 2', '0-10 = 1', '20+ = 3']);
  const before = book.pin();
  book.prices.remove(['2']);
  assert.deepEqual(pricesAt(before, [10, 10.5, 20]), [1, 2, 2]);
  assert.deepEqual(before.prices.get('1').x, { gte: 10, lte: 20 });
  assert.deepEqual(pricesAt(book, [10]), [2]);
  book.prices.upsert([{ id: 'new', x: 'up to 10', amount: 4 }]);
  assert.deepEqual(pricesAt(book, [10]), [4]);
});

test('all of a shared day belongs to the earlier band', async () => {
  const book = await banded(['2027-06-01 - 2027-06-30 = 1', '2027-06-30 - 2027-07-31 = 2']);
  assert.deepEqual(pricesAt(book, ['2027-06-30', '2027-06-30T18:00', '2027-07-01T00:00']), [1, 1, 2]);
});

test("a band keeps an end that only another product's band shares", async () => {
  const source = sheet('sku kg', 'a = 0-10 = 1', 'b = 10-20 = 2');
  const { prices } = await priceBook(source, { conditions: ['sku', { name: 'kg', bands: true }] });
  assert.equal(prices.find({ sku: 'b', kg: 10 }).price.amount, '2');
});

test('the corner of a grid of bands belongs to the lowest cell', async () => {
  const source = sheet('w h', '0-1 = 0-1 = 1', '1-2 = 0-1 = 2', '0-1 = 1-2 = 3', '1-2 = 1-2 = 4');
  const { prices } = await priceBook(source, {
    conditions: ['w', 'h'].map((name) => ({ name, bands: true })),
  });
  assert.equal(prices.find({ w: 1, h: 1 }).price.amount, '1');
  assert.deepEqual(prices.check(), { ties: [], gaps: [], truncated: false });
});

test('nested bands tie, unless the narrowest or the highest is preferred', async () => {
  const lines = ['10+ = 3', '50+ = 2', '60-70 = 1'];
  assert.deepEqual(pricesAt(await banded(lines), [10, 50]), [3, 'ambiguous']);
  assert.deepEqual(pricesAt(await banded(lines, { prefer: ['narrowest'] }), [10, 50, 65]), [3, 2, 1]);
  assert.deepEqual(pricesAt(await banded(lines, { prefer: ['highest'] }), [10, 50, 65]), [3, 3, 3]);

  const codes = await bookOf(
    { from: 'low', through: 'high' },
    ['AA = ZZ = 1', 'CA = CZ = 2', 'CA = CF = 3'],
    {
      prefer: ['narrowest'],
    },
  );
  assert.deepEqual(pricesAt(codes, ['BB', 'CK', 'CB']), [1, 2, 3]);
});

test('values that mean no limit are open ends, in a source and in a write', async () => {
  const book = await bookOf({ from: 'low', through: 'high', open: [0, -1] }, ['0 = 9 = 1', '10 = -1 = 2']);
  assert.deepEqual(pricesAt(book, [-5, 9, 1e6]), [1, 1, 2]);
  book.prices.upsert([{ id: '2', low: 20, high: '0.0', amount: 3 }]);
  assert.deepEqual(book.prices.get('2'), { id: '2', low: 20, high: null, amount: '3' });
});

test('graduated tiers count each shared unit once', async () => {
  const book = await banded(['0-100 = 2', '100-500 = 1', '500+ = 0'], {
    quantityCondition: 'x',
    tiers: 'graduated',
  });
  const totals = [100, 101, 600].map((quantity) => book.prices.quote([{ quantity }]).total);
  assert.deepEqual(totals, ['200', '201', '600']);
});

test('a band is a fact if it lies within one choice, or between two', async () => {
  const book = await banded(['0-10 = 1', '10-20 = 2', '30+ = 3']);
  const bands = [{ gt: 10, lte: 20 }, { gte: 12, lt: 15 }, { gt: 20, lt: 30 }, [{ gte: 40 }]];
  assert.deepEqual(pricesAt(book, bands), [2, 2, 'none', 3]);
  assert.equal(book.total({ lines: [{ facts: { x: bands[0] } }] }).total, '2.00');
  for (const x of [{ gte: 10, lte: 20 }, { gte: 25 }])
    assertFails(() => book.prices.find({ x }), 'INVALID_QUERY');
});

test('check names a row of an older list that a newer list does not replace', async () => {
  const source = sheet(
    'min since',
    ...['1 = 2026-01-01 = 10', '100 = 2026-01-01 = 8', '1 = 2027-01-01 = 12', '50 = 2027-01-01 = 11'],
  );
  const conditions = [
    { name: 'quantity', from: 'min' },
    { name: 'date', from: 'since' },
  ];
  const book = await priceBook(source, { conditions });
  const { outlived } = book.prices.check();
  assert.deepEqual([...new Set(outlived.map(({ condition, ids }) => `${condition} ${ids[0]}`))], ['date 2']);
  assert.equal(book.prices.find(outlived[0].facts).price.amount, '8');
  assert.deepEqual(
    book.check().outlived,
    outlived.map((finding) => ({ table: 'prices', ...finding })),
  );

  const byDate = await priceBook(source, { conditions: conditions.toReversed() });
  assert.deepEqual([byDate.prices.check().outlived, byDate.check().outlived], [undefined, []]);
});
