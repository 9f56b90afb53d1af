// The price grid: 8 equals conditions. Any row can be made again from its number, so nothing has to hold them.
import { money, pick, seeded, shuffle, skewedBelow, times, uuid } from './random.js';

const names = seeded(-1);
export const values = {
  offering: times(500, () => uuid(names)),
  term: [1, 6, 12, 24, 36, 48],
  traffic: ['10GB', '50GB', '100GB', '500GB', '1TB', '5TB', 'unlimited'],
  vpn: times(4, () => uuid(names)),
  bandwidth: times(29, (step) => `${10 * (step + 1)}Mbps`),
  router: ['standard', 'premium'],
  group: ['retail', 'business', 'partner', 'public', 'staff'],
  kind: ['recurring', 'one-time'],
};
export const conditions = Object.keys(values);
export const facetFields = conditions.slice(1);
export const columns = ['id', ...conditions, 'amount', 'currency'];

const sizes = conditions.map((name) => values[name].length);
const groupsAndKinds = values.group.length * values.kind.length;
const pricesAnOffering = 6 * 7 * 4 * 29 * 2;

/** A combination is a number with one digit a condition, each in the base of that condition's size. */
function rowOf(combination, id, cents) {
  let rest = combination;
  const digit = (choices) => {
    const value = choices[rest % choices.length];
    rest = Math.floor(rest / choices.length);
    return value;
  };
  const kind = digit(values.kind);
  const group = digit(values.group);
  const router = digit(values.router);
  const bandwidth = digit(values.bandwidth);
  const vpn = digit(values.vpn);
  const traffic = digit(values.traffic);
  const term = digit(values.term);
  const offering = digit(values.offering);
  const amount = money(cents);
  return { id, offering, term, traffic, vpn, bandwidth, router, group, kind, amount, currency: 'EUR' };
}

function catalogueOf(count, rowAt) {
  function* rows() {
    for (let index = 0; index < count; index++) yield rowAt(index);
  }
  return {
    count,
    rowAt,
    rows,
    buildOptions: (source = rows()) => ({ prices: { source, conditions } }),
    /** The facts of a random price. */
    facts(below) {
      const { id, amount, currency, ...facts } = rowAt(below(count));
      return facts;
    },
  };
}

/** Every combination for each offering, with a random group, kind, id and amount. */
export function grid(offerings) {
  return catalogueOf(offerings * pricesAnOffering, (index) => {
    const below = seeded(index);
    return rowOf(index * groupsAndKinds + below(groupsAndKinds), uuid(below), 500 + below(99_501));
  });
}

/** Every price twice: for any date, and dearer for July, when the first always loses. */
export function seasonal({ count, rowAt }) {
  const july = { from: '2027-07-01', to: '2027-08-01' };
  const catalogue = catalogueOf(count * 2, (index) => {
    const row = rowAt(index >> 1);
    if (index % 2 === 0) return { ...row, from: null, to: null };
    return { ...row, ...july, id: `${row.id}-july`, amount: money(Math.round(row.amount * 150)) };
  });
  const dated = [...conditions, { name: 'date', from: 'from', to: 'to' }];
  return { ...catalogue, buildOptions: () => ({ prices: { source: catalogue.rows(), conditions: dated } }) };
}

/** The same rows in a random order. */
export function shuffled({ count, rowAt }) {
  const order = shuffle(
    seeded(-2),
    Uint32Array.from({ length: count }, (_, index) => index),
  );
  return catalogueOf(count, (index) => rowAt(order[index]));
}

/** No grid: every value and amount is drawn by Zipf's law, so a few offerings and values have most rows. */
export function skewed(count) {
  const draw = seeded(-3);
  const drawn = new Set();
  while (drawn.size < count) drawn.add(sizes.reduce((sum, size) => sum * size + skewedBelow(draw, size), 0));
  const combinations = Uint32Array.from(drawn).sort();
  return catalogueOf(count, (index) => {
    const below = seeded(index);
    return rowOf(combinations[index], uuid(below), 599 + 100 * skewedBelow(below, 995));
  });
}

/** Term of at least 24, one router, two groups. */
export const randomFilter = (below) => ({
  term: { gte: 24 },
  router: pick(below, values.router),
  group: { in: shuffle(below, [...values.group]).slice(0, 2) },
});
