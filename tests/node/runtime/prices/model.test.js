import { seededTest } from '../../support/random.js';
import { comparePrices } from '../models/compare-prices.js';
import { randomPrices } from '../models/random-prices.js';
import { writeRandomly } from '../models/random-tables.js';

const SIZES = [1, 2, 5, 12, 30, 70, 150, 400];

seededTest('random rule tables answer as the naive model does', 48, async (random, seed) => {
  const made = randomPrices(random, SIZES[seed % SIZES.length]);
  const book = await made.open();
  comparePrices(random, book, made.model, made, 4);
  book.dispose();
});

seededTest('so do tables of 20 conditions and more', 4, async (random) => {
  const made = randomPrices(random, 200, { conditionCount: random.int(20, 34) });
  const book = await made.open();
  comparePrices(random, book, made.model, made, 3);
  book.dispose();
});

seededTest('so do tables of thousands of rows and hundreds of values', 3, async (random) => {
  const shape = { conditionCount: 4, widths: [4, 30, 280], anyShares: [0, 0.05, 0.2] };
  const made = randomPrices(random, 2000, shape);
  const book = await made.open();
  const mostlyKnown = { ...made, facts: () => made.facts(0.9) };
  comparePrices(random, book, made.model, mostlyKnown, 1);
  writeRandomly(random, made, [book.prices, made.model], 60);
  comparePrices(random, book, made.model, mostlyKnown, 1);
  book.dispose();
});

seededTest('every price read sees writes at once, and pinned views never do', 16, async (random, seed) => {
  const made = randomPrices(random, SIZES[seed % SIZES.length]);
  const book = await made.open();
  const pinned = [];
  for (const count of [2, 40, 1200, 10]) {
    pinned.push([book.pin(), made.model.pin()]);
    writeRandomly(random, made, [book.prices, made.model], count);
    comparePrices(random, book, made.model, made, 2);
  }
  for (const [view, then] of pinned) comparePrices(random, view, then, made, 1);
  book.dispose();
});
