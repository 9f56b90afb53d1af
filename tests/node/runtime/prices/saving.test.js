// A book answers alike however it came by its rows: written, pinned, saved and opened, or replayed.
import assert from 'node:assert/strict';
import { open } from 'ratebook';
import { build } from 'ratebook/build';
import { given, seededTest, times } from '../../support/random.js';
import { randomPrices } from '../models/random-prices.js';
import { writeRandomly } from '../models/random-tables.js';

/** What a call gives, or the code of its error. */
function outcome(call) {
  try {
    return call();
  } catch (error) {
    if (!error.code) throw error;
    return error.code;
  }
}

const answers = ({ prices }, facts) =>
  [
    () => prices.find(facts),
    () => prices.explain(facts, { complete: true }),
    () => prices.explain(facts),
    () => prices.options(facts),
    () => prices.quote([{ facts, quantity: 3 }]),
    () => prices.facets({ facts }),
  ].map(outcome);

async function copiesOf(live, snapshot) {
  const replica = await open(snapshot);
  replica.apply(JSON.parse(JSON.stringify(live.changes())));
  return { saved: await open(live.save()), replica };
}

function assertAlike(live, copies, factsList) {
  for (const [name, copy] of Object.entries({ pinned: live.pin(), ...copies })) {
    given(name, () => assert.deepEqual(copy.prices.check(), live.prices.check()));
    for (const facts of factsList)
      given({ name, facts }, () => assert.deepEqual(answers(copy, facts), answers(live, facts)));
  }
}

seededTest('random tables answer alike after save, replay and compaction', 24, async (random, seed) => {
  const made = randomPrices(random, random.pick([12, 40]), { isSheet: seed % 3 === 0 });
  const snapshot = await build({ prices: made.options, onWarning() {} });
  const live = await open(snapshot);
  // So many new rows make the table compact itself.
  const passing = times(seed % 4 === 0 ? 600 : 0, (n) => made.newRow(`passing${n}`));
  live.prices.upsert(passing);
  live.prices.remove(passing.map(({ id }) => id));
  writeRandomly(random, made, [live.prices, made.model], 30);
  assertAlike(
    live,
    await copiesOf(live, snapshot),
    times(6, () => made.facts()),
  );
});

const DATES = ['2028-05-01', '2028-05-10', '2028-05-31'];
const CELLS = {
  since: [null, DATES[0], DATES[1], '20'],
  until: [null, DATES[1], DATES[2], '2028-05-31T12:00'],
  member: [null, '3', 'true', DATES[1]],
  term: [null, '12|24', '!true', `${DATES[0]}..${DATES[1]}`, '>=20'],
};
const FACTS = {
  at: [...DATES, '2028-05-31T18:00', '2028-04-30T23:00Z', '2028.05.10', new Date('2028-05-10T20:00Z'), 25],
  member: [3, '3', true, new Date('2028-05-10T09:00Z'), null],
  term: [12, '24', 100, true, DATES[1], new Date('2028-05-01T09:00Z'), null],
};
const pickEach = (random, choices) =>
  Object.fromEntries(Object.entries(choices).map(([name, values]) => [name, random.pick(values)]));

seededTest('so do conditions that were empty at build, and they take the same writes', 12, async (random) => {
  const end = random.pick(['to', 'through']);
  const snapshot = await build({
    timeZone: 'Europe/Lisbon',
    prices: {
      source: [{ id: 'base', since: null, until: null, term: null, member: null, amount: 50 }],
      conditions: [{ name: 'at', from: 'since', [end]: 'until' }, { name: 'term', rules: true }, 'member'],
    },
  });
  const live = await open(snapshot);
  for (let round = 0; round < 4; round++) {
    const copies = await copiesOf(live, snapshot);
    for (const id of times(4, () => `row${random.int(0, 5)}`)) {
      const row = { id, amount: random.int(1, 40), ...pickEach(random, CELLS) };
      const [expected, ...others] = [live, ...Object.values(copies)].map(({ prices }) =>
        outcome(() => prices.upsert([row])),
      );
      given(row, () => assert.deepEqual(others, [expected, expected]));
    }
    assertAlike(
      live,
      copies,
      times(8, () => pickEach(random, FACTS)),
    );
  }
});
