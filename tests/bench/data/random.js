/** A seeded generator: `below(n)` is a whole number in [0, n). No two seeds share a stretch of output. */
export function seeded(seed) {
  const key = scramble(seed);
  let state = key;
  return (n) => {
    state = (state + 0x9e3779b9) | 0;
    return Math.floor((scramble(scramble(state) + key) / 2 ** 32) * n);
  };
}

function scramble(word) {
  let mixed = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return (mixed ^ (mixed >>> 16)) >>> 0;
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export const pick = (below, values) => values[below(values.length)];

export function shuffle(below, values) {
  for (let last = values.length - 1; last > 0; last--) {
    const other = below(last + 1);
    [values[last], values[other]] = [values[other], values[last]];
  }
  return values;
}

/** A number in [0, n) with a chance of about 1 / (rank + 1), as in Zipf's law. */
export const skewedBelow = (below, n) => Math.floor((n + 1) ** (below(2 ** 30) / 2 ** 30)) - 1;

const hexCodes = [...'0123456789abcdef'].map((digit) => digit.charCodeAt(0));
const uuidCodes = [...'00000000-0000-4000-8000-000000000000'].map((letter) => letter.charCodeAt(0));
const randomPlaces = [...uuidCodes.keys()].filter((place) => uuidCodes[place] === hexCodes[0]);

/** A version 4 UUID, as one flat string like those that a parser makes. */
export function uuid(below) {
  for (const place of randomPlaces) uuidCodes[place] = hexCodes[below(16)];
  uuidCodes[19] = hexCodes[8 + below(4)];
  return String.fromCharCode(...uuidCodes);
}

export const money = (cents) => `${Math.floor(cents / 100)}.${String(cents % 100).padStart(2, '0')}`;

export const centsOf = (amount) => Math.round(Number(amount) * 100);

export const dayMs = 86_400_000;
const firstDay = Date.UTC(2027, 0, 1);
const dates = [];

/** Days count from 1 January 2027. */
export const dateOf = (day) => (dates[day] ??= new Date(firstDay + day * dayMs).toISOString().slice(0, 10));

export const dayOf = (date) => (Date.parse(date) - firstDay) / dayMs;
