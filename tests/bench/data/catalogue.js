// The price grid: 8 equals conditions. Any row can be made again from its number, so nothing has to hold them.
import { centsOf, money, pick, seeded, shuffle, skewedBelow, times, uuid } from './random.js';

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

const sizes = conditions.map((name) => values[name].length);
const groupsAndKinds = values.group.length * values.kind.length;
const pricesAnOffering = 6 * 7 * 4 * 29 * 2;

/** A combination is a number with one digit a condition, each in the base of that condition's size. */
function rowOf(combination, id, cents, { offering: offerings, vpn: vpns } = values) {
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
  const vpn = digit(vpns);
  const traffic = digit(values.traffic);
  const term = digit(values.term);
  const offering = digit(offerings);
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
    columns: Object.keys(rowAt(0)),
    split: 'offering',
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

export function withoutIds({ count, rowAt }) {
  return catalogueOf(count, (index) => {
    const { id, ...row } = rowAt(index);
    return row;
  });
}

/** The same rows, but the one in the middle costs a cent more. */
export function withOneRepriced({ count, rowAt }) {
  return catalogueOf(count, (index) => {
    const row = rowAt(index);
    return index === count >> 1 ? { ...row, amount: money(centsOf(row.amount) + 1) } : row;
  });
}

const families = ['Fibre', 'Cable', 'Business Ethernet', 'Fixed Wireless', 'Dedicated Internet'];
const editions = ['Start', 'Plus', 'Professional', 'Unlimited'];
const labels = {
  offering: times(500, (at) => `${families[at % 5]} ${editions[at % 4]}, zone ${1 + Math.floor(at / 20)}`),
  vpn: ['No VPN', 'Remote access', 'Site to site', 'Full mesh'],
};

/**
 * The grid as a person's file has it: no ids, words for labels, and amounts that end in .90.
 * Runs of 1 to 16 rows have the same group, kind and amount.
 */
export function priceList(offerings) {
  const rowAt = (index) => {
    const block = index >> 4;
    const run = 2 * block + Number(index % 16 > seeded(~block)(16));
    const below = seeded(run);
    const combination = index * groupsAndKinds + below(groupsAndKinds);
    return rowOf(combination, null, 990 + 100 * skewedBelow(below, 500), labels);
  };
  return withoutIds({ count: offerings * pricesAnOffering, rowAt });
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
