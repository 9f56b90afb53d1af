import { openBuilt } from '../../support/books.js';
import { times } from '../../support/random.js';
import { NaivePrices } from './prices.js';
import { PLAIN_KINDS, randomCondition, ruleText, SHEET_KINDS } from './random-conditions.js';
import { decimal, randomIdStyle, randomOrder, randomWhere } from './random-tables.js';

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
    spelt: (row) => ({ [name]: rules ? ruleText(row[name]) : row[name] }),
  };
}

/** A row as a source has it, with a word in place of a price that it lacks. */
export const withWord = ({ $note, ...row }) => ($note ? { ...row, amount: $note } : row);

function randomSteps(random, isSheet) {
  const steps = isSheet ? [random.pick(['lowest', 'highest']), 'narrowest'] : ['lowest'];
  return random.chance(0.3) ? undefined : random.some(['priority', 'specific', 'first', ...steps], 0, 4);
}

/**
 * An order for the choices of some conditions, as `build` takes it. Each gets the list as its `listed`.
 * Rules that compare have no such order, but those of the currency only name values.
 */
function randomChoices(random, conditions, rows, money) {
  const ordered = conditions.filter(
    (condition) => (condition.kind === 'equals' || condition === money) && random.chance(0.4),
  );
  return Object.fromEntries(
    ordered.map((condition) => {
      const { name, kind, values } = condition;
      const bySource = kind === 'equals' && random.chance(0.5);
      condition.listed = bySource ? rows.map((row) => row[name]) : random.some(values, 1, values.length);
      return [name, bySource ? 'source' : condition.listed];
    }),
  );
}

/**
 * A rule table with its model, and what makes more rows, facts and queries for it.
 * One that `isSheet` may have what rate sheets do: more kinds and steps, rows with no price, and an order of choices.
 */
export function randomPrices(random, size, shape = {}) {
  const {
    isSheet = false,
    conditionCount = random.int(1, isSheet ? 4 : 5),
    kinds = isSheet
      ? [...PLAIN_KINDS, ...SHEET_KINDS]
      : random.pick([['equals'], ['equals', 'rules'], ...times(4, () => PLAIN_KINDS)]),
    prefer = randomSteps(random, isSheet),
    noPrice = isSheet && random.chance(0.4) ? 'keep' : undefined,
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

  const types = { amount: 'decimal', priority: 'integer' };
  for (const { columns, type } of parts) for (const column of columns) types[column] = type;

  const idOf = randomIdStyle(random);
  const amounts = random.pick([4, 50, 100_000]);
  const newRow = (id) => ({
    id,
    amount: decimal(random.int(0, amounts) * 5, 2),
    ...(noPrice && random.chance(0.25) && { amount: null, $note: random.pick(['POA', 'ask']) }),
    priority: random.pick([null, 0, 0, 1, -1, 2]),
    ...Object.assign({}, ...parts.map(({ cells }) => cells())),
  });
  const rows = random.shuffle(times(size, (n) => newRow(idOf(n))));
  const ruled = conditions.filter(({ kind }) => kind === 'rules' || kind === 'bands').map(({ name }) => name);
  const asText = (row) => Object.assign(withWord(row), ...parts.map(({ spelt }) => spelt?.(row)));
  const source = rows.map(isSheet || random.chance(0.5) ? asText : withWord);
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
    noPrice,
    choices: isSheet ? randomChoices(random, conditions, rows, money) : undefined,
  };
  return {
    model,
    options,
    facts,
    newRow,
    asText,
    spelt: isSheet ? (row) => (random.chance(0.5) ? asText(row) : row) : undefined,
    anyId: () => idOf(random.int(0, size * 2 + 20)),
    open: () => openBuilt({ prices: options }),
    query: () => ({
      where: randomWhere(random, filterable),
      facts: facts(random.pick([0, 0.3, 0.7])),
      orderBy: randomOrder(random, sortable),
    }),
  };
}
