// What a shop adds to the price grid: extras, a discount for each group, delivery by subtotal, and VAT.
import { values } from './catalogue.js';
import { money, pick, seeded, shuffle, times } from './random.js';

const below = seeded(-4);
const countries = times(27, (at) => `country-${at}`);

export const extras = times(12, (at) => ({
  id: `extra-${at + 10}`,
  extra: `option-${at}`,
  amount: money(199 + below(4800)),
}));

/** The first group pays in full. */
export const discounts = values.group.slice(1).map((group, at) => ({
  id: `discount-${group}`,
  group,
  amount: `${5 + 2.5 * at}%`,
}));

/** Three bands for each country, lowest first. A typical order's subtotal is 25,000. */
export const delivery = countries.flatMap((country) =>
  [0, 20_000, 30_000].map((from, band) => ({
    id: `delivery-${country}-${band}`,
    country,
    from,
    amount: money((3 - band) * 2000 - below(1000)),
  })),
);

export const vat = countries.map((country) => ({
  id: `vat-${country}`,
  country,
  amount: String(17 + below(21) / 2),
}));

export const adjustments = [
  { name: 'extras', kind: 'charge', per: 'unit', match: 'all', source: extras },
  { name: 'discount', kind: 'discount', source: discounts },
  {
    name: 'delivery',
    kind: 'charge',
    per: 'order',
    required: true,
    source: delivery,
    conditions: ['country', { name: 'subtotal', from: 'from' }],
  },
  { name: 'vat', kind: 'tax', source: vat },
];

const extraNames = extras.map(({ extra }) => extra);

/** Ten lines, each of 1 to 9 units of a random price with up to two extras. */
export const randomOrder = (below, catalogue) => ({
  facts: { country: pick(below, countries) },
  lines: times(10, () => ({
    facts: { ...catalogue.facts(below), extra: shuffle(below, [...extraNames]).slice(0, below(3)) },
    quantity: 1 + below(9),
  })),
});
