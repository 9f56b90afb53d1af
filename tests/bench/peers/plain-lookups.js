// Look-ups with no library.
import { firstById, groupBy, priceOf } from './common.js';

const keyWithoutOffering = (row) =>
  `${row.term}|${row.traffic}|${row.vpn}|${row.bandwidth}|${row.router}|${row.group}|${row.kind}`;
const keyOf = (row) => `${row.offering}|${keyWithoutOffering(row)}`;

export function joinedKeyMap(rows) {
  const byKey = new Map();
  for (const row of rows) byKey.set(keyOf(row), row);
  const row = (facts) => byKey.get(keyOf(facts));
  return { row, find: (facts) => priceOf(row(facts)) };
}

/** A second Map, which knows beforehand which fact will be left out. */
export function partialKeyMap(rows) {
  const byKey = groupBy(rows, keyWithoutOffering);
  return { candidates: (facts) => firstById(byKey.get(keyWithoutOffering(facts))) };
}

export function offeringScan(rows) {
  const byOffering = groupBy(rows, (row) => row.offering);
  const fits = (row, facts) =>
    row.term === facts.term &&
    row.bandwidth === facts.bandwidth &&
    row.traffic === facts.traffic &&
    row.group === facts.group &&
    row.router === facts.router &&
    row.kind === facts.kind &&
    row.vpn === facts.vpn;
  return { find: (facts) => priceOf(byOffering.get(facts.offering).find((row) => fits(row, facts))) };
}

const ignored = /^\+|[ -]/g;

/** A Map of prefixes, tried at each length that the list has, from the longest. */
export function prefixMap(rows) {
  const byPrefix = new Map(rows.map((row) => [row.prefix.replace(ignored, ''), row]));
  const lengths = [...new Set([...byPrefix.keys()].map(({ length }) => length))].sort((a, b) => b - a);
  function find({ number }) {
    const digits = number.replace(ignored, '');
    for (const length of lengths) {
      const row = byPrefix.get(digits.slice(0, length));
      if (row) return priceOf(row);
    }
    return 'none';
  }
  return { find };
}
