import { flaggedConditions } from '../builder/tables/price-table.js';
import { show } from '../runtime/errors.js';
import { isRecord } from '../runtime/values/record.js';
import { type Arguments, type Flag, itemsOf, usageError } from './command.js';
import { conditionFlags, conditionsOfFlags, namedValue } from './condition-flags.js';
import { given } from './reader-flags.js';

/** A flag for each option of `prices`. */
export const priceFlags = {
  id: { option: 'prices.id', value: 'COLUMN', help: 'The id; default a column named id, else row numbers' },
  amount: {
    option: 'prices.amount',
    value: 'COLUMN',
    help: 'The amount; default the column named amount, price, value or rate',
  },
  conditions: {
    option: 'prices.conditions',
    value: 'A,B',
    repeats: true,
    help: 'The columns that a price depends on; default all others',
  },
  priority: { option: 'prices.priority', value: 'COLUMN', help: 'A column of numbers; the higher wins' },
  prefer: {
    option: 'prices.prefer',
    value: 'A,B',
    repeats: true,
    help: 'How to rank: priority, specific, narrowest, lowest, highest, first',
  },
  fields: {
    option: 'prices.fields',
    value: 'A=TYPE',
    repeats: true,
    help: 'Types: string, integer, decimal, boolean, date, datetime, time, monthDay',
  },
  ...conditionFlags,
  'no-price': {
    option: 'prices.noPrice',
    value: 'WHAT',
    help: 'skip rows whose amount is no number, or keep those with a word such as POA',
  },
  choices: {
    option: 'prices.choices',
    value: 'NAME=A,B',
    repeats: true,
    help: "The order of a condition's choices; source or NAME=source for that of the rows",
  },
  currency: {
    option: 'prices.currency',
    value: 'CODE',
    help: 'An ISO 4217 code, or the column that has one for each row',
  },
  per: {
    option: 'prices.per',
    value: 'WHAT',
    help: 'What an amount is for: unit, line or order; default unit',
  },
  tiers: { option: 'prices.tiers', value: 'KIND', help: 'volume or graduated' },
  flat: { option: 'prices.flat', value: 'COLUMN', help: 'An amount that is added once for a band' },
  'quantity-condition': {
    option: 'prices.quantityCondition',
    value: 'NAME',
    help: 'The condition that holds the quantity; default quantity',
  },
  pool: { option: 'prices.pool', value: 'FACT', help: 'Choose the band by all lines that share this fact' },
  times: { option: 'prices.times.fact', value: 'FACT', help: 'Multiply the amount by this fact' },
  'times-above': { option: 'prices.times.above', value: 'N', help: 'How much of that fact is free' },
  'times-pack': {
    option: 'prices.times.pack',
    value: 'N',
    help: 'Count that fact in started packs of this size',
  },
} satisfies Record<string, Flag>;

function declaredTypes(args: Arguments): Record<string, string> {
  const types = (args.list('fields') ?? []).map((item) => {
    const [, name, type] = /^(.+)[=:] *(\w+)$/s.exec(item) ?? [];
    if (name && type) return [name.trim(), type];
    throw usageError(`--fields takes NAME=TYPE, such as zip=string, not ${show(item)}.`);
  });
  return Object.fromEntries(types);
}

function choiceOrders(args: Arguments, configured: unknown): unknown {
  const words = args.all('choices');
  if (words.length === 0) return undefined;
  if (words.length === 1 && words[0] === 'source') return 'source';
  const orders = words.map((word) => {
    const [name, order] = namedValue(word);
    if (order !== undefined) return [name, order === 'source' ? order : itemsOf(order)];
    throw usageError(`--choices takes NAME=A,B, such as size=S,M,L, or source alone, not ${show(word)}.`);
  });
  return { ...(isRecord(configured) && configured), ...Object.fromEntries(orders) };
}

/** An option that is an object, with what the flags set in it. */
function merged(configured: unknown, flagged: object): unknown {
  if (Reflect.ownKeys(flagged).length === 0 || (configured !== undefined && !isRecord(configured)))
    return configured;
  return { ...configured, ...flagged };
}

/** The config's price options, with what the flags set in their place. */
export function priceOptions(args: Arguments, configured: unknown, source: unknown): unknown {
  const { fields, times, choices } = isRecord(configured) ? configured : ({} as Record<string, unknown>);
  const flaggedTimes = {
    fact: args.text('times'),
    above: args.text('times-above'),
    pack: args.text('times-pack'),
  };
  if (times === undefined && !args.has('times') && (args.has('times-above') || args.has('times-pack')))
    throw usageError('--times-above and --times-pack are about a fact. Name it with --times.');
  const conditions = conditionsOfFlags(args);
  const flagged = given({
    source,
    id: args.text('id'),
    amount: args.text('amount'),
    conditions: args.list('conditions'),
    priority: args.text('priority'),
    prefer: args.list('prefer'),
    fields: merged(fields, declaredTypes(args)),
    currency: args.text('currency'),
    noPrice: args.text('no-price'),
    choices: choiceOrders(args, choices),
    per: args.text('per'),
    tiers: args.text('tiers'),
    flat: args.text('flat'),
    quantityCondition: args.text('quantity-condition'),
    pool: args.text('pool'),
    times: merged(times, given(flaggedTimes)),
  });
  return merged(configured, {
    ...flagged,
    ...(conditions.length > 0 && { [flaggedConditions]: conditions }),
  });
}
