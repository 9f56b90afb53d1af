// The tables of random books. Each draws its conditions and columns from one small set of facts, so that base rows,
// resources, lookups and the caller compete to supply them.
import { randomBand, randomRule } from '../../runtime/models/random-conditions.js';
import { withWord } from '../../runtime/models/random-prices.js';
import { decimal, isoDate } from '../../runtime/models/random-tables.js';
import { times } from '../../support/random.js';

export const DAYS = 9;
export const dateOf = (day) => isoDate(Date.UTC(2027, 2, 24 + day));

const text = (...values) => ({ type: 'string', values });
const COUNTS = { type: 'integer', values: [0, 1, 2, 3, 5, 8] };
const MEASURES = { type: 'decimal', values: ['0', '0.5', '1', '2.25', '4', '7.5'] };

/** Each fact's type, and its values in order. */
export const FACTS = {
  sku: text('a', 'b', 'c'),
  group: text('member', 'staff', 'trade'),
  zone: text('far', 'near'),
  grade: text('high', 'low'),
  guests: COUNTS,
  code: { type: 'integer', values: [7, 12, 30] },
  weight: MEASURES,
  date: { type: 'date', values: times(DAYS, dateOf) },
  subtotal: { type: 'decimal', values: ['0', '10', '49.99', '150', '600'] },
  weekday: text('fri', 'mon', 'sat', 'sun', 'thu'),
  nights: COUNTS,
  home: text(...times(6, (n) => `h${n}`)),
};
export const SUPPLIED = ['sku', 'group', 'zone', 'grade', 'guests', 'code', 'weight'];

/** A condition's option, the types of its columns, and what draws its cells. */
function randomCondition(random, name, { type, values }, shape) {
  const [field, from, end] = [random.pick([name, `${name}_is`]), `${name}_from`, `${name}_end`];
  const ends = () =>
    random
      .some([...values.keys()], 2, 2)
      .sort()
      .map((at) => values[at]);
  const band = () => {
    const [low, high] = ends();
    return { [from]: random.chance(0.15) ? null : low, [end]: random.chance(0.25) ? null : high };
  };
  const span = () => random.pick([{ between: ends() }, { gte: random.pick(values) }]);
  const startOf = (value) => value.slice(0, random.int(1, value.length));
  const dayOfYear = () => random.pick(values).slice(5);
  const isQuantity = !(name in FACTS);
  const [option, cells] = {
    equals: [{ field }, () => ({ [field]: random.pick(values) })],
    rules: [{ field, rules: true }, () => ({ [field]: randomRule(random, values) })],
    spans: [{ field, rules: true }, () => ({ [field]: span() })],
    threshold: [{ from }, () => ({ [from]: random.pick(values) })],
    upTo: [{ upTo: end }, () => ({ [end]: random.pick(values) })],
    to: [{ from, to: end }, band],
    through: [{ from, through: end }, band],
    over: [{ above: from }, () => ({ [from]: random.pick(values) })],
    above: [{ above: from, through: end }, band],
    bands: [{ field, bands: true }, () => ({ [field]: randomBand(random, values, !isQuantity) })],
    prefix: [{ field, prefix: true }, () => ({ [field]: random.some(values, 1, 2).map(startOf).join(', ') })],
    year: [{ from, through: end, cycle: 'year' }, () => ({ [from]: dayOfYear(), [end]: dayOfYear() })],
  }[shape];
  const fields = Object.fromEntries(
    Object.keys(cells()).map((column) => [column, shape === 'year' ? 'monthDay' : type]),
  );
  return { option: { name, ...option }, fields, cells };
}

const BANDS = ['threshold', 'upTo', 'to', 'through', 'over', 'above', 'bands', 'bands'];

function conditionOn(random, name) {
  if (name === 'code' && random.chance(0.5))
    return randomCondition(random, name, text('7', '12'), random.pick(['equals', 'prefix']));
  const { type, values } = FACTS[name];
  const shapes = [
    'equals',
    ...(name === 'weekday' ? [] : ['rules']),
    ...(type === 'string' || name === 'code' ? [] : BANDS),
    ...(name === 'group' || name === 'zone' ? ['prefix'] : []),
    ...(name === 'date' ? ['year', 'year'] : []),
  ];
  return randomCondition(random, name, { type, values }, random.pick(shapes));
}

/** Columns that are no conditions, and supply facts. */
export function factColumns(random, names) {
  const cell = (name) => (random.chance(0.06) ? null : random.pick(FACTS[name].values));
  return {
    fields: Object.fromEntries(names.map((name) => [name, FACTS[name].type])),
    cells: () => Object.fromEntries(names.map((name) => [name, cell(name)])),
  };
}

const column = (name, type, cell) => ({ fields: { [name]: type }, cells: () => ({ [name]: cell() }) });
const merged = (parts) => Object.assign({}, ...parts);

/** A table of these conditions and other columns. Its first row mostly fits everything, so that most orders have a total. */
function randomTable(random, options, conditions, columns, { mayPreferLowest, keys = [{}] }) {
  const priority = random.chance(0.25) ? 'priority' : undefined;
  const others = priority
    ? [...columns, column(priority, 'integer', () => random.pick([null, 0, 1]))]
    : columns;
  const anyShare = random.pick([0.1, 0.4]);
  const rowOf = (id, isAny) => ({
    id,
    ...merged(
      conditions.map(({ fields, cells }) =>
        isAny() ? merged(Object.keys(fields).map((name) => ({ [name]: null }))) : cells(),
      ),
    ),
    ...merged(others.map(({ cells }) => cells())),
  });
  const newRow = (id) => ({
    ...rowOf(id, () => random.chance(anyShare)),
    ...(options.noPrice && random.chance(0.3) && { amount: null, $note: 'POA' }),
  });
  const fallbacks = random.chance(options.required === false ? 0.3 : 0.95) ? keys : [];
  const source = [
    ...fallbacks.map((key, n) => ({ ...rowOf(`any${n}`, () => true), ...key })),
    ...random.shuffle(times(random.int(1, 2 + conditions.length * 3), (n) => newRow(`${n * 3}`))),
  ];
  const prefer = random.pick([
    ...times(12, () => ['priority', 'specific', 'first']),
    ...(mayPreferLowest ? ['lowest', 'lowest', 'highest'].map((step) => ['specific', step, 'first']) : []),
    ['narrowest', 'specific', 'first'],
    undefined,
  ]);
  const fields = merged([...conditions, ...others].map((part) => part.fields));
  return {
    options: {
      ...options,
      source: source.map(withWord),
      fields,
      conditions: conditions.map(({ option }) => option),
      priority,
      prefer,
    },
    newRow,
    anyId: () => `${random.int(0, 20)}`,
  };
}

export function randomLookup(random, name, readable) {
  const gives = random.some(SUPPLIED, 1, 2);
  const names = random.some(readable, 1, 2).filter((fact) => !gives.includes(fact));
  const conditions = (names.length ? names : ['date']).map((fact) => conditionOn(random, fact));
  if (random.chance(0.15)) conditions.push(randomCondition(random, 'quantity', COUNTS, random.pick(BANDS)));
  const options = { name, gives, required: random.pick([undefined, true, false]) };
  return randomTable(random, options, conditions, [factColumns(random, gives)], {});
}

/** How a table says its currency: not at all, by a code, in a column, or in a condition. */
function randomCurrency(random, currencies, isBase) {
  const way = random.pick(
    currencies.length > 1 ? ['none', 'condition', 'condition'] : ['none', 'code', 'column', 'condition'],
  );
  const any = () => (random.chance(0.005) ? 'USD' : random.pick(currencies));
  if (currencies.length === 0 || (way === 'none' && !isBase)) return {};
  if (way === 'code' || way === 'none') return { code: any() };
  const cells = column('currency', 'string', any);
  if (way === 'column') return { code: random.pick([undefined, 'currency']), cells };
  return { condition: { ...cells, option: { name: 'currency' } } };
}

/** The prices, if `options` has no `kind`, or an adjustment. */
export function randomStep(random, options, { names, currencies, signed, usual }) {
  const { kind, per, match = 'one', included } = options;
  const isTax = kind === 'tax';
  const conditions = names.map((name) => conditionOn(random, name));
  const extra = {};
  // A usual base is a plain price for each night.
  const chance = (share) => !(usual && !kind) && random.chance(share);
  if (chance(isTax || usual ? 0.1 : 0.45)) {
    extra.quantityCondition = random.pick([undefined, undefined, 'size']);
    extra.tiers = random.pick([undefined, 'volume', ...(match === 'one' ? ['graduated', 'graduated'] : [])]);
    const shape = random.pick([...BANDS, 'spans']);
    const ladder = random.chance(0.7)
      ? COUNTS
      : { ...MEASURES, values: ['0.25', '0.5', '1.5', '2.25', '7.5'] };
    conditions.splice(
      random.int(0, names.length),
      0,
      randomCondition(random, extra.quantityCondition ?? 'quantity', ladder, shape),
    );
    if ((per !== 'order' || isTax) && random.chance(0.35)) extra.pool = random.pick(['sku', 'zone']);
  }
  if (chance(isTax ? 0.05 : 0.2)) {
    const fact = random.pick(['guests', 'weight', 'quantity']);
    extra.times = {
      fact,
      above: random.pick([undefined, 1, '0.75']),
      pack: random.pick([undefined, undefined, 2, '1.5']),
    };
  }

  if (random.chance(0.1)) extra.noPrice = 'keep';

  const decimals = random.pick([0, 2, 2, 3, 5]);
  const most = { undefined: 90, charge: 15, discount: 30, minimum: 150, maximum: 150 }[kind];
  const sign = () => (signed && kind !== 'discount' && !included && random.chance(0.25) ? -1 : 1);
  const money = () =>
    random.chance(0.06) ? '0' : decimal(sign() * random.int(1, most * 10 ** decimals), decimals);
  const rate = () =>
    random.pick(isTax ? ['0', '5', '7.7', '19', '19', '9.975'] : ['0', '3', '12.5', '33.333', '50', '120']);
  const style = isTax ? 'rates' : kind ? random.pick(['money', 'money', 'rates', 'cells', 'mixed']) : 'money';
  const percentCell = () => `${rate()}%`;
  const amount = { money, rates: rate, cells: percentCell, mixed: () => random.pick([money, percentCell])() }[
    style
  ];
  if (style === 'rates' && !isTax) extra.percent = true;
  const columns = [column('amount', 'decimal', amount)];
  if (!isTax && chance(extra.tiers ? 0.6 : 0.1)) {
    extra.flat = 'fee';
    columns.push(column('fee', 'decimal', () => random.pick([null, '2', '0.35', '1.005'])));
  }
  if (!kind && !usual) {
    const free = SUPPLIED.filter((name) => !names.includes(name) && name !== extra.pool);
    columns.push(factColumns(random, random.some(free, 0, 2)));
  }
  const currency = randomCurrency(random, currencies, !kind);
  if (currency.cells) columns.push(currency.cells);
  if (currency.condition) conditions.push(currency.condition);
  const table = randomTable(random, { ...options, ...extra, currency: currency.code }, conditions, columns, {
    mayPreferLowest: style !== 'mixed' && !(style === 'cells' && extra.noPrice),
    keys: currency.condition && currencies.map((code) => ({ currency: code })),
  });
  if (style === 'money') table.options.of = undefined;
  if (style === 'mixed') table.options.source[0].amount = percentCell();
  return table;
}
