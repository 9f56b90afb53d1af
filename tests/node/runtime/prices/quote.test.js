import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assertFails, priceBook } from '../../support/books.js';
import { given, seededTest, times } from '../../support/random.js';
import { exact, ROUNDINGS } from '../../totals/models/fraction.js';
import { kindOf } from '../models/prices.js';
import { randomPrices } from '../models/random-prices.js';
import { decimal } from '../models/random-tables.js';
import { formatUnits, toUnits } from '../models/values.js';

/** Rounds a product of two values, which is in units of 10^-24. */
function round(units, scale, rounding) {
  if (scale === undefined) return units;
  return exact(units)
    .over(10n ** 24n)
    .rounded(scale, rounding)
    .times(10n ** 24n).top;
}

const decimalsOf = (value) => String(value).split('.')[1]?.length ?? 0;

function assertTotals(quote, lines, products, { scale, rounding }) {
  const totals = products.map((units) => round(units, scale, rounding));
  const places = lines.map(
    ({ quantity }, n) => scale ?? decimalsOf(quote.lines[n].price.amount) + decimalsOf(quantity),
  );
  assert.deepEqual(
    quote.lines.map(({ total }) => total),
    totals.map((units, n) => formatUnits(units, places[n], 24)),
  );
  assert.equal(
    quote.total,
    formatUnits(
      totals.reduce((a, b) => a + b),
      Math.max(...places),
      24,
    ),
  );
}

const randomRounding = (random) => ({
  scale: random.pick([undefined, 0, 1, 2, 5]),
  rounding: random.pick(ROUNDINGS),
});

seededTest('a quote is the exact sum of what find gives for each line', 24, async (random, seed) => {
  const made = randomPrices(random, 25, { isSheet: seed % 2 === 1 });
  const book = await made.open();
  for (let turn = 0; turn < 30; turn++) {
    const lines = times(random.int(1, 3), () => ({
      facts: made.facts(),
      quantity: decimal(random.int(0, 900), random.int(0, 2)),
    }));
    const options = randomRounding(random);
    const results = lines.map(({ facts }) => made.model.find(facts, { complete: true }));
    const unpriced = results.findIndex(({ status }) => status !== 'found');
    const before = results.slice(0, unpriced < 0 ? undefined : unpriced).map(({ price }) => price);
    // The lines must share a currency that each one's row admits and, if it asks for any, its facts hold.
    const { money } = made.model;
    const mayBeIn = (currency) => (price, n) => {
      const asked = [made.model.settled(lines[n].facts, true)[money.name]].flat().filter(Boolean);
      return made.model.allows(price, money, currency) && (asked.length === 0 || asked.includes(currency));
    };
    const mixed = money && !money.probes.some((currency) => before.every(mayBeIn(currency)));
    const quote = () => book.prices.quote(lines, options);
    given({ lines, options }, () => {
      if (results[unpriced]?.status === 'clash' || mixed) return assertFails(quote, 'INVALID_QUERY');
      const note = results[unpriced]?.note;
      if (unpriced >= 0) return assertFails(quote, 'NO_PRICE', { line: unpriced + 1, ...(note && { note }) });
      assert.deepEqual(
        quote().lines.map(({ price }) => price.id),
        before.map(({ id }) => id),
      );
      assertTotals(
        quote(),
        lines,
        lines.map(({ quantity }, n) => toUnits(quantity) * toUnits(before[n].amount)),
        options,
      );
    });
  }
  book.dispose();
});

/** Ways to write the bands 0 to 100 and 100 to 500, with the band that a quantity of exactly 100 reaches. */
const BAND_STYLES = [
  { condition: { from: 'low', to: 'high' }, cells: (low, high) => ({ low, high }), startsAtEdge: true },
  {
    condition: { from: 'low', through: 'high' },
    cells: (low, high) => ({ low: low + 1, high }),
    startsAtEdge: false,
  },
  {
    condition: { above: 'low', through: 'high' },
    cells: (low, high) => ({ low, high }),
    startsAtEdge: false,
  },
  { condition: { above: 'low' }, cells: (low) => ({ low }), startsAtEdge: false },
  { condition: { upTo: 'high' }, cells: (_, high) => ({ high }), startsAtEdge: false },
  { condition: { from: 'low' }, cells: (low) => ({ low }), startsAtEdge: true },
  { condition: { from: 'low' }, cells: (low) => ({ low: low + 1 }), startsAtEdge: false },
  {
    condition: { from: 'low', to: 'high' },
    cells: (low, high) => ({ low: low + 1, high: high && high + 1 }),
    startsAtEdge: false,
  },
];

seededTest('tiers cost what pricing unit by unit costs', 30, async (random, seed) => {
  const { condition, cells, startsAtEdge } = BAND_STYLES[seed % BAND_STYLES.length];
  const lists = ['a', 'b'].map((sku) => {
    const edges = [
      0,
      ...random
        .some(
          times(30, (n) => n * 2 + 2),
          0,
          5,
        )
        .sort((a, b) => a - b),
    ];
    return edges.map((low, n) => ({
      sku,
      low,
      high: edges[n + 1] ?? null,
      amount: decimal(random.int(-500, 9000), 3),
    }));
  });
  const rows = lists.flat().map(({ sku, low, high, amount }) => ({ sku, amount, ...cells(low, high) }));
  // A general row, which the lists of both SKUs outrank for every unit.
  if (random.chance(0.7)) {
    const [low, high] = [random.pick([null, 0, 1, 7]), random.pick([null, 9, 33])];
    rows.push({
      sku: null,
      amount: '99.000',
      ...('low' in rows[0] && { low }),
      ...('high' in rows[0] && { high }),
    });
  }
  const fields = Object.fromEntries(Object.values(condition).map((name) => [name, 'integer']));
  const book = await priceBook(random.shuffle(rows), {
    fields,
    conditions: ['sku', { name: 'units', ...condition }],
  });
  const rateAt = (bands, point) => toUnits(bands.findLast(({ low }) => low <= point).amount);
  const cost = {
    volume: (bands, quantity) => rateAt(bands, quantity - (startsAtEdge ? 0 : 0.25)) * toUnits(quantity),
    graduated: (bands, quantity) =>
      times(quantity * 2, (half) => rateAt(bands, half / 2) * toUnits(0.5)).reduce((a, b) => a + b),
  };
  for (let turn = 0; turn < 60; turn++) {
    const picked = times(random.int(1, 3), () => [
      random.pick(lists),
      random.int(1, 64) - (startsAtEdge ? random.pick([0, 0.5]) : 0),
    ]);
    const lines = picked.map(([bands, quantity]) => ({ facts: { sku: bands[0].sku }, quantity }));
    const options = {
      tiers: random.pick(['volume', 'graduated']),
      quantityCondition: 'units',
      ...randomRounding(random),
    };
    const products = picked.map((line) => cost[options.tiers](...line));
    given({ rows, lines, options }, () =>
      assertTotals(book.prices.quote(lines, options), lines, products, options),
    );
  }
  book.dispose();
});

const line = (sku, quantity) => ({ facts: { sku }, quantity });

test('3 × 0.1 is 0.3, and halves round as asked', async () => {
  const { prices } = await priceBook([{ sku: 'a', amount: 0.1 }]);
  assert.equal(prices.quote([line('a', 3)]).total, '0.3');
  prices.upsert([
    { id: 'b', sku: 'b', amount: '2.345' },
    { id: 'c', sku: 'c', amount: '-2.355' },
  ]);
  const rounded = (sku) =>
    ROUNDINGS.map((rounding) => prices.quote([line(sku, 1)], { scale: 2, rounding }).total);
  assert.deepEqual(rounded('b'), ['2.34', '2.35', '2.34', '2.35', '2.34']);
  assert.deepEqual(rounded('c'), ['-2.36', '-2.36', '-2.35', '-2.36', '-2.35']);
  assert.equal(prices.quote([line('b', 1), line('b', 1)], { scale: 2 }).total, '4.68');
});

test('overflow is an error, never a wrong sum', async () => {
  const { prices } = await priceBook([{ sku: 'a', amount: '50000000000000000.01' }]);
  assert.equal(prices.quote([line('a', 1)]).total, '50000000000000000.01');
  assertFails(() => prices.quote([line('a', 2)]), 'LIMIT_EXCEEDED');
  assertFails(() => prices.quote([line('a', 1), line('a', 1)]), 'LIMIT_EXCEEDED');
  assertFails(() => prices.quote([line('a', Number.MAX_SAFE_INTEGER)]), 'LIMIT_EXCEEDED');
});

test('graduated tiers refuse to cross a gap', async () => {
  const rows = [
    { low: 0, high: 100, amount: 2 },
    { low: 200, high: 500, amount: 1 },
  ];
  const { prices } = await priceBook(rows, { conditions: [{ name: 'quantity', from: 'low', to: 'high' }] });
  assert.equal(prices.quote([{ quantity: 100 }], { tiers: 'graduated' }).total, '200');
  assert.equal(prices.quote([{ quantity: 300 }]).total, '300');
  for (const quantity of [101, 300, 501]) {
    assertFails(() => prices.quote([{ quantity: 1 }, { quantity }], { tiers: 'graduated' }), 'NO_PRICE', {
      line: 2,
    });
  }
});

async function graduated(condition, rows, quantities) {
  const columns = ['sku', ...Object.values(condition).filter((name) => name !== true), 'amount'];
  if (condition.rules) columns.splice(1, 0, 'quantity');
  const source = rows.map((cells) => Object.fromEntries(cells.map((cell, at) => [columns[at], cell])));
  const { prices } = await priceBook(source, { conditions: ['sku', { name: 'quantity', ...condition }] });
  return quantities.map((quantity) => {
    try {
      return Number(prices.quote([line('x', quantity)], { tiers: 'graduated' }).total);
    } catch ({ code }) {
      return code;
    }
  });
}

const [THRESHOLD, TO, THROUGH] = [
  { from: 'low' },
  { from: 'low', to: 'high' },
  { from: 'low', through: 'high' },
];
const bandsOf = (text) => text.split('; ').map((row) => row.split(' '));

test('a row that prices no unit does not change a graduated quote', async () => {
  const lists = [
    [THRESHOLD, 'x 1 2; x 101 1', ['* * 9', 'x * 9', '* 0 9', '* 1.5 9']],
    [THRESHOLD, 'x 0 2; x 100 1', ['* * 9', '* 1 9']],
    [TO, 'x 1 101 2; x 101 501 1', ['* * * 9', 'x * * 9', '* 0 50 9']],
    [THROUGH, 'x 1 100 2; x 101 500 1', ['* * * 9', '* 0 20.25 9']],
    [{ rules: true }, 'x <100 2; x >=100 1', ['* 1..10 9', '* * 9']],
  ];
  for (const [condition, list, losers] of lists) {
    for (const rows of [list, ...losers.map((loser) => `${list}; ${loser}`)])
      assert.deepEqual(await graduated(condition, bandsOf(rows), [0, 1, 100, 150]), [0, 2, 200, 250], rows);
  }
});

test('each seam between bands has its own precision', async () => {
  const cases = [
    [THROUGH, 'x 1 100 2; x 101 9999.99 1', [150], [250]],
    [TO, 'x 1 101 2; x 101 9999.99 1', [150], [250]],
    [THROUGH, 'x 1 100 2; x 101 499.99 1; x 500 * 0', [150, 600], [250, 599.99]],
    [THROUGH, 'x 0 0.5 4; x 0.51 2 2', [0.5, 2, 2.01], [2, 5, 'NO_PRICE']],
    [THROUGH, 'x 0 10.5 1; x 11 20 1', [10.5, 12], [10.5, 'NO_PRICE']],
    [THROUGH, 'x 5 10 1', [7], ['NO_PRICE']],
    [THROUGH, 'x 0 0.5 10; x 0.51 1 5; x 2 5 1', [1, 1.5], [7.5, 'NO_PRICE']],
    [THROUGH, 'x 0 0.5 10; x 0.51 1 5; x 2 5 1; x * * 100', [1.5], [57.5]],
  ];
  for (const [condition, rows, quantities, totals] of cases)
    assert.deepEqual(await graduated(condition, bandsOf(rows), quantities), totals, rows);
});

test('a first band from 0 to 1 prices the first unit, and a special rate follows its list', async () => {
  assert.deepEqual(await graduated(THRESHOLD, bandsOf('x 0 0; x 1 5'), [1, 3]), [0, 10]);
  assert.deepEqual(await graduated(TO, bandsOf('x 0 1 0; * 1 * 5'), [1, 3]), [0, 10]);
  assert.deepEqual(await graduated(THRESHOLD, bandsOf('* 1 2; x 101 1'), [100, 150]), [200, 250]);
  assert.deepEqual(await graduated(THROUGH, bandsOf('* * * 2; x 101 * 1'), [101, 150]), [201, 250]);
  assert.deepEqual(
    await graduated({ rules: true }, bandsOf('* <100 2; * >=100 1; x 21..30 0'), [150]),
    [230],
  );
});

test('rules that name whole units count them', async () => {
  const rules = { rules: true };
  assert.deepEqual(await graduated(rules, bandsOf('x <10 10; x 10..99 5; x >=100 1'), [100]), [541]);
  assert.deepEqual(await graduated(rules, bandsOf('x 1 10; x !1 5'), [1, 3]), [10, 20]);
});

seededTest('overriding one band changes the price of that band alone', 40, async (random, seed) => {
  const { condition, cells } = BAND_STYLES[seed % BAND_STYLES.length];
  const edges = [0, ...random.some([1, 2, 3, 5, 10, 11], 1, 4).sort((a, b) => a - b)];
  const overridden = random.int(0, edges.length - 1);
  const rates = edges.map(() => random.int(0, 50));
  const band = (sku, n, rate) => [sku, ...Object.values(cells(edges[n], edges[n + 1] ?? null)), rate];
  const rows = [...rates.map((rate, n) => band('*', n, rate)), band('x', overridden, 77)];
  // A threshold has no end and a limit has no start, so the customer's goes on.
  const isOverridden = (n) =>
    n === overridden || (n < overridden ? ['upTo'] : ['threshold', 'over']).includes(kindOf(condition));
  const rateOf = (unit) => {
    const n = edges.findLastIndex((edge) => edge <= unit);
    return isOverridden(n) ? 77 : rates[n];
  };
  const quantities = times(14, (n) => n + 1);
  const expected = quantities.map((quantity) => times(quantity, rateOf).reduce((a, b) => a + b));
  const totals = await graduated(condition, rows, quantities);
  given({ condition, rows }, () => assert.deepEqual(totals, expected));
});

test('a line with no quantity takes it from its facts', async () => {
  const rows = [
    { low: 0, amount: 2 },
    { low: 100, amount: 1 },
  ];
  const { prices } = await priceBook(rows, { conditions: [{ name: 'quantity', ...THRESHOLD }] });
  const { lines, total } = prices.quote([{ facts: { quantity: 200 } }, {}]);
  assert.deepEqual([lines.map(({ quantity }) => quantity), total], [[200, 1], '202']);
  assertFails(() => prices.quote([{ facts: { quantity: [1, 200] } }]), 'INVALID_QUERY');
});
