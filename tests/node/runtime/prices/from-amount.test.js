// "From" prices and checks on tables where one row has many rivals.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openBuilt, priceBook } from '../../support/books.js';
import { workFolder } from '../../support/command.js';
import { seededTest, times } from '../../support/random.js';
import { isoDate } from '../models/random-tables.js';

const day = (n) => isoDate(Date.UTC(2028, 0, 1 + n));
const band = (name) => ({ name, from: `${name}_low`, through: `${name}_high` });
const cabinOption = (prices) => prices.options({}, { fields: ['cabin'] }).cabin[0];

/** A row over a box of nights, adults and weeks, each given as its first and last place. */
const boxRow = ([night, adults, weeks], priority, amount) => ({
  ...{ cabin: 'pine', night_low: day(night[0]), night_high: day(night[1]) },
  ...{ adults_low: adults[0], adults_high: adults[1], weeks_low: weeks[0], weeks_high: weeks[1] },
  ...{ priority, amount },
});
const boxOptions = { priority: 'priority', conditions: ['cabin', ...['night', 'adults', 'weeks'].map(band)] };

/** Cuts a box into smaller ones that fill it. */
function tiles(random, box, count) {
  const axes = [0, 1, 2].filter((axis) => box[axis][0] < box[axis][1]);
  if (count < 2 || axes.length === 0) return [box];
  const axis = random.pick(axes);
  const [low, high] = box[axis];
  const cut = random.int(low, high - 1);
  const share = Math.round((count * (cut - low + 1)) / (high - low + 1));
  return [
    ...tiles(random, box.with(axis, [low, cut]), share),
    ...tiles(random, box.with(axis, [cut + 1, high]), count - share),
  ];
}

seededTest(
  'a base price under thousands of overrides counts only if one purchase is left to it',
  8,
  async (random, seed) => {
    const whole = [random.pick([400, 1500]), 5, random.pick([0, 7])].map((last) => [0, last]);
    const overrides = tiles(random, whole, random.pick([700, 3000]));
    const hasHole = seed % 2 === 0;
    if (hasHole) overrides.splice(random.int(0, overrides.length - 1), 1);
    const rows = [boxRow(whole, 0, 40), ...overrides.map((box) => boxRow(box, 1, 65))];
    const { prices } = await priceBook(random.shuffle(rows), boxOptions);
    assert.deepEqual(cabinOption(prices), {
      value: 'pine',
      count: rows.length,
      minAmount: hasHole ? '40' : '65',
    });

    prices.upsert([{ id: 'twin', ...boxRow(whole, 0, 41) }]);
    const { ties, truncated } = prices.check();
    assert.deepEqual([ties.length, truncated], [hasHole ? 1 : 0, false]);
  },
);

seededTest('overlapping overrides give the lowest amount of any purchase', 6, async (random) => {
  const lasts = [90, 7, 5];
  const randomBox = () =>
    lasts.map((last) => {
      const low = random.int(-2, last);
      return [Math.max(low, 0), Math.max(0, Math.min(last, low + random.int(1, last / 2 + 1)))];
    });
  const boxes = [lasts.map((last) => [0, last]), ...times(random.pick([150, 900]), randomBox)];
  const { prices } = await priceBook(
    boxes.map((box, rank) => boxRow(box, rank, rank)),
    boxOptions,
  );
  const points = lasts.reduce(
    (all, last) => all.flatMap((point) => times(last + 1, (n) => [...point, n])),
    [[]],
  );
  const winnerAt = (point) =>
    boxes.findLastIndex((box) => box.every(([low, high], axis) => low <= point[axis] && point[axis] <= high));
  const lowest = Math.min(...points.map(winnerAt));
  assert.deepEqual(cabinOption(prices), { value: 'pine', count: boxes.length, minAmount: String(lowest) });
});

/** Guests take one room each, and any two who share one pay more. With too few rooms some must, but that is slow to prove. */
function crowdedHouse(guests, rooms) {
  const names = times(guests, (n) => `guest${n}`);
  const anyRoom = Object.fromEntries(names.map((name) => [name, `1..${rooms}`]));
  const row = (cells, priority, amount) => ({ cabin: 'pine', ...anyRoom, ...cells, priority, amount });
  const pairs = names.flatMap((one, at) => names.slice(0, at).map((other) => [one, other]));
  const shared = pairs.flatMap(([one, other]) =>
    times(rooms, (n) => row({ [one]: n + 1, [other]: n + 1 }, 1, 90)),
  );
  const conditions = ['cabin', ...names.map((name) => ({ name, rules: true }))];
  return priceBook([row({}, 0, 30), ...shared], { conditions, priority: 'priority' });
}

test('a "from" price that cannot be proved is marked as a lower bound', async () => {
  const optionIn = async (guests, rooms) => {
    const { value, count, ...price } = cabinOption((await crowdedHouse(guests, rooms)).prices);
    return price;
  };
  assert.deepEqual(await optionIn(6, 5), { minAmount: '90' });
  assert.deepEqual(await optionIn(13, 13), { minAmount: '30' });
  assert.deepEqual(await optionIn(13, 12), { minAmount: '30', lowerBound: true });
});

test('check says so when it cannot tell whether two rows tie', async () => {
  const { prices, save } = await crowdedHouse(13, 12);
  const [base, ...shared] = prices.list({ orderBy: [{ field: 'amount' }], limit: 1000 });
  prices.upsert([{ ...base, id: 'twin' }, ...shared.map((row, rank) => ({ ...row, priority: rank + 1 }))]);
  assert.deepEqual(prices.check(), { ties: [], gaps: [], truncated: true });
  const { status, stdout } = workFolder({ crowded: save() }).run('check crowded');
  assert.equal(status, 1);
  assert.match(stdout, /not proved sound/);
});

test('between whole bounds lies a purchase only if the columns are decimal', async () => {
  for (const [type, minAmount] of [
    ['integer', '7'],
    ['decimal', '2'],
  ]) {
    const rows = [
      [1, 9, 0, 2],
      [1, 3, 1, 7],
      [4, 9, 1, 8],
    ].map(([kg_low, kg_high, priority, amount]) => ({
      ...{ cabin: 'pine', kg_low, kg_high, priority, amount },
    }));
    const fields = { kg_low: type, kg_high: type };
    const { prices } = await priceBook(rows, {
      conditions: ['cabin', band('kg')],
      priority: 'priority',
      fields,
    });
    assert.equal(cabinOption(prices).minAmount, minAmount);
    prices.remove(['1']);
    const gaps = prices.check().gaps.map(({ range, facts }) => [range, prices.find(facts).status]);
    assert.deepEqual(gaps, type === 'decimal' ? [[{ gt: '3', lt: '4' }, 'none']] : []);
  }
});

test('a range of numbered rooms keeps its price in the rooms that no override takes', async () => {
  const rows = [
    ['101..110', 0, 40],
    ['101', 1, 65],
  ];
  const { prices } = await openBuilt({
    resources: { source: [{ id: '101' }, { id: '102' }] },
    calendar: { from: day(0), to: day(9) },
    prices: {
      source: rows.map(([room, priority, amount]) => ({
        cabin: 'pine',
        room,
        night: day(0),
        priority,
        amount,
      })),
      conditions: ['cabin', { name: 'room', rules: true }, 'night'],
      priority: 'priority',
    },
    stays: { resource: 'room', date: 'night' },
  });
  assert.equal(cabinOption(prices).minAmount, '40');
});
