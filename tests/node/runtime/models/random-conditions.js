// Random conditions of every kind. Each has the `option` that declares it, what draws its `cells` as results show them, and
// `probes`: a fact from every stretch that its cells can tell apart. `spelt(row)` gives its cells as a sheet may hold them.
import { times } from '../../support/random.js';
import { matchLength } from './prefixes.js';
import { kindOf } from './prices.js';
import { decimal, isoDate, isoTime } from './random-tables.js';
import { distinct, isFilterObject } from './values.js';

const START = Date.UTC(2027, 2, 1);

/** Values that rise with `n`. Cells use the odd ones, so a fact can fall on, between or beyond them. */
const LADDERS = {
  string: (n) => `k${String(n).padStart(3, '0')}`,
  integer: (n) => n * 5 - 5,
  decimal: (n) => decimal(n * 125, 3),
  date: (n) => isoDate(START + n * 2 * 86_400_000),
  datetime: (n) => isoTime(START + n * 30_500),
};

/** Decimals whose cells are all whole, so that only the declared type says that a fact can lie between two. */
const halves = (n) => String((n + 1) / 2);

const ORDERED = ['integer', 'decimal', 'date', 'datetime'];

function randomLadder(random, types, width) {
  const type = random.pick(types);
  const probes = times(width * 2 + 1, type === 'decimal' && random.chance(0.4) ? halves : LADDERS[type]);
  return { type, probes, values: probes.filter((_, n) => n % 2) };
}

const someInOrder = (random, values, least, most) =>
  random.some(values, least, most).sort((a, b) => values.indexOf(a) - values.indexOf(b));

export function randomRule(random, values) {
  const [one, several] = [random.pick(values), someInOrder(random, values, 2, 3)];
  const ends = [several[0], several.at(-1)];
  const compared = { [random.pick(['gt', 'gte', 'lt', 'lte'])]: one };
  return random.pick([
    one,
    one,
    { ne: one },
    { in: several },
    { notIn: several },
    { between: ends },
    compared,
  ]);
}

/** A rule as a spreadsheet would hold it. */
export function ruleText(rule) {
  if (!isFilterObject(rule)) return rule ?? '*';
  const [[operator, operand]] = Object.entries(rule);
  const signs = { ne: '!', notIn: '!', gt: '>', gte: '>=', lt: '<', lte: '<=' };
  return (signs[operator] ?? '') + [operand].flat().join(operator === 'between' ? '..' : '|');
}

/** A band, or with `mayList` perhaps several in order. Neighbours are likely, so that rows share ends. */
export function randomBand(random, values, mayList = true) {
  const low = random.int(0, values.length - 2);
  const high = random.chance(0.7) ? low + 1 : random.int(low + 1, values.length - 1);
  const [gte, lte] = [values[low], values[high]];
  const span = random.pick([...times(6, () => ({ gte, lte })), { gte }, { gt: gte }, { lte }, { lt: lte }]);
  if (!mayList || random.chance(0.6)) return span;
  const [first, ...rest] = someInOrder(random, values, 4, 4);
  const lists = rest.length === 3 && [
    [first, { gte: rest[0], lte: rest[2] }],
    [{ lte: first }, { gte: rest[1] }],
    [
      { gte: first, lte: rest[0] },
      { gte: rest[1], lte: rest[2] },
    ],
  ];
  return random.pick([gte, { in: [gte, lte] }, ...(lists || [])]);
}

/** A band as people write it. */
function bandText(random, band, unit) {
  const text = (each) => bandText(random, each, unit);
  if (band === null) return '*';
  if (!isFilterObject(band)) return `${band}${unit}`;
  if (Array.isArray(band) || band.in) return (band.in ?? band).map(text).join(random.pick([', ', '; ', ';']));
  const { gt, gte, lt, lte } = band;
  if (gt !== undefined) return random.pick(['over ', '>', '> ']) + text(gt);
  if (lt !== undefined) return random.pick(['under ', '<']) + text(lt);
  if (gte === undefined) return random.pick(['up to ', '≤', '<=']) + text(lte);
  if (lte === undefined) return random.pick([`${gte}+${unit}`, `≥${text(gte)}`]);
  return gte + random.pick([' - ', ' – ', '..', ...(String(gte).includes('-') ? [] : ['-'])]) + text(lte);
}

const joined = (...lists) => lists.reduce((starts, ends) => starts.flatMap((a) => ends.map((b) => a + b)));
const DIGITS = [...'0123456789'];

/** Families of prefixes, with every shape of fact that they can meet. */
const CODES = [
  {
    members: [
      ...joined(['0', '1', '2'], ['', '0', '1', '10', '11', '110']),
      ...['010-067', '095..112', '10-21', '08...11', '1..2', '1100-1119'],
    ],
    facts: joined(['0', '1', '2', '7'], ...times(3, () => ['', ...DIGITS])),
  },
  {
    members: [
      ...[
        'B',
        'B1',
        'B10',
        'BT',
        'BT1',
        'BT10',
        'BT11',
        'BT1 0',
        'BT1 1',
        'BT1 1AA',
        'SW1',
        'SW1A',
        'SW1A 1',
      ],
      ...['SW10', 'QQ1', 'QQ10', 'BT1..BT11', 'BT10-12', 'B1-B2'],
    ],
    facts: joined(
      ['B', 'BT', 'SW', 'QQ', 'E'],
      ['', '1', '2', '3', '10', '11', '12', '13', '1A', '1P'],
      ['', ' 0', ' 1', ' 0AA', ' 1AA', ' 1AB', '1AA'],
    ),
  },
];

function prefixCondition(random, { name, width, orAny }) {
  const { members, facts } = random.pick(CODES);
  const used = random.some(members, width, width + 2);
  const byMatches = new Map(
    random.shuffle(facts).map((fact) => [String(used.map((member) => matchLength(member, fact))), fact]),
  );
  const spell = (member) =>
    /[.-]/.test(member) ? member : random.pick([member, member, `${member}*`, member.toLowerCase()]);
  // Rows share their cells, as a sheet's do.
  const values = times(width + 2, () =>
    random
      .some(used, 1, random.pick([1, 3]))
      .map(spell)
      .join(random.pick([', ', ';', '|', '\n'])),
  );
  return {
    option: { name, prefix: true },
    type: 'string',
    probes: [...byMatches.values()],
    values,
    cells: () => ({ [name]: orAny(random.pick(values)) }),
  };
}

const clockTime = (ms) => isoTime(ms).slice(11, 19).replace(/:00$/, '');
const msOf = (time) => Date.parse(`1970-01-01T${time}Z`);

/** For each cycle, the ends that cells may have, the facts just after one, and the last moment that one covers in `through`. */
const CYCLES = {
  day: {
    type: 'time',
    marks: ['00:00', '00:01', '05:59', '06:00', '09:15:30', '12:07', '17:45', '22:00', '23:59'],
    after: (time) => [1000, 60_000].map((ms) => clockTime(msOf(time) + ms)),
    lastOf: (time) => (time.length === 5 ? `${time}:59` : time),
  },
  year: {
    type: 'monthDay',
    marks: ['01-01', '01-06', '02-28', '02-29', '03-01', '05-31', '10-01', '12-24', '12-31'],
    after: (day) => [isoDate(Date.parse(`2028-${day}`) + 86_400_000).slice(5)],
    lastOf: (day) => day,
  },
};

function cycleCondition(random, { name, width, orAny }, cycle) {
  const { type, marks, after, lastOf } = CYCLES[cycle];
  const values = random.some(marks, width, width);
  const [from, end, upper] = [`${name}_from`, `${name}_end`, random.pick(['to', 'through'])];
  const stored = upper === 'through' ? lastOf : (value) => value;
  const arc = () => ({ [from]: orAny(random.pick(values)), [end]: orAny(stored(random.pick(values))) });
  return {
    option: { name, from, [upper]: end, cycle },
    type,
    probes: distinct(type, [marks[0], ...values, ...values.flatMap(after)]),
    values,
    cells: () => orAny(arc()) ?? { [from]: null, [end]: null },
    spelt: (row) => ({ [end]: row[end]?.replace(/(?<=:\d\d):59$/, '') ?? null }),
  };
}

/** A condition whose cells are rungs of a ladder. */
function ladderCondition(random, { name, width, orAny }, shape) {
  const types = { equals: ['string', 'string', ...ORDERED], bands: ['integer', 'decimal', 'date'] };
  const ladder = randomLadder(random, types[shape === 'rules' ? 'equals' : shape] ?? ORDERED, width);
  const { type, values } = ladder;
  const isNumber = type === 'integer' || type === 'decimal';
  const oneCell = (draw) => () => ({ [name]: orAny(draw(random, values)) });
  if (shape === 'equals') return { ...ladder, option: { name }, cells: oneCell(() => random.pick(values)) };
  if (shape === 'rules' || shape === 'bands') {
    const unit = isNumber ? random.pick(['', '', ' kg', 'cm']) : '';
    const [draw, text] =
      shape === 'rules' ? [randomRule, ruleText] : [randomBand, (band) => bandText(random, band, unit)];
    const spelt = (row) => ({ [name]: text(row[name]) });
    return { ...ladder, option: { name, [shape]: true }, cells: oneCell(draw), spelt };
  }

  const ends = shape.split(' ');
  const columns = ends.map((end) => `${name}_${end}`);
  const open = isNumber && random.chance(0.25) ? [-1, 9999] : undefined;
  const band = () => {
    const low = random.int(0, width - 2);
    const least = shape === 'from through' ? 0 : 1;
    return [low, Math.min(width - 1, low + random.int(least, random.pick([1, width])))].map((at) =>
      orAny(values[at]),
    );
  };
  const byColumn = (cellAt) => Object.fromEntries(columns.map((column, at) => [column, cellAt(at)]));
  return {
    ...ladder,
    option: { name, ...Object.fromEntries(ends.map((end, at) => [end, columns[at]])), ...(open && { open }) },
    cells() {
      const cells = orAny(ends.length === 2 ? band() : [random.pick(values)]);
      return byColumn((at) => cells?.[at] ?? null);
    },
    spelt: (row) => byColumn((at) => row[columns[at]] ?? (open ? random.pick(open) : null)),
  };
}

/** The shapes of a condition. A band's is the names of its ends. */
export const PLAIN_KINDS = ['equals', 'rules', 'from to', 'from through', 'from', 'upTo'];
export const SHEET_KINDS = ['above to', 'above through', 'above', 'bands', 'bands', 'prefix', 'day', 'year'];

export function randomCondition(random, name, { kinds, widths, anyShares }) {
  const [shape, width, anyShare] = [kinds, widths, anyShares].map(random.pick);
  const draw = shape === 'prefix' ? prefixCondition : CYCLES[shape] ? cycleCondition : ladderCondition;
  const orAny = (value) => (random.chance(anyShare) ? null : value);
  const made = draw(random, { name, width, orAny }, shape);
  return { ...made.option, ...made, kind: kindOf(made.option), columns: Object.keys(made.cells()) };
}
