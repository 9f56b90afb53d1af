// Price rules with 20 conditions: an offering, a date range, and 18 whose cells are drawn at random.
// Rows come in fours: a price, its successor from a later date, and two dated exceptions that outrank them.
import { dateOf, money, pick, seeded, shuffle, times, uuid } from './random.js';

const offeringCount = 100;
export const rowsAnOffering = 20_000;
export const count = offeringCount * rowsAnOffering;
export const offerings = times(offeringCount, (index) => `offering-${index}`);

// An exception closes one open cell, which brings the share over all 20 conditions to a third.
const openPercent = 35;
const draw = seeded(-4);

/** A cell is its text and the values that it admits, a bit each. */
function cellOf(text, values, admits) {
  const admitted = [...values.keys()].filter((index) => admits(values[index]));
  return { text, admitted, mask: admitted.reduce((mask, index) => mask | (1 << index), 0) };
}

function listRule(values) {
  const named = shuffle(draw, [...values]).slice(0, 2 + draw(2));
  if (draw(3) > 0) return cellOf(named.join('|'), values, (value) => named.includes(value));
  const excluded = named.slice(1);
  return cellOf(`!${excluded.join('|')}`, values, (value) => !excluded.includes(value));
}

function comparisonRule(values) {
  const [low, high] = shuffle(draw, [...values])
    .slice(0, 2)
    .sort((a, b) => a - b);
  return pick(draw, [
    cellOf(`${low}..${high}`, values, (value) => value >= low && value <= high),
    cellOf(`>=${high}`, values, (value) => value >= high),
    cellOf(`<${high}`, values, (value) => value < high),
  ]);
}

function condition(name, values, makeRule) {
  const any = cellOf(null, values, () => true);
  const plain = values.map((value) => cellOf(value, values, (other) => other === value));
  const open = makeRule ? times(30, (index) => (index < 10 ? any : makeRule(values))) : [any];
  return { name, values, plain, open, rules: makeRule !== undefined };
}

const named = (name, size, makeRule) =>
  condition(
    name,
    times(size, (index) => `${name}-${index}`),
    makeRule,
  );

export const drawn = [
  named('country', 28, listRule),
  named('group', 6, listRule),
  named('channel', 4),
  condition('term', [1, 3, 6, 12, 18, 24, 36, 48], comparisonRule),
  named('bandwidth', 29),
  named('traffic', 7),
  named('router', 3),
  named('vpn', 4),
  condition('seats', [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000], comparisonRule),
  named('access', 5, listRule),
  named('support', 3),
  named('billing', 2),
  named('payment', 5, listRule),
  named('region', 16, listRule),
  condition('sites', [1, 2, 3, 5, 10, 25], comparisonRule),
  named('backup', 2),
  named('addresses', 4),
  named('campaign', 12),
];

/** Four rows as `{ id, cents, priority, from, to, cells }`, with days for dates. */
export function familyAt(index) {
  const below = seeded(index);
  const cells = drawn.map(({ plain, open }) => pick(below, below(100) < openPercent ? open : plain));
  const row = (priority, from, to, own) => {
    return { id: uuid(below), cents: 500 + below(99_501), priority, from, to, cells: own };
  };
  const exception = (priority) => {
    const at =
      pick(
        below,
        [...cells.keys()].filter((place) => cells[place].admitted.length > 1),
      ) ?? 0;
    const from = below(640);
    const closed = drawn[at].plain[pick(below, cells[at].admitted)];
    return row(priority, from, from + 7 + below(84), cells.with(at, closed));
  };
  const change = 30 * (1 + below(23));
  return [row(0, 0, change, cells), row(0, change, 730, cells), exception(1), exception(2)];
}

function* rows() {
  const blank = Object.fromEntries(
    ['id', 'offering', 'from', 'to', ...drawn.map(({ name }) => name), 'priority', 'amount', 'currency'].map(
      (name) => [name, null],
    ),
  );
  for (let index = 0; index < count; index += 4) {
    const offering = offerings[Math.floor(index / rowsAnOffering)];
    for (const { id, cents, priority, from, to, cells } of familyAt(index / 4)) {
      const dates = { from: dateOf(from), to: dateOf(to) };
      const row = { ...blank, id, offering, ...dates, priority, amount: money(cents), currency: 'EUR' };
      for (let at = 0; at < cells.length; at++) row[drawn[at].name] = cells[at].text;
      yield row;
    }
  }
}

export const buildOptions = () => ({
  prices: {
    source: rows(),
    priority: 'priority',
    conditions: [
      'offering',
      { name: 'date', from: 'from', to: 'to' },
      ...drawn.map(({ name, rules }) => ({ name, rules })),
    ],
  },
});

/** All 20 facts of a purchase that a random row admits. */
export function facts(below) {
  const index = below(count);
  const { from, to, cells } = familyAt(Math.floor(index / 4))[index % 4];
  return Object.fromEntries([
    ['offering', offerings[Math.floor(index / rowsAnOffering)]],
    ['date', dateOf(from + below(to - from))],
    ...drawn.map(({ name, values }, at) => [name, values[pick(below, cells[at].admitted)]]),
  ]);
}
