import { enums } from '../runtime/core/boundary.js';
import { RatebookError, show, ValueFault } from '../runtime/errors.js';
import { isSignal } from '../runtime/load/interruptions.js';
import { didYouMean } from '../runtime/suggest.js';
import type { FieldType } from '../runtime/types.js';
import { decimalText } from '../runtime/values/decimal.js';
import { isRecord } from '../runtime/values/record.js';
import { bandEndNames } from './tables/band-ends.js';
import type { BuildOptions } from './types.js';

type Check = (value: unknown, path: string) => void;

/** The error for an option that cannot be used. */
export function badOption(message: string): RatebookError {
  return new RatebookError('INVALID_INPUT', message);
}

/** The option `fields` as a message recommends it. */
export function fieldsOption(types: readonly (readonly [name: string, type: FieldType])[]): string {
  return `fields: { ${types.map(([name, type]) => `${show(name)}: "${type}"`).join(', ')} }`;
}

/** Reads an option's value, and names the option if it cannot be read. */
export function readOption<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ValueFault)) throw error;
    throw new RatebookError(
      error.pastLimit ? 'LIMIT_EXCEEDED' : 'INVALID_INPUT',
      `${path}: ${error.message}.`,
    );
  }
}

function expecting(what: string, accepts: (value: unknown) => boolean): Check {
  return (value, path) => {
    if (!accepts(value))
      throw badOption(`${path || 'The argument of build'} must be ${what}, not ${show(value)}.`);
  };
}

const text = expecting('a string', (value) => typeof value === 'string');
const flag = expecting('true or false', (value) => typeof value === 'boolean');
const callback = expecting('a function', (value) => typeof value === 'function');
const record = expecting('an object', isRecord);
const array = expecting('an array', Array.isArray);
const signal = expecting('an AbortSignal', isSignal);
const size = expecting('a number of bytes', (value) => typeof value === 'number' && value > 0);
const checkedWhenRead: Check = () => {};

function oneOf(what: string, known: readonly string[]): Check {
  return (value, path) => {
    if (known.includes(value as string)) return;
    const hint = didYouMean(typeof value === 'string' ? value : '', known);
    throw badOption(`${path}: ${show(value)} is not ${what}. ${hint}`);
  };
}

function listOf(check: Check): Check {
  return (value, path) => {
    array(value, path);
    for (const [index, item] of (value as unknown[]).entries()) check(item, `${path}[${index}]`);
  };
}

function shape(checks: Record<string, Check>, required: readonly string[] = []): Check {
  return (value, path) => {
    record(value, path);
    const given = value as Record<string, unknown>;
    const prefix = path && `${path}.`;
    for (const [name, item] of Object.entries(given)) {
      if (item === undefined) continue;
      if (!Object.hasOwn(checks, name)) {
        const hint = didYouMean(name, Object.keys(checks));
        throw badOption(`${show(name)} is not an option of ${path || 'build'}. ${hint}`);
      }
      if (item === null) throw badOption(`${prefix}${name} is null. Give it a value or leave it out.`);
      checks[name]?.(item, prefix + name);
    }
    const missing = required.find((name) => given[name] === undefined);
    if (missing) throw badOption(`${prefix}${missing} is missing. Add it to ${path}.`);
  };
}

const each = (names: readonly string[], check: Check) =>
  Object.fromEntries(names.map((name) => [name, check]));

const fieldType = oneOf('a type', enums.FieldType);

const fields: Check = (value, path) => {
  record(value, path);
  for (const [name, type] of Object.entries(value as object)) fieldType(type, `${path}[${show(name)}]`);
};

const textOrNumber = expecting(
  'a number or a string',
  (value) => Number.isFinite(value) || (typeof value === 'string' && value.trim() !== ''),
);
const conditionObject = shape(
  {
    name: text,
    field: text,
    ...each(['rules', 'bands', 'prefix'], flag),
    ...each(bandEndNames, text),
    cycle: oneOf('a cycle', ['day', 'year']),
    open: listOf(textOrNumber),
  },
  ['name'],
);
const condition: Check = (value, path) =>
  typeof value === 'string' ? undefined : conditionObject(value, path);

const fromField = shape({ field: text }, ['field']);
const rule: Check = (value, path) => (isRecord(value) ? fromField(value, path) : undefined);
const hours: Check = (value, path) =>
  isRecord(value) && 'field' in value ? fromField(value, path) : undefined;

const source = checkedWhenRead;
const table = { source, id: text, fields };

const numberOrText = expecting('a number', (value) => ['number', 'string', 'bigint'].includes(typeof value));
const decimal: Check = (value, path) => {
  numberOrText(value, path);
  readOption(path, () => decimalText(value as string));
};
const name = expecting('a name', (value) => typeof value === 'string' && value.trim() !== '');

const choice = expecting('a string, a number or a boolean', (value) =>
  ['string', 'number', 'boolean'].includes(typeof value),
);
const orSource = (what: string, accepts: (value: unknown) => boolean) =>
  expecting(`${what} or "source"`, (value) => value === 'source' || accepts(value));
const choices: Check = (value, path) => {
  orSource('an object', isRecord)(value, path);
  for (const [name, order] of isRecord(value) ? Object.entries(value) : []) {
    orSource('an array', Array.isArray)(order, `${path}[${show(name)}]`);
    if (order !== 'source') listOf(choice)(order, `${path}[${show(name)}]`);
  }
};

const matching = {
  ...table,
  amount: text,
  conditions: listOf(condition),
  priority: text,
  prefer: listOf(oneOf('a ranking step', enums.Step)),
  quantityCondition: text,
  currency: text,
  noPrice: oneOf('a way to treat rows with no price', ['skip', 'keep']),
  choices,
};
const pricing = {
  ...matching,
  per: oneOf('what an amount can be for', enums.Per),
  times: shape({ fact: name, above: decimal, pack: decimal }, ['fact']),
  tiers: oneOf('a kind of tiers', enums.Tiers),
  flat: text,
  pool: name,
};
const adjustmentKinds = enums.StepKind.filter((kind) => kind !== 'base' && kind !== 'lookup');
const priceTableChecks = {
  prices: pricing,
  lookups: { ...matching, name, gives: listOf(text), required: flag },
  adjustments: {
    ...pricing,
    name,
    kind: oneOf('a kind of adjustment', adjustmentKinds),
    match: oneOf('a way to match', enums.RowsTaken),
    required: flag,
    percent: flag,
    of: (value, path) => (typeof value === 'string' ? undefined : listOf(text)(value, path)),
    included: flag,
  },
} satisfies Record<string, Record<string, Check>>;

/** An option of another kind of price table is no typo, so its message says where it belongs. */
function priceTable(list: keyof typeof priceTableChecks, required: readonly string[]): Check {
  const check = shape(priceTableChecks[list], required);
  return (value, path) => {
    record(value, path);
    const given = value as Record<string, unknown>;
    for (const option of Object.keys(given).filter((option) => given[option] !== undefined)) {
      const owners = Object.entries(priceTableChecks).flatMap(([owner, checks]) =>
        Object.hasOwn(checks, option) ? [owner] : [],
      );
      if (owners.length > 0 && !owners.includes(list))
        throw badOption(`${show(option)} is not an option of ${path}. It is for ${owners.join(' and ')}.`);
    }
    check(value, path);
    if (list === 'adjustments' && given.kind === undefined)
      throw badOption(`${path}.kind is missing. Give it one of ${adjustmentKinds.map(show).join(', ')}.`);
  };
}

const buildChecks = {
  timeZone: text,
  prices: priceTable('prices', ['source']),
  lookups: listOf(priceTable('lookups', ['name', 'source'])),
  adjustments: listOf(priceTable('adjustments', ['name', 'source'])),
  resources: shape(table, ['source']),
  calendar: shape({
    from: checkedWhenRead,
    to: checkedWhenRead,
    reservations: shape({ ...table, resource: text, from: text, to: text, seats: text }),
    days: shape({ source, resource: text, date: text, available: text }, ['source']),
    ical: listOf(
      shape({ resource: checkedWhenRead, source, includeTransparent: flag }, ['resource', 'source']),
    ),
    rules: shape({ ...each(enums.RuleKind, rule), hours }),
  }),
  stays: shape({ resource: text, date: text, weekday: text, nights: text }, ['resource', 'date']),
  strict: flag,
  onProgress: callback,
  onWarning: callback,
  signal,
  wasm: checkedWhenRead,
  memoryLimit: size,
};
const buildOptions = shape(buildChecks);

/** Refuses unknown options of `publish`, and wrong kinds of value. */
export const checkPublishOptions = (options: unknown) => shape({ ...buildChecks, split: text })(options, '');

/** Refuses unknown options and wrong kinds of value, before any file is read. */
export function checkOptions(options: BuildOptions): void {
  buildOptions(options, '');
  const { prices, calendar, stays } = options;
  if (stays && !prices) throw badOption('stays needs prices. Add those.');
  if (calendar && !calendar.days && (calendar.from === undefined || calendar.to === undefined)) {
    throw badOption(
      'A calendar without days needs bounds. Set calendar.from and calendar.to, such as "2027-01-01".',
    );
  }
}
