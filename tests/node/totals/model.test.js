// Random books and orders give the totals and errors of the naive model.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { openBuilt } from '../support/books.js';
import { seededTest, times } from '../support/random.js';
import { Refusal } from './models/book.js';
import { compareTotal, writeToAnyTable } from './models/compare.js';
import { ROUNDINGS } from './models/fraction.js';
import { randomBook } from './models/random-books.js';
import { createTally } from './models/tally.js';

const tally = createTally();

/** The options behind a step that added something. */
function featuresOf(table, isStay) {
  const { kind = 'base', per, match, tiers, included, conditions } = table;
  return [
    `${included ? 'included tax' : kind} per ${per}${isStay ? ' in a stay' : ''}`,
    `${kind} of ${match}`,
    `${tiers} ${table.pool ? 'pool' : 'tiers'}${isStay ? ' in a stay' : ''}`,
    ...['of', 'times', 'flat', 'percent'].filter((option) => table[option]),
    ...['above', 'pack'].filter((option) => table.times?.[option]),
    ...conditions.map(
      (condition) =>
        `${condition.kind} ${tiers && condition.name === table.quantityCondition ? 'bands' : 'condition'}`,
    ),
  ];
}

function compareOrders(view, model, made, count) {
  for (let turn = 0; turn < count; turn++) {
    const [order, options, reached] = [made.order(), made.rounding(), []];
    const expected = compareTotal(view, model, order, options, (feature) => reached.push(feature));
    if (expected instanceof Refusal) {
      ['errors', expected.reason].forEach(tally.note);
      continue;
    }
    const tables = expected.steps
      .filter(({ amount }) => Number(amount) !== 0)
      .map((step) => model.adjustments.find(({ name }) => name === step.name) ?? model.prices);
    reached.push(
      'totals',
      options.rounding,
      expected.currency,
      ...tables.flatMap((table) => featuresOf(table, order.stay)),
    );
    if (expected.lines.some(({ total }) => total.startsWith('-'))) reached.push('a line below zero');
    reached.forEach(tally.note);
  }
}

seededTest('orders cost what the naive model says', 120, async (random) => {
  const made = randomBook(random);
  const book = await openBuilt(made.config);
  compareOrders(book, made.model, made, 12);
  book.dispose();
});

seededTest('so do stays, and lines that name a resource', 80, async (random) => {
  const made = randomBook(random, { homes: 4 });
  const book = await openBuilt(made.config);
  compareOrders(book, made.model, made, 12);
  book.dispose();
});

test('those draws mostly have a total, and reach every option, source and error', () => {
  const pairs = (firsts, seconds) => firsts.flatMap((first) => seconds.map((second) => `${first}${second}`));
  const kinds = ['charge', 'discount', 'minimum', 'maximum', 'tax'];
  const steps = pairs(['base', ...kinds, 'included tax'], [' per unit', ' per line', ' per order']);
  tally.assertMostly('totals', 'errors');
  tally.assertReached([
    ...pairs([...steps, ...pairs(['volume', 'graduated'], [' tiers', ' pool'])], ['', ' in a stay']),
    ...pairs(kinds, [' of one', ' of all', ' of largest']),
    ...pairs(['several rows of '], ['all', 'largest', 'tiers']),
    ...pairs(['rules', 'range', 'threshold', 'upTo', 'above', 'over', 'bands'], [' bands', ' condition']),
    ...['prefix condition', 'cycle condition', 'a price on request'],
    ...pairs(
      pairs(
        ['a fact from '],
        ['the quantity', 'the subtotal', 'the stay', 'a base row', 'a resource', 'a lookup', 'the caller'],
      ),
      ['', ' in a lookup'],
    ),
    ...[
      'of',
      'times',
      'above',
      'pack',
      'percent',
      'a percent cell',
      'a flat',
      'lines in a pool',
      'a line below zero',
    ],
    ...[
      'lines taxed together',
      'taxes taken out together',
      'an optional lookup with no row',
      'a fact from the date',
    ],
    ...[...ROUNDINGS, null, 'EUR', 'JPY', 'KWD'],
    ...['a tie', 'no row for the base', 'no row for tax', 'no row in a lookup', 'mixed currencies'],
    ...["an order step on a line's fact", 'no single fact for times', 'a blank cell for times'],
  ]);
});

seededTest('totals see a write to any table at once, and pinned views never do', 24, async (random, seed) => {
  const made = randomBook(random, { homes: seed % 2 ? 4 : 0 });
  const snapshot = await build({ ...made.config, onWarning() {} });
  const [book, replica] = [await open(snapshot), await open(snapshot)];
  // The same orders come again and again, so that whatever a book remembers of them is out of date.
  const orders = times(4, () => [made.order(), made.rounding()]);
  const compareAgain = (view, model) =>
    orders.map(([order, options]) => compareTotal(view, model, order, options));
  const pinned = [[book.pin(), made.model.pin()]];
  compareAgain(replica, made.model);
  for (let round = 0; round < 8; round++) {
    writeToAnyTable(random, book, made, random.pick([1, 1, 4, 30]));
    compareAgain(book, made.model);
    compareAgain(...random.pick(pinned));
    if (random.chance(0.3)) pinned.push([book.pin(), made.model.pin()]);
  }
  const saved = await open(book.save());
  compareAgain(saved, made.model);
  compareOrders(book.budget(1000), made.model, made, 4);

  replica.apply(JSON.parse(JSON.stringify(book.changes())));
  assert.deepEqual(replica.changes(), book.changes());
  compareAgain(replica, made.model);
  for (const each of [book, replica, saved]) each.dispose();
});
