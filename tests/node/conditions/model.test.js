// Tables with the conditions of rate sheets answer as the naive model does.
import assert from 'node:assert/strict';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { comparePrices } from '../runtime/models/compare-prices.js';
import { randomPrices } from '../runtime/models/random-prices.js';
import { writeRandomly } from '../runtime/models/random-tables.js';
import { openBuilt } from '../support/books.js';
import { seededTest } from '../support/random.js';

const SIZES = [1, 2, 5, 12, 30, 70];

/** Few conditions of few kinds, so that rows often differ in just the one. */
const SHAPES = {
  'ranges that exclude their start': { kinds: ['above to', 'above through', 'above'], conditionCount: 2 },
  bands: { kinds: ['bands'], conditionCount: 1, widths: [4, 9] },
  'two conditions of bands': { kinds: ['bands'], conditionCount: 2, widths: [3, 4] },
  'bands beside other kinds': {
    kinds: ['bands', 'bands', 'equals', 'rules', 'prefix', 'day'],
    widths: [2, 4],
  },
  prefixes: { kinds: ['prefix'], conditionCount: 1, widths: [4, 9, 16] },
  'prefixes beside other kinds': { kinds: ['prefix', 'prefix', 'equals', 'from'], conditionCount: 3 },
  cycles: { kinds: ['day', 'year'], conditionCount: 2 },
  'nested ranges': { prefer: ['narrowest'], conditionCount: 2 },
  'any mix of kinds': {},
};

for (const [name, shape] of Object.entries(SHAPES)) {
  seededTest(`a table of ${name} answers as the naive model does`, 12, async (random, seed) => {
    const made = randomPrices(random, SIZES[seed % SIZES.length], { ...shape, isSheet: true });
    const book = await made.open();
    comparePrices(random, book, made.model, made, 3);
    book.dispose();
  });
}

seededTest('so does one that is written to, however a book came by its rows', 18, async (random, seed) => {
  const shapes = Object.values(SHAPES);
  const made = randomPrices(random, random.pick(SIZES), { ...shapes[seed % shapes.length], isSheet: true });
  const { model, options } = made;
  const snapshot = await build({ prices: options, onWarning() {} });
  const [book, replica] = [await open(snapshot), await open(snapshot)];
  const pinned = [];
  // The longest run of writes makes the table compact itself.
  for (const count of [2, seed % 7 === 2 ? 1200 : 20, 6]) {
    pinned.push([book.pin(), model.pin()]);
    writeRandomly(random, made, [book.prices, model], count);
    comparePrices(random, book, model, made, 1);
  }
  for (const [view, then] of pinned) comparePrices(random, view, then, made, 1);

  replica.apply(JSON.parse(JSON.stringify(book.changes())));
  assert.deepEqual(replica.changes(), book.changes());
  const copies = [replica, await open(book.save())];
  if (model.rows.length > 0) {
    const listing = model.conditions.filter(({ listed }) => listed?.some((value) => value !== null));
    const choices = Object.fromEntries(
      listing.map(({ name, listed }) => [name, [...new Set(listed)].filter((value) => value !== null)]),
    );
    const fresh = await openBuilt({ prices: { ...options, source: model.rows.map(made.asText), choices } });
    copies.push(fresh);
  }
  for (const copy of copies) comparePrices(random, copy, model, made, 1);
  for (const each of [book, ...copies]) each.dispose();
});
