import assert from 'node:assert/strict';
import { test } from 'node:test';
import { priceBook } from '../../support/books.js';
import { given, seededTest } from '../../support/random.js';
import { randomPrices } from '../models/random-prices.js';
import { writeRandomly } from '../models/random-tables.js';
import { admits } from '../models/values.js';

/** Every way to give each condition one value or none. */
function allFacts(conditions) {
  return conditions.reduce(
    (partial, { name, probes }) =>
      partial.flatMap((facts) => [null, ...probes].map((value) => ({ ...facts, [name]: value }))),
    [{}],
  );
}

const pairsOf = (ids) => ids.flatMap((a) => ids.filter((b) => a < b).map((b) => `${a} ties with ${b}`));

const candidateIds = (model, facts) => model.contest(model.settled(facts)).candidates.map(({ id }) => id);

function assertTies(prices, model, ties) {
  for (const { ids, facts } of ties) {
    given({ ids, facts }, () => {
      assert.equal(prices.find(facts).status, 'ambiguous');
      assert.deepEqual(ids.toSorted(), candidateIds(model, facts).toSorted());
    });
  }
  const reported = new Set(ties.flatMap(({ ids }) => pairsOf(ids)));
  for (const facts of allFacts(model.conditions)) {
    if (model.find(facts).status !== 'ambiguous') continue;
    const missed = pairsOf(candidateIds(model, facts)).filter((pair) => !reported.has(pair));
    given(facts, () => assert.deepEqual(missed, []));
  }
}

/** What a row says about every condition but one. */
const restOf = (model, row, name) =>
  JSON.stringify(model.conditions.filter((c) => c.name !== name).map((c) => model.cell(row, c)));

function assertGaps(prices, model, gaps) {
  for (const gap of gaps) {
    given(gap, () => {
      const condition = model.conditions.find(({ name }) => name === gap.condition);
      const [below, above] = gap.ids.map((id) => model.byId.get(id));
      assert.deepEqual(prices.find(gap.facts), { status: 'none' });
      assert.ok(admits(condition.type, gap.range, gap.facts[condition.name]));
      assert.equal(restOf(model, below, condition.name), restOf(model, above, condition.name));
      for (const row of [below, above]) assert.deepEqual(model.failed(row, gap.facts), [condition.name]);
    });
  }
  for (const condition of model.conditions.filter(({ kind }) => kind === 'range')) {
    const { name, type, probes } = condition;
    for (const facts of allFacts(model.conditions)) {
      if (facts[name] === null || model.find(facts).status !== 'none') continue;
      const [lower, higher] = [
        probes.slice(0, probes.indexOf(facts[name])),
        probes.slice(probes.indexOf(facts[name])),
      ];
      const near = model.rows.filter((row) => model.failed(row, facts).join() === name);
      const groupsAt = (values) =>
        near.filter((row) => model.allows(row, condition, values)).map((row) => restOf(model, row, name));
      for (const group of groupsAt(lower).filter((rest) => groupsAt(higher).includes(rest))) {
        const shows = (gap) =>
          gap.condition === name &&
          restOf(model, model.byId.get(gap.ids[0]), name) === group &&
          admits(type, gap.range, facts[name]);
        given(facts, () => assert.ok(gaps.some(shows), `no gap is reported on ${name} for ${group}`));
      }
    }
  }
}

seededTest('check reports exactly the ties and gaps that trying all facts finds', 40, async (random) => {
  const conditionCount = random.int(1, 3);
  const widths = [[9], [2, 4, 7], [2, 3]][conditionCount - 1];
  const currency = conditionCount < 3 && random.chance(0.3) ? 'condition' : null;
  const made = randomPrices(random, random.pick([2, 3, 5, 9, 16]), { conditionCount, widths, currency });
  const book = await made.open();
  for (const count of [0, 6]) {
    writeRandomly(random, made, [book.prices, made.model], count);
    const { ties, gaps, truncated } = book.prices.check();
    assert.equal(truncated, false);
    given({ prefer: made.model.prefer, rows: made.model.rows, ties, gaps }, () => {
      assertTies(book.prices, made.model, ties);
      assertGaps(book.prices, made.model, gaps);
    });
  }
  book.dispose();
});

test('whole-number bands that touch leave no gap, and bands that do not are named', async () => {
  const bands = [
    [1, 100],
    [101, 500],
    [601, null],
  ].map(([min, max]) => ({ id: `from-${min}`, min, max, amount: 1 }));
  const { prices } = await priceBook(bands, {
    conditions: [{ name: 'quantity', from: 'min', through: 'max' }],
  });
  const { ties, gaps } = prices.check();
  assert.deepEqual(ties, []);
  assert.deepEqual(
    gaps.map(({ ids }) => ids),
    [['from-101', 'from-601']],
  );
  assert.deepEqual(
    [500, 501, 600, 601].map((n) => admits('integer', gaps[0].range, n)),
    [false, true, true, false],
  );

  prices.upsert([{ id: 'fallback', amount: 2 }]);
  assert.deepEqual(prices.check(), { ties: [], gaps: [], truncated: false });
});

test('check says when it stopped at its limit', async () => {
  const { prices } = await priceBook([...'aabbcc'].map((sku) => ({ sku, amount: 1 })));
  const [all, some] = [prices.check(), prices.check({ limit: 2 })];
  assert.deepEqual([all.ties.length, all.truncated, some.ties.length, some.truncated], [3, false, 2, true]);
});
