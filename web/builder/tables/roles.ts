import { show } from '../../runtime/errors.js';
import { didYouMean } from '../../runtime/suggest.js';
import { foldName } from '../../runtime/values/folding.js';
import { badOption } from '../check-options.js';
import type { RawTable } from '../collect/raw-table.js';
import { checkNames, matchingNames } from '../names.js';
import { columnsOf, type ResolvedCondition, resolveConditions } from './conditions.js';
import { type Currency, resolveCurrency } from './currency.js';
import { withFlaggedConditions } from './flagged-conditions.js';
import { withoutUnpriced } from './no-price.js';
import { optionWithFlag, type PriceTable, stepByAmount } from './price-table.js';
import { TableColumns } from './table-columns.js';

/** A price table that has been read, and what each of its columns is for. Names are spelt as the source has them. */
export interface Roles extends PriceTable {
  columns: TableColumns;
  amount: string | undefined;
  priority: string | undefined;
  flat: string | undefined;
  currency: Currency | undefined;
  conditions: ResolvedCondition[];
  /** The condition that the option names. */
  quantityCondition: string | undefined;
  gives: string[];
}

const amountNames = ['amount', 'price', 'value', 'rate'] as const;

function amountColumn(table: RawTable, plan: PriceTable): string | undefined {
  const { amount, noPrice } = plan.options;
  if (amount !== undefined) return table.require(amount, `${plan.path}.amount`);
  // A lookup's `value` or `rate` is rather something that it gives.
  if (plan.role === 'lookup' && !stepByAmount(plan) && noPrice === undefined) return undefined;
  const option = optionWithFlag(plan, 'amount');
  const candidates = table.names.filter((name) =>
    (amountNames as readonly string[]).includes(foldName(name)),
  );
  if (candidates.length > 1) {
    const problem = `${table.origin.label}: the amount could be ${candidates.map(show).join(' or ')}`;
    throw badOption(`${problem}. Set ${option} to one of them.`);
  }
  return table.requireOr(undefined, option, amountNames);
}

function namedCondition(given: string, conditions: readonly ResolvedCondition[], path: string): string {
  const names = conditions.map(({ name }) => name);
  const [name, rival] = matchingNames(given, names);
  if (name !== undefined && rival === undefined) return name;
  throw badOption(
    `${path}.quantityCondition: ${show(given)} is not a condition. ${didYouMean(given, names)}`,
  );
}

function checkGives(gives: readonly string[], conditions: readonly ResolvedCondition[], path: string): void {
  for (const name of gives) {
    const problem = conditions.some((condition) => condition.name === name)
      ? 'is a condition of this lookup, so it must be known already'
      : conditions.some(({ field, rules, bands }) => (rules || bands) && field === name) &&
        'holds rules, and a fact is a value';
    if (problem) throw badOption(`${path}.gives: ${show(name)} ${problem}. Give other columns.`);
  }
}

/** Finds the columns that a table's options name. `expected` are columns that its default conditions must have. */
export function resolveRoles(
  source: RawTable,
  plan: PriceTable,
  expected: readonly [name: string, option: string][],
): Roles {
  const { path, options } = plan;
  const amount = amountColumn(source, plan);
  const table = amount === undefined ? source : withoutUnpriced(source, plan, amount);
  const named = (option: 'priority' | 'flat') =>
    options[option] === undefined ? undefined : table.require(options[option], `${path}.${option}`);
  const columns = new TableColumns(table, path, options);
  const [priority, flat] = [named('priority'), named('flat')];
  const currency =
    options.currency === undefined
      ? undefined
      : resolveCurrency(table, options.currency, amount, `${path}.currency`);
  const given = options.gives?.map((name) => table.require(name, `${path}.gives`));
  if (!options.conditions) for (const [name, option] of expected) table.require(name, option);

  const allBut = (taken: readonly (string | undefined)[]) =>
    table.names.filter((name) => ![columns.idColumn, priority, ...taken].includes(name));
  const listed = options.conditions ?? allBut([amount, flat, ...(given ?? [])]);
  const conditions = resolveConditions(table, withFlaggedConditions(table, plan, listed), path);
  const gives = plan.role === 'lookup' ? [...new Set(given ?? allBut(conditions.flatMap(columnsOf)))] : [];
  checkGives(gives, conditions, path);
  for (const fact of [options.times?.fact, options.pool]) checkNames([fact ?? ''], `A fact of ${path}`);
  const quantityCondition =
    options.quantityCondition === undefined
      ? undefined
      : namedCondition(options.quantityCondition, conditions, path);
  return { ...plan, columns, amount, priority, flat, currency, conditions, quantityCondition, gives };
}
