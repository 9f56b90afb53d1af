// A carrier's list of call rates: every country code, and ever longer prefixes for its regions and networks.
import { pick, seeded, skewedBelow, times } from './random.js';

export const count = 500_000;

/** Of 100 prefixes, how many have each number of digits. */
const lengthShares = { 5: 3, 6: 12, 7: 40, 8: 25, 9: 12, 10: 6, 11: 2 };
const lengths = Object.entries(lengthShares).flatMap(([length, share]) => times(share, () => Number(length)));

/** No code starts another, and the short ones, which come first, have the most prefixes. */
const countryCodes = [
  '1',
  '7',
  ...times(40, (at) => `${30 + at}`),
  ...times(100, (at) => `${200 + at}`),
  ...times(60, (at) => `${900 + at}`),
];

function extended(below, digits, length) {
  let text = digits;
  while (text.length < length) text += below(10);
  return text;
}

function drawPrefixes() {
  const below = seeded(-5);
  const drawn = countryCodes.map((country) => ({ country, prefix: country }));
  const taken = new Set(countryCodes);
  while (drawn.length < count) {
    const length = pick(below, lengths);
    // Half are carved out of a shorter prefix, as a network's block is out of its region's.
    const parent = drawn[below(2) === 0 ? below(drawn.length) : skewedBelow(below, countryCodes.length)];
    const prefix = extended(below, parent.prefix, length);
    if (taken.has(prefix)) continue;
    taken.add(prefix);
    drawn.push({ country: parent.country, prefix });
  }
  return drawn.sort((a, b) => (a.prefix < b.prefix ? -1 : 1));
}

let drawn;
const prefixes = () => (drawn ??= drawPrefixes());

export function rows() {
  const below = seeded(-6);
  return prefixes().map(({ prefix }, at) => ({
    id: String(at + 1),
    prefix,
    amount: `0.${String(20 + below(4000)).padStart(4, '0')}`,
    currency: 'EUR',
  }));
}

export const buildOptions = () => ({
  prices: { source: rows(), conditions: [{ name: 'number', field: 'prefix', prefix: true }] },
});

const spellings = [
  (parts) => parts.join(''),
  (parts) => `+${parts.join('')}`,
  (parts) => `+${parts.join(' ')}`,
  (parts) => `+${parts.join('-')}`,
];

/** A whole number of 11 to 13 digits. Four in five lie under a random prefix, and the rest anywhere in its country. */
export function facts(below) {
  const { country, prefix } = pick(below, prefixes());
  const local = extended(below, below(5) === 0 ? country : prefix, 11 + below(3)).slice(country.length);
  return { number: pick(below, spellings)([country, local.slice(0, 3), local.slice(3, 6), local.slice(6)]) };
}
