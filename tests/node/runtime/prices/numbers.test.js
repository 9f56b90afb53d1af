// Long numbers: totals at the edge of 64 bits, and the noise of doubles.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertFails, nodesOf, openBuilt, priceBook } from '../../support/books.js';
import { built, csv } from '../../support/building.js';
import { given, seededTest, times } from '../../support/random.js';
import { formatUnits, toUnits } from '../models/values.js';

const MOST = 2n ** 63n - 1n;

seededTest('a total is exact whenever it fits once it is rounded', 30, async (random) => {
  // Ending in 5 keeps the digits away from those of a noisy double, and makes halves.
  const number = (digits) => {
    const units = BigInt(`${times(digits - 1, () => random.int(1, 8)).join('')}5`);
    const decimals = random.int(0, 12);
    return formatUnits(units, decimals, decimals);
  };
  const amount = random.pick(['', '-']) + number(random.int(1, 18));
  const { prices } = await priceBook([{ amount }]);
  for (const quantity of times(20, () => number(random.int(1, 19)))) {
    const scale = random.int(0, 12);
    const exact = toUnits(amount.replace('-', '')) * toUnits(quantity);
    const step = 10n ** BigInt(24 - scale);
    const units = (exact + step / 2n) / step;
    const shortest = formatUnits(units, scale, scale).replace(/(\.\d*?)0+$/, '$1');
    const total = () => prices.quote([{ quantity }], { scale, rounding: 'half-up' }).total;
    given({ amount, quantity, scale }, () => {
      if (BigInt(shortest.replace('.', '')) > MOST) return assertFails(total, 'LIMIT_EXCEEDED');
      assert.equal(total(), formatUnits(amount.startsWith('-') ? -units : units, scale, scale));
    });
  }
});

test('the parts of a graduated line keep all their digits, and only the line is rounded', async () => {
  const rows = [
    { low: 0, amount: '0.083333333333' },
    { low: 500, amount: '0.016666666667' },
  ];
  const { prices } = await priceBook(rows, { conditions: [{ name: 'quantity', from: 'low' }] });
  const [line] = prices.quote([{ quantity: '1244.000277777778' }], { tiers: 'graduated', scale: 2 }).lines;
  assert.deepEqual(
    [line.total, ...line.tiers.map(({ total }) => total)],
    ['54.07', '41.666666666500', '12.400004629877633425925926'],
  );
});

test('a sum may pass the limit on its way', async () => {
  const { prices } = await priceBook([
    { kind: 'charge', amount: '9000000000000000001' },
    { kind: 'credit', amount: '-9000000000000000000' },
  ]);
  const totalOf = (...kinds) => prices.quote(kinds.map((kind) => ({ facts: { kind } }))).total;
  assert.equal(totalOf('charge', 'charge', 'credit', 'credit'), '2');
  assertFails(() => totalOf('charge', 'charge'), 'LIMIT_EXCEEDED');
});

test('one finely priced room does not make the totals of the others overflow', async () => {
  const amounts = { dear: '3000000', dearer: '4000000', fine: '0.000000000001' };
  const book = await openBuilt({
    resources: { source: Object.keys(amounts).map((id) => ({ id })) },
    calendar: { from: '2028-01-01', to: '2028-02-01' },
    prices: {
      source: Object.entries(amounts).map(([room, amount]) => ({ room, since: '2028-01-01', amount })),
      conditions: ['room', { name: 'date', from: 'since' }],
    },
    stays: { resource: 'room', date: 'date' },
  });
  const query = { from: '2028-01-01', to: '2028-01-11', orderBy: [{ field: 'total', direction: 'desc' }] };
  const first = book.stays({ ...query, first: 1 });
  const rest = book.stays({ ...query, after: first.pageInfo.endCursor });
  assert.deepEqual(
    [first, rest].flatMap(nodesOf).map(({ total }) => Number(total)),
    [4e7, 3e7, 1e-11],
  );
});

seededTest(
  'a computed amount is stored as the decimal that was meant, however it is printed',
  10,
  async (random) => {
    const cents = times(60, () => random.int(1, 10 ** random.int(3, 9)));
    const printers = [(value) => value, String, (value) => value.toPrecision(17).replace(/\.?0+$/, '')];
    const source = cents.map((each, id) => ({ id, amount: random.pick(printers)((each / 100) * 1.1) }));
    const expected = cents.map((each) => BigInt(each) * 11n * 10n ** 9n);
    const { prices } = await priceBook(source.slice(0, 30));
    prices.upsert(source.slice(30));
    assert.deepEqual(
      prices.list({ limit: 60 }).map(({ amount }) => toUnits(amount)),
      expected,
    );
  },
);

test('noise is dropped from facts, filters, rules and quantities', async () => {
  const noisy = 8999.1 * 1.1;
  const { book } = await built({
    prices: {
      source: csv(['spend,amount', `<=${noisy},1.00`]),
      conditions: [{ name: 'spend', rules: true }],
    },
  });
  const { prices } = book;
  assert.deepEqual(prices.find({ spend: noisy }).price.spend, { lte: '9899.01' });
  assert.equal(prices.count({ where: { spend: { gte: noisy } } }), 1);
  assert.equal(prices.quote([{ facts: { spend: 1 }, quantity: noisy }]).total, '9899.0100');
});

test('amounts of 16 to 19 real digits stay as they are', async () => {
  for (const amount of [
    '4321.987654321098',
    '1000.000000000001',
    '12345678.00000001',
    '9999999999.999999',
    '99999999999999.99',
    '1234567890123.4502',
    '5000000.000000000001',
    '7250.250000000000',
  ]) {
    const { prices } = await priceBook([{ id: 'built', amount }]);
    prices.upsert([{ id: 'written', amount }]);
    assert.deepEqual(
      prices.list().map((row) => row.amount),
      [amount, amount],
    );
  }
});
