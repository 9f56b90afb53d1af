// The weekday condition of a book with `stays`, in the reads of its prices.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertFails, openBuilt } from '../../support/books.js';
import { given, seededTest, times } from '../../support/random.js';
import { WEEKDAYS } from '../models/clock.js';
import { admits } from '../models/values.js';

// 2028-03-03 is a Friday.
const march = (day) => `2028-03-${String(day).padStart(2, '0')}`;

function bookOf(rows, fields) {
  return openBuilt({
    timeZone: 'Pacific/Auckland',
    resources: { source: [{ id: 'bach' }] },
    calendar: { from: '2028-03-01', to: '2028-04-01' },
    prices: {
      source: rows.map((row) => ({ house: 'bach', since: march(1), until: null, day: null, ...row })),
      conditions: ['house', { name: 'night', from: 'since', to: 'until' }, { name: 'day', rules: true }],
      prefer: ['specific', 'first'],
      fields,
    },
    stays: { resource: 'house', date: 'night', weekday: 'day' },
  });
}

const pricesOf = async (rows, fields) => (await bookOf(rows, fields)).prices;

const weekAndWeekend = [
  { id: 'week', amount: 100 },
  { id: 'weekend', day: 'fri|sat', amount: 140 },
];

test('every read takes the weekday from the date, and reads it in any letter case', async () => {
  const prices = await pricesOf(weekAndWeekend);
  for (const [more, id] of [
    [{ night: march(3) }, 'weekend'],
    [{ night: march(5) }, 'week'],
    [{ night: [march(3), march(4), null] }, 'weekend'],
    [{ night: march(6), day: 'SAT' }, 'weekend'],
    [{ night: march(6), day: ['Friday'] }, 'weekend'],
    [{ night: march(3), day: null }, 'week'],
  ]) {
    const facts = { house: 'bach', ...more };
    const price = prices.get(id);
    given(facts, () => {
      const found = { status: 'found', price, assumed: [] };
      assert.deepEqual(prices.findMany([facts, facts]), [found, found]);
      assert.deepEqual(prices.explain(facts, { complete: true }).price, price);
      assert.equal(prices.quote([{ facts }]).total, price.amount);
      assert.equal(prices.options(facts).house[0].minAmount, price.amount);
      assert.equal(prices.count({ facts }), id === 'week' ? 1 : 2);
    });
  }
  assert.deepEqual(prices.find({ house: 'bach' }).missing, ['night', 'day']);
});

test("a time has the weekday of the book's zone", async () => {
  for (const type of ['date', 'datetime']) {
    const prices = await pricesOf(weekAndWeekend, { since: type });
    const nights = [
      '2028-03-02T10:59Z',
      '2028-03-02T11:00Z',
      new Date('2028-03-04T11:00Z'),
      '2031-01-02T11:00Z',
    ];
    assert.deepEqual(
      prices.findMany(nights.map((night) => ({ house: 'bach', night }))).map(({ price }) => price.id),
      ['week', 'weekend', 'week', 'weekend'],
    );
  }
});

test('a fact that is no weekday is refused', async () => {
  const prices = await pricesOf(weekAndWeekend);
  for (const day of ['Freitag', 'fri|sat', 5, ['fri', 'weekend']]) {
    assertFails(() => prices.find({ day }), 'INVALID_QUERY');
    assertFails(() => prices.quote([{ facts: { day } }]), 'INVALID_QUERY');
  }
});

seededTest('each choice of date is priced on its own weekdays', 12, async (random) => {
  const rows = times(8, () => {
    const since = random.int(1, 19);
    const day = random.chance(0.6) ? random.some(WEEKDAYS, 1, 6) : null;
    return {
      since: march(since),
      until: march(since + random.pick([1, 1, 3, 12])),
      day,
      amount: random.int(1, 99),
    };
  });
  const prices = await pricesOf(rows, { since: random.pick(['date', 'datetime']) });
  const nights = times(31, (n) => `${march(n + 1)}T00:00+13:00`);
  for (const choice of prices.options({ house: 'bach', night: march(3) }).night) {
    const band = Object.entries(choice.value).map(([sign, end]) => [
      sign,
      end.length > 10 ? end : `${end}T00:00+13:00`,
    ]);
    const inBand = nights.filter((night) => admits('datetime', Object.fromEntries(band), night));
    const amounts = inBand.flatMap((night) => prices.find({ house: 'bach', night }).price?.amount ?? []);
    given(choice, () => {
      assert.equal(choice.minAmount, amounts.length > 0 ? String(Math.min(...amounts)) : null);
      if (inBand.length === 1) assert.equal(choice.count, amounts.length);
    });
  }
});

test('a price for weekdays that its dates lack is the "from" price of nothing', async () => {
  const midweek = { since: march(6), until: march(9) };
  const prices = await pricesOf([
    { ...midweek, amount: 20 },
    { ...midweek, day: 'mon|tue|wed', amount: 90 },
    { ...midweek, day: 'sat', amount: 30 },
  ]);
  assert.deepEqual(prices.options().house, [{ value: 'bach', count: 3, minAmount: '90' }]);
  assert.equal(prices.options({ day: 'sat' }).house[0].minAmount, '30');
});

seededTest('with no date given, the "from" price is that of the cheapest night', 40, async (random) => {
  const houses = ['bach', 'crib', 'hut'];
  const rows = times(random.int(2, 14), () => {
    const since = random.int(1, 9);
    return {
      house: random.pick(houses),
      since: march(since),
      until: march(since + random.pick([1, 1, 2, 3, 8])),
      day: random.chance(0.7) ? random.some(WEEKDAYS, 1, 5) : null,
      amount: random.int(1, 99),
    };
  });
  const prices = await pricesOf(rows, { since: random.pick(['date', 'datetime']) });
  for (const { value: house, minAmount, lowerBound } of prices.options().house) {
    const nights = times(20, (n) => prices.find({ house, night: march(n + 1) }));
    const amounts = nights.flatMap(({ price }) => price?.amount ?? []);
    given({ house, rows }, () => {
      assert.equal(minAmount, amounts.length > 0 ? String(Math.min(...amounts)) : null);
      assert.equal(lowerBound, undefined);
    });
  }
});

test('a search for stays ignores the fact of the weekday, whatever it is', async () => {
  const book = await bookOf(weekAndWeekend);
  for (const day of ['mon', 'any'])
    assert.equal(book.stays({ from: march(3), to: march(4), facts: { day } }).edges[0].node.total, '140');
});
