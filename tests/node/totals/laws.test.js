// What holds for every total, whatever the model says.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openBuilt } from '../support/books.js';
import { given, seededTest, times } from '../support/random.js';
import { outcomeOf } from './models/compare.js';
import { exact, sum } from './models/fraction.js';
import { randomBook } from './models/random-books.js';
import { createTally } from './models/tally.js';

const tally = createTally();

const stepOf = ({ steps }, name) => steps.find((step) => step.name === name);
const amountOf = (part, name) => stepOf(part, name)?.amount ?? 0;
const assertSum = (parts, whole) => assert.deepEqual(sum(parts), exact(whole));

function assertSums(bill, taxes) {
  for (const { net, tax, total, steps } of [bill, ...bill.lines]) {
    const amounts = (counts) => steps.filter(counts).map(({ amount }) => amount);
    assertSum(
      amounts(({ included }) => !included),
      total,
    );
    assertSum(
      amounts(({ name }) => taxes.includes(name)),
      tax,
    );
    assertSum([net, tax], total);
  }
  const names = new Set(bill.lines.flatMap(({ steps }) => steps.map(({ name }) => name)));
  assert.deepEqual(new Set(bill.steps.map(({ name }) => name)), names);
  for (const { name, amount } of bill.steps)
    assertSum(
      bill.lines.map((line) => amountOf(line, name)),
      amount,
    );
  for (const field of ['net', 'tax', 'total'])
    assertSum(
      bill.lines.map((line) => line[field]),
      bill[field],
    );
}

seededTest(
  'lines sum to steps, steps to the total, and net plus tax is the total',
  40,
  async (random, seed) => {
    const { config, order, rounding } = randomBook(random, { homes: seed % 4 ? 0 : 3 });
    const book = await openBuilt(config);
    const taxes = config.adjustments.filter(({ kind }) => kind === 'tax').map(({ name }) => name);
    for (const input of times(25, () => [order(), rounding()])) {
      const bill = outcomeOf(() => book.total(...input));
      tally.note(bill.code ? 'errors' : 'totals');
      if (!bill.code) given({ input, bill }, () => assertSums(bill, taxes));
    }
    book.dispose();
  },
);

/** Asserts that two bills, with their lines in the same order, first differ where an order's amount is spread. */
function assertOnlyCentsMove(one, other, tables) {
  const nameOf = ({ kind, name }) => (kind ? name : 'base');
  const first = tables.findIndex((table) =>
    one.lines.some((line, at) => amountOf(line, nameOf(table)) !== amountOf(other.lines[at], nameOf(table))),
  );
  if (first < 0) return assert.deepEqual(other, one);
  tally.note('a cent that moves');
  const name = nameOf(tables[first]);
  assert.equal(tables[first].per, 'order');
  assert.deepEqual(stepOf(other, name), stepOf(one, name));
  const cents = (line) => BigInt(String(amountOf(line, name)).replace('.', ''));
  for (const [at, line] of one.lines.entries())
    assert.ok([-1n, 0n, 1n].includes(cents(line) - cents(other.lines[at])));
  // A later step for each line may take a percentage of the cent. Steps for the order cannot tell where it went.
  for (const table of tables.slice(first + 1)) {
    if (table.kind === 'tax' || table.per !== 'order') break;
    assert.deepEqual(stepOf(other, table.name), stepOf(one, table.name));
  }
}

seededTest(
  'reordering lines changes only who gets a leftover cent, and what follows from it',
  60,
  async (random) => {
    const { config, model, order, rounding } = randomBook(random);
    const book = await openBuilt(config);
    for (const [{ facts, lines: drawn }, options] of times(15, () => [order(), rounding()])) {
      // Equal lines have equal fractions, so that their order decides.
      const lines = [...drawn, ...random.some(drawn, 1, 2)];
      const places = random.shuffle([...lines.keys()]);
      const [bill, moved] = [lines, places.map((at) => lines[at])].map((each) =>
        outcomeOf(() => book.total({ facts, lines: each }, options)),
      );
      given({ facts, lines, places, options }, () => {
        assert.equal(Boolean(moved.code), Boolean(bill.code));
        if (bill.code) return;
        const restored = lines.map((_, at) => moved.lines[places.indexOf(at)]);
        assertOnlyCentsMove(bill, { ...moved, lines: restored }, [model.prices, ...model.adjustments]);
      });
    }
    book.dispose();
  },
);

test('those orders mostly have a total, and some have a cent to move', () => {
  tally.assertMostly('totals', 'errors');
  tally.assertReached(['a cent that moves']);
});

test('the tax on a leftover cent goes with it', async () => {
  const book = await openBuilt({
    prices: { source: ['book', 'pen'].map((sku) => ({ sku, amount: '1.02' })) },
    adjustments: [
      { name: 'post', kind: 'charge', per: 'order', source: [{ amount: '0.01' }] },
      {
        name: 'vat',
        kind: 'tax',
        source: [
          { sku: 'book', amount: 0 },
          { sku: 'pen', amount: 19 },
        ],
      },
    ],
  });
  const sums = (...skus) => {
    const { net, tax } = book.total({ lines: skus.map((sku) => ({ facts: { sku } })) });
    return [net, tax];
  };
  assert.deepEqual(sums('book', 'pen'), ['2.05', '0.19']);
  assert.deepEqual(sums('pen', 'book'), ['2.05', '0.20']);
});
