import assert from 'node:assert/strict';
import { test } from 'node:test';
import { priceBook } from '../../support/books.js';
import { given, seededTest } from '../../support/random.js';
import { createTally } from '../../totals/models/tally.js';
import { piecesOf } from '../models/bands.js';
import { randomPrices } from '../models/random-prices.js';
import { writeRandomly } from '../models/random-tables.js';
import { admits, compare } from '../models/values.js';

const tally = createTally();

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

function assertTies(prices, model, ties, answers) {
  for (const { ids, facts } of ties) {
    given({ ids, facts }, () => {
      assert.equal(prices.find(facts).status, 'ambiguous');
      assert.deepEqual(ids.toSorted(), candidateIds(model, facts).toSorted());
    });
  }
  const reported = new Set(ties.flatMap(({ ids }) => pairsOf(ids)));
  for (const { facts, status } of answers) {
    if (status !== 'ambiguous') continue;
    const missed = pairsOf(candidateIds(model, facts)).filter((pair) => !reported.has(pair));
    given(facts, () => assert.deepEqual(missed, []));
  }
}

/** The facts that a row admits in every condition but one, as written. Lists of prefixes agree wherever they share a member. */
function restOf(model, row, name) {
  const admitted = (condition) => {
    const cell = model.written(row, condition);
    return cell === null ? null : condition.probes.filter((probe) => admits(condition.type, cell, probe));
  };
  return JSON.stringify(model.conditions.filter((c) => c.name !== name && c.kind !== 'prefix').map(admitted));
}

/** Whether a value that none of these rows admits lies in a gap between them. A list's own holes, and those between single values, are meant. */
function isInGap(model, condition, rows, value) {
  const { kind, type, probes } = condition;
  if (kind === 'cycle') return rows.length > 1;
  const at = probes.indexOf(value);
  const [below, above] = [probes.slice(0, at).reverse(), probes.slice(at)].map((outward) => {
    const edge = outward.find((probe) => rows.some((row) => model.allows(row, condition, probe)));
    const isSingle = (piece) => kind === 'bands' && piece.gte === edge && piece.lte === edge;
    return rows
      .filter((row) => edge !== undefined && model.allows(row, condition, edge))
      .map((row) => ({ row, isSingle: piecesOf(type, model.written(row, condition)).some(isSingle) }));
  });
  const pairs = below.flatMap((low) => above.map((high) => [low, high]));
  return (
    pairs.length > 0 && pairs.every(([low, high]) => low.row !== high.row && !(low.isSingle && high.isSingle))
  );
}

function assertGaps(prices, model, gaps, answers) {
  for (const gap of gaps) {
    given(gap, () => {
      const condition = model.conditions.find(({ name }) => name === gap.condition);
      const [below, above] = gap.ids.map((id) => model.byId.get(id));
      tally.note(`a gap in ${condition.kind}`);
      assert.deepEqual(prices.find(gap.facts), { status: 'none' });
      assert.ok(admits(condition.type, gap.range, gap.facts[condition.name]));
      assert.equal(restOf(model, below, condition.name), restOf(model, above, condition.name));
      for (const row of [below, above]) assert.deepEqual(model.failed(row, gap.facts), [condition.name]);
    });
  }
  for (const condition of model.conditions.filter(({ kind }) =>
    ['range', 'above', 'bands', 'cycle'].includes(kind),
  )) {
    const { name, type } = condition;
    const others = model.conditions.filter((other) => other !== condition);
    for (const { facts, status } of answers) {
      if (facts[name] === null || status !== 'none') continue;
      const near = model.rows.filter((row) => model.failed(row, facts).join() === name);
      for (const row of near) {
        const alike = near.filter((other) => model.saying(other, others) === model.saying(row, others));
        if (!isInGap(model, condition, alike, facts[name])) continue;
        const group = restOf(model, row, name);
        const shows = (gap) =>
          gap.condition === name &&
          restOf(model, model.byId.get(gap.ids[0]), name) === group &&
          model.failed(row, gap.facts).join() === name &&
          admits(type, gap.range, facts[name]);
        given(facts, () => assert.ok(gaps.some(shows), `no gap is reported on ${name} for ${group}`));
      }
    }
  }
}

/** A row with no start is older than any list. */
const LONG_AGO = '1900-01-01';
const isDated = ({ type }) => type === 'date' || type === 'datetime';
const isBanded = ({ kind, type }) =>
  kind === 'rules' ? type === 'integer' || type === 'decimal' : !['equals', 'prefix', 'cycle'].includes(kind);

/** Whether two rows belong to an older and a newer list that a condition dates, and that have no end. */
function isSuperseded(model, condition, older, newer) {
  const [first, second] = [older, newer].map((row) => {
    const cell = model.written(row, condition);
    const [{ gt, gte = gt, lt, lte = lt }, ...more] = cell === null ? [{}] : piecesOf(condition.type, cell);
    return lte === undefined && more.length === 0 ? (gte ?? LONG_AGO) : undefined;
  });
  const keys = model.conditions.filter((other) => !isBanded(other));
  return (
    Boolean(first && second) &&
    compare(condition.type, first, second) < 0 &&
    (older.priority ?? 0) === (newer.priority ?? 0) &&
    model.saying(older, keys) === model.saying(newer, keys)
  );
}

function assertOutlived(prices, model, outlived, answers) {
  for (const finding of outlived) {
    given(finding, () => {
      const condition = model.conditions.find(({ name }) => name === finding.condition);
      const [older, newer] = finding.ids.map((id) => model.byId.get(id));
      assert.ok(isDated(condition) && isSuperseded(model, condition, older, newer));
      assert.equal(prices.find(finding.facts).price.id, older.id);
      assert.deepEqual(model.failed(newer, finding.facts), []);
      tally.note('an outlived row');
    });
  }
  const reported = outlived.map(({ ids }) => ids[0]);
  for (const condition of model.conditions.filter((each) => isDated(each) && isBanded(each))) {
    for (const { facts, price } of answers) {
      if (!price || reported.includes(price.id)) continue;
      const missed = model.filter({ facts }).filter((newer) => isSuperseded(model, condition, price, newer));
      given({ facts, older: price.id }, () => assert.deepEqual(missed, []));
    }
  }
}

async function compareFindings(random, made) {
  const { model } = made;
  const book = await made.open();
  for (const count of [0, 6]) {
    writeRandomly(random, made, [book.prices, model], count);
    const { ties, gaps, outlived = [], truncated } = book.prices.check();
    assert.equal(truncated, false);
    const answers = allFacts(model.conditions).map((facts) => ({ facts, ...model.find(facts) }));
    given({ ...made.options, source: model.rows, ties, gaps, outlived }, () => {
      assertTies(book.prices, model, ties, answers);
      assertGaps(book.prices, model, gaps, answers);
      assertOutlived(book.prices, model, outlived, answers);
    });
  }
  book.dispose();
}

const randomSize = (random) => random.pick([2, 3, 5, 9, 16]);

seededTest('check reports exactly what trying all facts finds', 80, (random, seed) => {
  const conditionCount = random.int(1, 3);
  const widths = [[9], [2, 4, 7], [2, 3]][conditionCount - 1];
  const currency = conditionCount < 3 && random.chance(0.3) ? 'condition' : null;
  const shape = { conditionCount, widths, currency, isSheet: seed % 5 < 3 };
  return compareFindings(random, randomPrices(random, randomSize(random), shape));
});

seededTest('so it does for lists that only say when they start', 30, (random) => {
  const kinds = ['from', 'from', 'from', 'above', 'from to', 'upTo', 'bands', 'rules'];
  const shape = { kinds, conditionCount: 2, widths: [3, 4], currency: null, isSheet: true };
  return compareFindings(random, randomPrices(random, randomSize(random), shape));
});

seededTest('so it does for a few rows along one line', 30, (random) => {
  const kinds = ['from to', 'above to', 'above through', 'bands', 'day', 'year'];
  const shape = { kinds, conditionCount: 1, widths: [9], anyShares: [0], currency: null, isSheet: true };
  return compareFindings(random, randomPrices(random, random.int(2, 4), shape));
});

test('those tables have findings of every kind', () =>
  tally.assertReached([
    ...['range', 'above', 'bands', 'cycle'].map((kind) => `a gap in ${kind}`),
    'an outlived row',
  ]));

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
