// `check` covers every table, and names the base rows that a required table cannot price.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { writeRandomly } from '../runtime/models/random-tables.js';
import { openBuilt } from '../support/books.js';
import { given, seededTest, times } from '../support/random.js';
import { NaiveBook } from './models/book.js';
import { createTally } from './models/tally.js';
import { rows, step } from './support.js';

const tally = createTally();
const VALUES = {
  sku: ['a', 'b', 'c'],
  country: ['AT', 'DE'],
  class: ['full', 'low', 'none'],
  weight: [1, 4, 9],
};

/** Prices by SKU with a class and a weight, and tables that read some of those and the country. */
function randomShop(random) {
  const cell = (name, blanks) => (random.chance(blanks) ? null : random.pick(VALUES[name]));
  const tableOf = (names, blanks, size) => {
    const newRow = (id) => ({
      id,
      ...Object.fromEntries(names.map((name) => [name, cell(name, blanks)])),
      amount: '1',
    });
    const fields = {
      amount: 'decimal',
      ...Object.fromEntries(names.map((name) => [name, name === 'weight' ? 'integer' : 'string'])),
    };
    const conditions = names.map((name) => (name === 'weight' ? { name, upTo: name } : { name }));
    return {
      newRow,
      anyId: () => `${random.int(0, size + 2)}`,
      options: { source: times(size, (n) => newRow(`${n}`)), fields, conditions },
    };
  };
  const prices = tableOf(['sku', 'class', 'weight'], 0.1, random.pick([4, 60]));
  prices.options.conditions = [{ name: 'sku' }];
  const steps = times(3, () => tableOf(random.some(Object.keys(VALUES), 1, 3), 0.25, random.int(1, 5)));
  const adjustments = [
    { name: 'extras', kind: 'charge', match: 'all' },
    { name: 'post', kind: 'charge', required: true },
    { name: 'vat', kind: 'tax' },
  ].map((options, at) => ({ ...options, ...steps[at].options }));
  return { config: { prices: prices.options, adjustments }, writers: [prices, ...steps] };
}

/** The ids of base rows for which a table has no row, whichever SKU and country a line has. */
function unpricedBy(model, table) {
  const purchases = VALUES.sku.flatMap((sku) => VALUES.country.map((country) => ({ sku, country })));
  const isPriced = (row) =>
    purchases.some(
      ({ sku, country }) => table.filter({ facts: { ...row, sku: row.sku ?? sku, country } }).length > 0,
    );
  return model.prices
    .sorted()
    .filter((row) => !isPriced(row))
    .map(({ id }) => id);
}

seededTest('check reports the base rows that trying every purchase finds no row for', 30, async (random) => {
  const { config, writers } = randomShop(random);
  const [book, model] = [await openBuilt(config), new NaiveBook(config)];
  for (const count of [0, 3]) {
    for (const [at, table] of model.tables.entries())
      writeRandomly(random, writers[at], [book.tables[table.name] ?? book.prices, table], count);
    const { unpriced, truncated } = book.check();
    assert.equal(truncated, false);
    assert.deepEqual(book.prices.check().unpriced, unpriced);
    for (const table of model.adjustments) {
      const expected = table.required ? unpricedBy(model, table) : [];
      const findings = unpriced.filter((finding) => finding.table === table.name);
      tally.note(expected.length > 0 ? 'unpriced rows' : `sound ${table.name}`);
      given({ rows: table.rows, findings, expected }, () => {
        assert.equal(
          findings.reduce((rows, finding) => rows + finding.count, 0),
          expected.length,
        );
        for (const { ids, count: found, facts } of findings) {
          assert.equal(new Set(ids).size, Math.min(found, 20));
          assert.deepEqual(
            ids.filter((id) => !expected.includes(id)),
            [],
          );
          assert.equal(book.tables[table.name].find(facts).status, 'none');
        }
      });
    }
  }
  book.dispose();
});

test('those books are sound and unsound', () =>
  tally.assertReached(['unpriced rows', 'sound post', 'sound vat']));

test('a base row is followed through lookups to the step that cannot price it', async () => {
  const book = await openBuilt({
    prices: {
      source: rows('id,sku,class,amount; pen,pen,full,1; map,map,low,1; gem,gem,rare,1'),
      conditions: ['sku'],
    },
    lookups: [
      { name: 'classes', source: rows('class,band; full,A; low,B'), conditions: ['class'], gives: ['band'] },
    ],
    adjustments: [step('tax', 'vat', 'band,country,amount; A,DE,19')],
  });
  const found = () => book.check().unpriced.map(({ table, ids }) => `${table}: ${ids}`);
  assert.deepEqual(found(), ['classes: gem', 'vat: map']);
  book.tables.classes.upsert([{ id: 'rare', class: 'rare', band: 'A' }]);
  book.tables.vat.upsert([{ id: 'low', band: 'B', country: 'AT', amount: 10 }]);
  assert.deepEqual(found(), []);
});

test('check names the table of each tie and gap, and rows that add up do not tie', async () => {
  const twice = 'extra,amount; motor,1; motor,2';
  const book = await openBuilt({
    prices: { source: rows('sku,amount; pen,1; pen,2') },
    lookups: [
      { name: 'zones', source: rows('country,zone; DE,1; DE,2'), conditions: ['country'], gives: ['zone'] },
    ],
    adjustments: [
      ...['one', 'all', 'largest'].map((match) => step('charge', match, twice, { match })),
      step('charge', 'post', 'low,high,amount; 0,5,1; 8,9,2', {
        conditions: [{ name: 'kg', from: 'low', to: 'high' }],
      }),
    ],
  });
  const { ties, gaps, truncated } = book.check();
  assert.deepEqual([ties.map(({ table }) => table), truncated], [['prices', 'zones', 'one'], false]);
  assert.deepEqual(
    gaps,
    book.tables.post.check().gaps.map((gap) => ({ table: 'post', ...gap })),
  );
  assert.deepEqual(
    gaps.map(({ range }) => range),
    [{ gte: 5, lt: 8 }],
  );
  book.tables.one.upsert(['a', 'b'].map((id) => ({ id, extra: 'chain', amount: 1 })));
  const some = book.check({ limit: 1 });
  assert.deepEqual([some.ties.map(({ table }) => table), some.truncated], [['prices', 'zones', 'one'], true]);
});
