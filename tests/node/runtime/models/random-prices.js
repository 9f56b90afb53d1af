import { openBuilt } from '../../support/books.js';
import { times } from '../../support/random.js';
import { NaivePrices } from './prices.js';
import { decimal, isoDate, isoTime, randomIdStyle, randomOrder, randomWhere } from './random-tables.js';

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

export function randomRule(random, values) {
  const [one, several] = [
    random.pick(values),
    random.some(values, 2, 3).sort((a, b) => values.indexOf(a) - values.indexOf(b)),
  ];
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
function ruleText(rule) {
  if (typeof rule !== 'object' || rule === null) return rule ?? '*';
  const [[operator, operand]] = Object.entries(rule);
  const signs = { ne: '!', notIn: '!', gt: '>', gte: '>=', lt: '<', lte: '<=' };
  return (signs[operator] ?? '') + [operand].flat().join(operator === 'between' ? '..' : '|');
}

function randomCondition(random, name, { kinds, widths, anyShares }) {
  const shape = random.pick(kinds);
  const kind = shape === 'to' || shape === 'through' ? 'range' : shape;
  const type = random.pick(
    kind === 'equals' || kind === 'rules' ? ['string', 'string', ...ORDERED] : ORDERED,
  );
  const width = random.pick(widths);
  const probes = times(width * 2 + 1, type === 'decimal' && random.chance(0.4) ? halves : LADDERS[type]);
  const values = probes.filter((_, n) => n % 2);
  const anyShare = random.pick(anyShares);
  const orAny = (value) => (random.chance(anyShare) ? null : value);
  const [from, end] = [`${name}_from`, `${name}_end`];
  const band = () => {
    const low = random.int(0, width - 2);
    const high = Math.min(width - 1, low + random.int(shape === 'to' ? 1 : 0, random.pick([1, width])));
    return orAny({ [from]: orAny(values[low]), [end]: orAny(values[high]) }) ?? { [from]: null, [end]: null };
  };
  const [option, cells] = {
    equals: [{ name }, () => ({ [name]: orAny(random.pick(values)) })],
    rules: [{ name, rules: true }, () => ({ [name]: orAny(randomRule(random, values)) })],
    threshold: [{ name, from }, () => ({ [from]: orAny(random.pick(values)) })],
    upTo: [{ name, upTo: end }, () => ({ [end]: orAny(random.pick(values)) })],
    range: [{ name, from, [shape]: end }, band],
  }[kind];
  return { ...option, option, kind, type, probes, values, cells, columns: Object.keys(cells()) };
}

const EURO_RULES = ['EUR', { in: ['EUR', 'EUR'] }];
const SHARED_RULES = [{ in: ['EUR', 'USD'] }, { in: ['USD', 'EUR'] }];

function currencyCondition(random, rules) {
  const name = random.pick(['currency', 'currency', 'Currency Code', 'ccy']);
  const cells = random.pick(
    rules
      ? [EURO_RULES, SHARED_RULES, [...EURO_RULES, ...SHARED_RULES, 'USD', { ne: 'CHF' }]]
      : [['EUR'], ['EUR'], ['EUR', 'USD']],
  );
  const blanks = random.pick([0, 0, 0.2]);
  return {
    ...{ name, option: { name, rules }, kind: rules ? 'rules' : 'equals', type: 'string', columns: [name] },
    ...{
      values: ['EUR', 'USD'],
      probes: rules ? ['AUD', 'CHF', 'EUR', 'GBP', 'USD', 'ZAR'] : ['CHF', 'EUR', 'USD'],
    },
    cells: () => ({ [name]: random.chance(blanks) ? null : random.pick(cells) }),
  };
}

/** A rule table with its model, and what makes more rows, facts and queries for it. */
export function randomPrices(random, size, shape = {}) {
  const {
    conditionCount = random.int(1, 5),
    kinds = random.pick([
      ['equals'],
      ['equals', 'rules'],
      ...times(4, () => ['equals', 'rules', 'to', 'through', 'threshold', 'upTo']),
    ]),
    widths = [2, 3, 4, 9],
    anyShares = random.pick([[0], [0, 0.3], [0, 0.15, 0.3, 0.7]]),
    currency = random.pick([null, null, 'condition', 'rules', 'rules', 'column']),
  } = shape;
  const conditions = times(conditionCount, (n) =>
    randomCondition(random, `c${n}`, { kinds, widths, anyShares }),
  );
  const money = currency && currencyCondition(random, currency === 'rules');
  const parts = money ? [...conditions, money] : [...conditions];
  if (money && currency !== 'column') conditions.splice(random.int(0, conditionCount), 0, money);

  const steps = random.some(['priority', 'specific', 'lowest', 'first'], 0, 4);
  const prefer = random.chance(0.3) ? undefined : steps;
  const types = { amount: 'decimal', priority: 'integer' };
  for (const { columns, type } of parts) for (const column of columns) types[column] = type;

  const idOf = randomIdStyle(random);
  const amounts = random.pick([4, 50, 100_000]);
  const newRow = (id) => ({
    id,
    amount: decimal(random.int(0, amounts) * 5, 2),
    priority: random.pick([null, 0, 0, 1, -1, 2]),
    ...Object.assign({}, ...parts.map(({ cells }) => cells())),
  });
  const rows = random.shuffle(times(size, (n) => newRow(idOf(n))));
  const ruled = conditions.filter(({ kind }) => kind === 'rules').map(({ name }) => name);
  const asText = (row) => ({
    ...row,
    ...Object.fromEntries(ruled.map((name) => [name, ruleText(row[name])])),
  });
  const source = random.chance(0.5) ? rows.map(asText) : rows;
  const probes = Object.fromEntries(conditions.map(({ name, probes }) => [name, probes]));
  const model = new NaivePrices({ types, rows, probes, conditions, prefer, money });

  /** Facts that mostly fit one of the rows, or wide tables would only ever answer `none`. */
  const facts = (known = random.pick([1, 1, 0.8, 0.4])) => {
    const aim = random.pick(model.rows);
    const plain = random.chance(0.5);
    const fact = (condition) => {
      const fitting = condition.probes.filter((value) => aim && model.allows(aim, condition, value));
      const value = random.pick(
        fitting.length && random.chance(1 - 0.3 / conditionCount) ? fitting : condition.probes,
      );
      if (plain || random.chance(0.7)) return value;
      return random.pick([null, [], [value], [value, null], [...random.some(condition.probes, 1, 3), value]]);
    };
    return Object.fromEntries(conditions.filter(() => random.chance(known)).map((c) => [c.name, fact(c)]));
  };
  const filterable = parts.flatMap(({ columns, type, values }) =>
    columns.map((name) => ({ name, type, operand: () => random.pick(values) })),
  );
  const sortable = Object.keys(types).filter((name) => !ruled.includes(name));
  const options = {
    source,
    fields: types,
    conditions: conditions.map(({ option }) => option),
    priority: 'priority',
    prefer,
  };
  return {
    model,
    options,
    facts,
    newRow,
    anyId: () => idOf(random.int(0, size * 2 + 20)),
    open: () => openBuilt({ prices: options }),
    query: () => ({
      where: randomWhere(random, filterable),
      facts: facts(random.pick([0, 0.3, 0.7])),
      orderBy: randomOrder(random, sortable),
    }),
  };
}
