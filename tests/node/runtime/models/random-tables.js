import { times } from '../../support/random.js';
import { NaiveTable, whereKey } from './table.js';
import { compare, formatUnits } from './values.js';

const DAY = 86_400_000;
const START = Date.UTC(2027, 0, 1);
export const TYPES = ['string', 'integer', 'decimal', 'boolean', 'date', 'datetime'];
export const isoDate = (ms) => new Date(ms).toISOString().slice(0, 10);
export const isoTime = (ms) => new Date(ms).toISOString();

/** Decimal text without trailing zeros, so that equal values are equal strings. */
export const decimal = (units, scale) =>
  formatUnits(BigInt(units), scale, scale).replace(/\.0*$|(\.\d*?)0+$/, '$1');

const WORDS = [
  'a',
  'A',
  'ab',
  'é',
  '\uff5e',
  '😀',
  'null',
  '__proto__',
  '0',
  'x"y\\',
  'DE|AT',
  'one shared prefix ',
];

/** A UUID that depends on `n` alone. */
export function uuid(n) {
  const hex = times(4, (part) =>
    (Math.imul(n + 1, 0x9e3779b1 + part * 2) >>> 0).toString(16).padStart(8, '0'),
  );
  return hex.join('').replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** For each type, ways to turn a whole number into a value. Different numbers give different values. */
const SPELLINGS = {
  string: [(n) => `${WORDS[n % WORDS.length]}${n < WORDS.length ? '' : `.${n}`}`, uuid, (n) => `${n}`],
  integer: [(n) => n, (n) => 7 * n - 20, (n) => (n % 2 ? 1 : -1) * (Number.MAX_SAFE_INTEGER - n)],
  decimal: [
    (n) => decimal(n * 25 - 50, 2),
    (n) => decimal(n * 1_000_003 - 5, 12),
    (n) => decimal(n * 991, 1),
  ],
  boolean: [(n) => n % 2 === 1],
  date: [(n) => isoDate(START + n * DAY), (n) => isoDate((n * 3 - 10) * DAY)],
  datetime: [(n) => isoTime(START + (n * DAY) / 4), (n) => isoTime(n * 1001 - 3000)],
};

/** Ways to number rows. The last mixes every kind. */
const ID_STYLES = [
  (n) => `${n + 1}`,
  (n) => `r${n}`,
  uuid,
  (n) => `${9_007_199_254_740_993n + BigInt(n) * 1_000_003n}`,
  (n) => [`${n}`, `0${n}`, `${n}a`, `😀${n}`, `\uff5e${n}`, uuid(n), `-${n}`][n % 7],
];

export const randomIdStyle = (random) => random.pick(ID_STYLES);

/** A column whose built rows draw from `spread` values, with room between them for later writes. */
export function randomColumn(random, name, type, spread) {
  const spell = random.pick(SPELLINGS[type]);
  const nulls = random.pick([0, 0, 0.05, 0.4, 0.95]);
  const skewed = random.chance(0.3);
  const step = type === 'boolean' ? 1 : 2;
  const draw = () => (skewed && random.chance(0.8) ? 0 : random.int(0, spread - 1)) * step;
  /** Perhaps a value that no built row has. */
  const unseen = () => spell(random.int(0, spread * step + 1));
  return {
    name,
    type,
    spell,
    cell: (later) => (random.chance(nulls) ? null : later && random.chance(0.4) ? unseen() : spell(draw())),
    operand: () => (random.chance(0.7) ? spell(draw()) : unseen()),
  };
}

/** The same value in another accepted form, or a value of a comparable type close to it. */
function respelled(random, type, value) {
  if (!random.chance(0.2)) return value;
  if (type === 'string') return value.normalize('NFD');
  if (type === 'integer') return Math.abs(value) < 1e9 ? random.pick([`${value}`, value + 0.5]) : `${value}`;
  if (type === 'decimal') return random.pick([Math.trunc(Number(value)), `${Math.trunc(Number(value))}.001`]);
  if (type === 'date') return `${value}T${random.pick(['00:00', '13:30'])}:00Z`;
  return type === 'datetime' ? value.slice(0, 10) : String(value);
}

/** A filter on one field, with any operator. */
export function randomFilter(random, type, operand) {
  const nullable = () => (random.chance(0.15) ? null : operand());
  const list = () => times(random.pick([0, 1, 2, 3, 3, 12]), nullable);
  const ends = () => [operand(), operand()].sort((a, b) => compare(type, a, b));
  const forms = [
    () => ({ eq: nullable() }),
    () => ({ ne: nullable() }),
    () => ({ in: list() }),
    () => ({ notIn: list() }),
    () => ({ between: ends() }),
    ...['gt', 'gte', 'lt', 'lte'].map((operator) => () => ({ [operator]: operand() })),
  ];
  if (random.chance(0.15)) return nullable();
  return { ...random.pick(forms)(), ...(random.chance(0.2) && random.pick(forms)()) };
}

/** A `where` over columns (`{ name, type, operand }`), nested up to `depth`. */
export function randomWhere(random, columns, depth = 2) {
  const entries = random
    .some(columns, depth === 2 ? 0 : 1, 2)
    .map(({ name, type, operand }) => [whereKey(name), randomFilter(random, type, operand)]);
  const inner = () => randomWhere(random, columns, depth - 1);
  if (depth > 0 && random.chance(0.25)) entries.push(['or', times(random.int(0, 3), inner)]);
  if (depth > 0 && random.chance(0.1)) entries.push(['and', times(random.int(0, 2), inner)]);
  if (depth > 0 && random.chance(0.15)) entries.push(['not', inner()]);
  return Object.fromEntries(entries);
}

export function randomOrder(random, names) {
  return random.some(names, 0, 3).map((field) => ({ field, direction: random.pick(['asc', 'desc']) }));
}

/** A table with a column of every type, and what makes more rows and queries for it. */
export function randomTable(random, size, spreads = [1, 2, 5, 17, 60, 300, 5000]) {
  const names = random.shuffle(['a', 'b', 'c', 'd', 'e', 'or', 'constructor', 'größe']);
  const columns = [...TYPES, random.pick(TYPES)].map((type, index) =>
    randomColumn(random, names[index], type, random.pick(spreads)),
  );
  const idOf = randomIdStyle(random);
  const row = (id, later) => ({
    id,
    ...Object.fromEntries(columns.map(({ name, cell }) => [name, cell(later)])),
  });
  const anyId = () => idOf(random.int(0, size * 2 + 20));
  const filterable = [
    ...columns.map(({ name, type, operand }) => ({
      name,
      type,
      operand: () => respelled(random, type, operand()),
    })),
    { name: 'id', type: 'id', operand: anyId },
  ];
  const fields = filterable.map(({ name }) => name);
  return {
    columns,
    fields,
    types: Object.fromEntries(columns.map(({ name, type }) => [name, type])),
    rows: random.shuffle(times(size, (n) => row(idOf(n), false))),
    anyId,
    newRow: (id) => row(id, true),
    query: () => ({ where: randomWhere(random, filterable), orderBy: randomOrder(random, fields) }),
  };
}

/**
 * Makes the same `count` or so random upserts and removals in each of `targets`, a few rows a call.
 * A book, unlike a model, gets each row as `spelt` gives it.
 */
export function writeRandomly(random, { anyId, newRow, spelt = (row) => row }, targets, count) {
  for (let done = 0; done < count; ) {
    const ids = [...new Set(times(random.int(1, Math.ceil(count / 20)), anyId))];
    const rows = random.chance(0.65) && ids.map(newRow);
    for (const target of targets) {
      if (rows) target.upsert(target instanceof NaiveTable ? rows : rows.map(spelt));
      else target.remove(ids);
    }
    done += ids.length;
  }
}
