import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { openBuilt } from '../../support/books.js';
import { createRandom, seededTest, times } from '../../support/random.js';
import { bookRandomly, compareCalendar } from '../models/compare-calendar.js';
import { randomCalendar, SEASONS } from '../models/random-calendars.js';

const seasonOf = (seed) => SEASONS[seed % SEASONS.length];

async function exercise(random, shape, { turns, writes, reads }) {
  const made = randomCalendar(random, { days: 9, ...shape });
  const book = await openBuilt(made.options);
  const pinned = [];
  const refusals = [];
  for (let turn = 0; turn < turns; turn++) {
    pinned.push([book.pin(), made.model.pin()]);
    refusals.push(...times(writes, () => bookRandomly(random, book, made)));
    compareCalendar(random, book, made.model, made, reads);
  }
  for (const [view, then] of pinned) compareCalendar(random, view, then, made, 2);
  compareCalendar(random, await open(book.save()), made.model, made, reads);
  book.dispose();
  return refusals;
}

seededTest('random operations agree with a minute-by-minute model', SEASONS.length * 2, (random, seed) => {
  const shape = { season: seasonOf(seed), size: random.int(1, 6), ruleShare: random.pick([0.2, 0.5, 1]) };
  return exercise(random, shape, { turns: 4, writes: 25, reads: 8 });
});

test('with every rule on, each reason for a refusal comes up', async () => {
  const shape = { season: SEASONS[0], size: 20, ruleShare: 1 };
  const reasons = new Set();
  for (const seed of [0, 1, 2]) {
    for (const reason of await exercise(createRandom(seed), shape, { turns: 1, writes: 400, reads: 4 }))
      reasons.add(reason);
  }
  assert.deepEqual([...reasons].sort(), [
    'booked',
    'buffer',
    'capacity',
    'checkInDays',
    'hours',
    'maxNights',
    'minNights',
    undefined,
  ]);
});

seededTest('so do hundreds of resources, through enough writes to compact the book', 3, (random, seed) => {
  const shape = { season: seasonOf(seed), size: 300, load: 2, ruleShare: [0, 0.3, 1][seed % 3] };
  return exercise(random, shape, { turns: 3, writes: 700, reads: 5 });
});

seededTest('bookings replay on another book', 8, async (random, seed) => {
  const made = randomCalendar(random, { season: seasonOf(seed), days: 9, size: 4, ruleShare: 0.4 });
  const snapshot = await build({ ...made.options, onWarning() {} });
  const [book, replica] = [await open(snapshot), await open(snapshot)];
  times(150, () => bookRandomly(random, book, made, { changeRules: false }));
  const changes = JSON.parse(JSON.stringify(book.changes()));
  replica.apply(changes);
  replica.apply(changes);
  compareCalendar(random, replica, made.model, made, 5);
  assert.deepEqual(replica.changes(), changes);
});
